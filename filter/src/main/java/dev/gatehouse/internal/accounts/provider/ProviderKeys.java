package dev.gatehouse.internal.accounts.provider;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import dev.gatehouse.internal.text.Json;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;

/** The public keys with which a provider signs its tokens. */
public record ProviderKeys(List<JWK> all) {
  private static final int MAX_KEYS = 100;
  private static final int MAX_PASTED_BYTES = 64 << 10;
  private static final int MIN_RSA_BITS = 2048;
  private static final int MAX_RSA_BITS = 8192;
  private static final List<Curve> CURVES = List.of(Curve.P_256, Curve.P_384, Curve.P_521);

  /**
   * Reads a JSON Web Key Set, as a provider publishes it. That may also have keys for encryption,
   * or of other kinds, which are left out.
   *
   * @throws IllegalArgumentException if no key is left
   */
  public static ProviderKeys parse(JsonNode set) {
    JsonNode keys = set.path("keys");
    require(keys.isArray(), "jwks must be a key set: {\"keys\": [...]}");
    require(keys.size() <= MAX_KEYS, "jwks has over " + MAX_KEYS + " keys");
    require(
        Json.values(keys).noneMatch(key -> key.has("d") || key.has("k")),
        "jwks has a private or secret key; give only public keys");
    List<JWK> usable = Json.values(keys).flatMap(key -> signingKey(key).stream()).toList();
    require(
        !usable.isEmpty(),
        "jwks has no signing key that is RSA of 2,048 to 8,192 bits, or EC on P-256, P-384 or P-521");
    return new ProviderKeys(usable);
  }

  static ProviderKeys parsePasted(JsonNode set) {
    require(Json.bytes(set).length <= MAX_PASTED_BYTES, "jwks is over 64 KB");
    return parse(set);
  }

  private static Optional<JWK> signingKey(JsonNode json) {
    try {
      return Optional.of(JWK.parse(json.toString()))
          .filter(key -> key.getKeyUse() == null || key.getKeyUse().equals(KeyUse.SIGNATURE))
          .filter(ProviderKeys::isStrong);
    } catch (ParseException | RuntimeException e) {
      // The library answers some malformed keys with unchecked exceptions.
      return Optional.empty();
    }
  }

  private static boolean isStrong(JWK key) {
    if (key instanceof RSAKey rsa) {
      int bits = rsa.getModulus().decodeToBigInteger().bitLength();
      return bits >= MIN_RSA_BITS && bits <= MAX_RSA_BITS;
    }
    return key instanceof ECKey ec && CURVES.contains(ec.getCurve());
  }

  /** Names a key by what it is (RFC 7638), since a {@code kid} can be used again. */
  public static String thumbprintOf(JWK key) {
    try {
      return key.computeThumbprint().toString();
    } catch (JOSEException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  ObjectNode toJson() {
    ObjectNode set = Json.object();
    ArrayNode keys = set.putArray("keys");
    all.forEach(
        key -> keys.add(Json.parseObject(key.toJSONString().getBytes(StandardCharsets.UTF_8))));
    return set;
  }
}
