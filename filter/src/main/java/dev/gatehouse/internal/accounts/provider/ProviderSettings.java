package dev.gatehouse.internal.accounts.provider;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a reseller admin says of a provider, apart from its secret.
 *
 * @param pastedKeys null if the keys are discovered from the issuer
 * @param requiredClaims what every token must have, a person's or a workload's
 * @param signIn null if the provider has no client, and so vouches only for workloads
 */
public record ProviderSettings(
    String issuer,
    @Nullable ProviderKeys pastedKeys,
    ClaimRules requiredClaims,
    @Nullable SignInSettings signIn) {
  public static final List<String> FIELDS =
      Stream.concat(Stream.of("issuer", "jwks", "required_claims"), SignInSettings.FIELDS.stream())
          .toList();

  /** Throws {@link IllegalArgumentException} with a clause that names the field. */
  public static ProviderSettings parse(JsonNode json) {
    String issuer = Json.text(json, "issuer");
    ProviderUrls.checkIssuer(issuer);
    boolean hasClient = json.has("client_id");
    for (String field : SignInSettings.FIELDS) {
      require(hasClient || !json.has(field), field + " is for sign-in, which needs a client_id");
    }
    return new ProviderSettings(
        issuer,
        json.has("jwks") ? ProviderKeys.parsePasted(json.get("jwks")) : null,
        ClaimRules.parse(json, "required_claims"),
        hasClient ? SignInSettings.parse(json) : null);
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("issuer", issuer);
    if (signIn != null) {
      signIn.addTo(json);
    }
    json.set("required_claims", requiredClaims.toJson());
    if (pastedKeys != null) {
      json.set("jwks", pastedKeys.toJson());
    }
    return json;
  }

  @Nullable String clientId() {
    return signIn == null ? null : signIn.clientId();
  }
}
