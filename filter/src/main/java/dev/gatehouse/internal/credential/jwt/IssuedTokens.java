package dev.gatehouse.internal.credential.jwt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.credential.macaroon.Macaroons;
import dev.gatehouse.internal.credential.token.TokenSession;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.text.Json;
import java.util.Base64;
import java.util.Optional;

/**
 * Introspects (RFC 7662) and revokes (RFC 7009) JWTs and tokens. One that a client may not ask
 * about is treated as one that does not exist.
 */
record IssuedTokens(Jwts jwts, Tokens tokens) {
  /** A macaroon is never active, since no answer could carry its caveats. */
  ObjectNode introspect(OAuthClient client, String token) {
    try {
      return describeJwt(client, token)
          .or(() -> describeToken(client, new Token(token)))
          .orElseGet(IssuedTokens::inactive);
    } catch (Suspended suspended) {
      return inactive();
    }
  }

  void revoke(OAuthClient client, String token, RequestTrace trace) {
    if (Macaroons.isMacaroon(token)) {
      throw new OAuthError("unsupported_token_type", JwtLogout.NOT_FOR_MACAROONS);
    }
    Optional<LoginName> ofJwt = JwtLogout.unverifiedClaims(token).map(JwtClaims::login);
    Optional<LoginName> owner = ofJwt.or(() -> ownerOf(new Token(token)));
    if (owner.filter(client::mayAskAbout).isEmpty()) {
      return;
    }
    if (ofJwt.isEmpty()) {
      tokens.revoke(new Token(token));
    } else {
      logOut(token);
    }
    trace.addDetail("target", owner.get().user().toString());
  }

  private void logOut(String jwt) {
    try {
      // The audit line is the client's, and a log-out would put the JWT's user in its place.
      jwts.logOut(jwt, new RequestTrace(""));
    } catch (Refusal refusal) {
      // A 401 would blame the client's secret.
      throw refusal.status() == 401 ? Refusal.badRequest(refusal.reason()) : refusal;
    }
  }

  private Optional<ObjectNode> describeJwt(OAuthClient client, String jwt) {
    return JwtLogout.unverifiedClaims(jwt)
        .filter(claims -> client.mayAskAbout(claims.login()))
        .flatMap(claims -> jwts.callerOf(jwt))
        .map(
            caller ->
                active(caller)
                    .setAll(
                        Json.parseObject(Base64.getUrlDecoder().decode(jwt.split("\\.", 3)[1]))
                            .retain("iss", "aud", "iat", "exp", "jti")));
  }

  private Optional<ObjectNode> describeToken(OAuthClient client, Token token) {
    return tokens
        .validate(token)
        .filter(session -> client.mayAskAbout(loginOf(session)))
        .map(
            session ->
                active(session.caller())
                    .put("iat", session.issued() / 1000)
                    .put("exp", session.expires() / 1000));
  }

  private Optional<LoginName> ownerOf(Token token) {
    try {
      return tokens.validate(token).map(IssuedTokens::loginOf);
    } catch (Suspended suspended) {
      // It would otherwise work again when the suspension ends.
      return Optional.of(new LoginName(suspended.user(), null));
    }
  }

  private static LoginName loginOf(TokenSession session) {
    return session.caller().source().orElseThrow().loginName();
  }

  private static ObjectNode active(Caller caller) {
    ObjectNode json =
        Json.object()
            .put("active", true)
            .put("token_type", "Bearer")
            .put("sub", JwtClaims.subjectOf(caller));
    caller.accountId().ifPresent(id -> json.put("account_id", id));
    caller.groups().forEach(json.putArray("groups")::add);
    return json;
  }

  private static ObjectNode inactive() {
    return Json.object().put("active", false);
  }
}
