package dev.gatehouse.internal.credential.jwt;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Logging in for a JWT, refreshing it, logging out, and the keys that let others verify it. */
public record JwtRoutes(Config config, Jwts jwts, Users users, PasswordVerifier verifier)
    implements Routes {
  private static final String KEY_SET = ".well-known/jwks.json";

  @Override
  public void addTo(Router router) {
    AuthnRouter authn = new AuthnRouter(router, config);
    authn.add("POST", "v1/users/{name}", call -> logIn(authn.userName(call.param("name")), call));
    authn.add("POST", "v1/tokens", this::refresh);
    authn.add("DELETE", "v1/tokens", this::logOut);
    // AuthN's manual spells the method so.
    authn.add("DEL", "v1/tokens", this::logOut);
    router.add("GET", KEY_SET, this::keySet);
    router.add("OPTIONS", KEY_SET, JwtRoutes::preflight);
  }

  /** A cache may keep it only briefly, since it goes on trusting a leaked key for that long. */
  private Reply keySet(ApiCall call) {
    return Reply.json(jwts.publicKeys())
        .with("Cache-Control", "public, max-age=60")
        .with("Access-Control-Allow-Origin", "*");
  }

  private static Reply preflight(ApiCall call) {
    call.trace().setEvent(AuditEvent.ACCESS);
    return Reply.empty(204)
        .with("Access-Control-Allow-Origin", "*")
        .with("Access-Control-Allow-Headers", "*");
  }

  private Reply logIn(UserName name, ApiCall call) throws IOException {
    call.trace().setEvent(AuditEvent.LOGIN);
    call.trace().noteTypedName(call.param("name"));
    JsonNode body = call.unauthenticatedJson();
    require(!body.has("expires_in"), "give lifetime, in seconds, in place of expires_in");
    Json.checkFields(body, List.of("name", "password", "lifetime"));
    JsonNode lifetime = body.path("lifetime");
    require(
        lifetime.isMissingNode() || (lifetime.isInt() && lifetime.asInt() >= 0),
        "lifetime must be a whole number of seconds");
    Caller caller =
        verifier
            .authenticate(
                name,
                List.of(body.path("password").asText()),
                SecondProof.codeIn(call),
                call.trace())
            .flatMap(users::callerOf)
            .orElseThrow(() -> Refusal.unauthorized("Not authorized"));
    return token(
        jwts.issue(
            caller,
            lifetime.isInt() ? Optional.of(lifetime.asLong()) : Optional.empty(),
            call.trace()));
  }

  private Reply refresh(ApiCall call) throws IOException {
    call.trace().setEvent(AuditEvent.LOGIN);
    return token(jwts.refresh(Json.text(call.unauthenticatedJson(), "token"), call.trace()));
  }

  private Reply logOut(ApiCall call) throws IOException {
    jwts.logOut(Json.text(call.unauthenticatedJson(), "token"), call.trace());
    return Reply.empty(200);
  }

  private static Reply token(String jwt) {
    return Reply.json(Json.object().put("token", jwt));
  }
}
