package dev.gatehouse.internal.accounts.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An identity provider, which vouches for people and workloads of one account.
 *
 * @param uuid its identity. One that is made again, or given another issuer, has another
 * @param encryptedSecret its client's secret, for {@link Providers#clientSecret}
 */
public record Provider(
    String account,
    String accountId,
    String name,
    UUID uuid,
    ProviderSettings settings,
    @Nullable String encryptedSecret) {
  static Provider parse(String account, String name, JsonNode json) {
    return new Provider(
        account,
        Json.text(json, "account_id"),
        name,
        Json.uuid(json, "uuid"),
        ProviderSettings.parse(json),
        json.has("secret") ? Json.text(json, "secret") : null);
  }

  public String issuer() {
    return settings.issuer();
  }

  ObjectNode toJson() {
    ObjectNode json = settings.toJson().put("uuid", uuid.toString()).put("account_id", accountId);
    return encryptedSecret == null ? json : json.put("secret", encryptedSecret);
  }

  @Override
  public String toString() {
    return account + "/" + name;
  }
}
