package dev.gatehouse.internal.credential.jwt;

import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.credential.CallerResolver;
import dev.gatehouse.internal.credential.macaroon.Macaroons;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.time.Clock;
import java.util.Base64;
import java.util.Optional;

/**
 * Ends JWT sessions. A session can outlive the token that is shown, and that token's key. So it is
 * found by its binding, which only Gatehouse can make and which no rotation changes.
 */
record JwtLogout(
    JwtSignatures signatures,
    CallerResolver callers,
    JwtSessions sessions,
    String tokenPrefix,
    Clock clock) {
  static final String NOT_FOR_MACAROONS =
      "A macaroon cannot be ended alone; its user can log out everywhere";

  /** Returns only if nothing is left that the text stands for, and else throws a refusal. */
  void logOut(String text, RequestTrace trace) {
    String jwt = text.strip();
    refuseOtherCredentials(jwt.substring(jwt.lastIndexOf(' ') + 1));
    JwtClaims claims = unverifiedClaims(jwt).filter(this::isCurrent).orElse(null);
    if (claims == null) {
      return;
    }
    if (signatures.verify(jwt).isEmpty() && !signatures.lacksKeyOf(jwt)) {
      throw Refusal.unauthorized(
          "The JWT's signature is wrong, so nothing was ended; send the token as it was issued");
    }
    trace.setCredential("jwt", claims.user().toString());
    sessions.logOut(claims);
  }

  private void refuseOtherCredentials(String text) {
    if (new Token(text).isWellFormed(tokenPrefix)) {
      throw Refusal.badRequest("This token is no JWT; end it with DELETE v2/.token/<token>");
    }
    if (Macaroons.isMacaroon(text)) {
      throw Refusal.badRequest(NOT_FOR_MACAROONS);
    }
  }

  static Optional<JwtClaims> unverifiedClaims(String jwt) {
    String[] parts = jwt.split("\\.", 3);
    if (parts.length < 2 || parts[1].length() > Jwts.MAX_LENGTH) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          JwtClaims.parse(Json.parseObject(Base64.getUrlDecoder().decode(parts[1]))));
    } catch (IllegalArgumentException notOurs) {
      return Optional.empty();
    }
  }

  /** A session that has run out, or whose user has changed, needs no record of its end. */
  private boolean isCurrent(JwtClaims claims) {
    try {
      return clock.instant().getEpochSecond() < claims.sessionEnds()
          && LookupLimit.run(
                  () ->
                      callers.bound(
                          claims.login(),
                          claims.accountId(),
                          JwtClaims.credentialId(claims.session(), claims.sessionEnds()),
                          claims.binding()))
              .isPresent();
    } catch (Suspended suspended) {
      // It would otherwise work again when the suspension ends.
      return true;
    }
  }
}
