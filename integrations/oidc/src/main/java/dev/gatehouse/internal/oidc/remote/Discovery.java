package dev.gatehouse.internal.oidc.remote;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.provider.ProviderUrls;
import dev.gatehouse.internal.text.Json;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a provider says of itself, with every URL checked. One for workloads has only keys, which is
 * less than the SDK's own reader insists on.
 *
 * @param clientAuthMethods how a client may show its secret; empty if the provider does not say
 * @param sendsIssuer whether each redirect back to us has {@code iss} (RFC 9207)
 */
public record Discovery(
    URI keys,
    @Nullable URI authorization,
    @Nullable URI token,
    @Nullable URI userInfo,
    List<String> clientAuthMethods,
    boolean sendsIssuer) {
  private static final String METHODS = "token_endpoint_auth_methods_supported";

  static URI urlOf(String issuer) {
    return URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration");
  }

  static Discovery parse(String issuer, JsonNode json) {
    require(
        Json.text(json, "issuer").equals(issuer),
        "it names another issuer; the two must match exactly, with any slash at the end");
    return new Discovery(
        ProviderUrls.endpoint(issuer, "jwks_uri", Json.text(json, "jwks_uri")),
        optionalUrl(issuer, json, "authorization_endpoint"),
        optionalUrl(issuer, json, "token_endpoint"),
        optionalUrl(issuer, json, "userinfo_endpoint"),
        json.hasNonNull(METHODS) ? Json.texts(json, METHODS) : List.of(),
        json.path("authorization_response_iss_parameter_supported").booleanValue());
  }

  /** Some clusters name an endpoint that is no URL, such as {@code urn:kubernetes:…}. */
  private static @Nullable URI optionalUrl(String issuer, JsonNode json, String field) {
    String text = json.path(field).asText("");
    return text.startsWith("http") ? ProviderUrls.endpoint(issuer, field, text) : null;
  }
}
