package dev.gatehouse.internal.accounts.provider;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.nimbusds.jose.jwk.JWK;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.text.Json;
import java.util.List;
import java.util.TreeMap;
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

  /** Sums up why a token with this key was believed, for what must end when that changes. */
  public String bindingFor(JWK key) {
    return binding(pastedKeys == null ? "" : ProviderKeys.thumbprintOf(key));
  }

  /** Returns false once the required claims differ, or the pasted key is gone. */
  public boolean honours(String binding) {
    return pastedKeys == null
        ? binding("").equals(binding)
        : pastedKeys.all().stream().map(this::bindingFor).anyMatch(binding::equals);
  }

  private String binding(String thumbprint) {
    return Secrets.sha256(thumbprint + new TreeMap<>(requiredClaims.allowed()));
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
