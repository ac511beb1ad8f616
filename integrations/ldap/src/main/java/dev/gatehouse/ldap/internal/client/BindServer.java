package dev.gatehouse.ldap.internal.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The server to which nodes send users' passwords, always over TLS.
 *
 * @param authorities the certificates to trust, in PEM; null for the JVM's
 */
public record BindServer(String url, @Nullable String authorities, Duration timeout) {
  /** A request's thread waits this long at each step. */
  private static final Duration MAX_TIMEOUT = Duration.ofSeconds(5);

  public BindServer {
    timeout = timeout.compareTo(MAX_TIMEOUT) < 0 ? timeout : MAX_TIMEOUT;
  }

  public static BindServer parse(JsonNode json) {
    return new BindServer(
        Json.text(json, "url"),
        json.path("authorities").textValue(),
        Duration.ofMillis(json.path("timeout_ms").asLong(MAX_TIMEOUT.toMillis())));
  }

  public ObjectNode toJson() {
    return Json.object()
        .put("url", url)
        .put("authorities", authorities)
        .put("timeout_ms", timeout.toMillis());
  }

  public LdapServer toServer() {
    return new LdapServer(
        url, LdapServer.tls(authorities, "the replicator's record"), null, timeout);
  }
}
