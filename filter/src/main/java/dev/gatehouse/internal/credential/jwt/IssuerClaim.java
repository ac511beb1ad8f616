package dev.gatehouse.internal.credential.jwt;

import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.Predicate;

/** Tells our JWTs, good or bad, from other bearer tokens, without a key or the store. */
final class IssuerClaim {
  private final Issuer issuer;

  /** How the payloads that we write begin, which spares a warm request the JSON. */
  private final String encodedStart;

  /** Whether a token has been verified lately, which does the same for one with an earlier name. */
  private final Predicate<String> known;

  IssuerClaim(Issuer issuer, Predicate<String> known) {
    this.known = known;
    this.issuer = issuer;
    byte[] start = Json.bytes(Json.object().put("iss", issuer.name()).put("next", ""));
    int length = start.length - "next\":\"\"}".length();
    // Only whole groups of three bytes encode alike whatever follows. The closing quote stays.
    encodedStart = Base64.getUrlEncoder().encodeToString(Arrays.copyOf(start, length / 3 * 3));
  }

  /** Returns whether the token's payload, which nothing has verified, names this issuer. */
  boolean isNamedIn(String token) {
    int start = token.indexOf('.') + 1;
    if (start == 0) {
      return false;
    }
    if (token.startsWith(encodedStart, start) || known.test(token)) {
      return true;
    }
    String payload = token.substring(start, Text.indexOrEnd(token, '.', start));
    try {
      return issuer.isNamedIn(Json.parseObject(Base64.getUrlDecoder().decode(payload)));
    } catch (IllegalArgumentException notAJwt) {
      return false;
    }
  }
}
