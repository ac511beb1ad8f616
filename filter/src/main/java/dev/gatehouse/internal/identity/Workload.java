package dev.gatehouse.internal.identity;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.text.Json;
import java.util.UUID;

/**
 * A caller that is no user: a provider has vouched for it, and a role trusts that.
 *
 * @param trust the id of the role's trust that let it in
 */
public record Workload(String account, String provider, String subject, UUID trust) {
  public static Workload parse(JsonNode json) {
    return new Workload(
        Json.text(json, "account"),
        Json.text(json, "provider"),
        Json.text(json, "subject"),
        Json.uuid(json, "trust"));
  }

  /** No user can have this name, and no part of it is the workload's to choose. */
  UserName nameIn(String role) {
    return new UserName(account, ".role/" + role);
  }

  public void addTo(RequestTrace trace) {
    trace.addDetail("provider", provider);
    trace.addDetail("subject", subject);
  }

  public ObjectNode toJson() {
    return Json.object()
        .put("account", account)
        .put("provider", provider)
        .put("subject", subject)
        .put("trust", trust.toString());
  }
}
