package dev.gatehouse.internal.credential.jwt;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;

/**
 * What one of our JWTs says. Times are seconds since the epoch.
 *
 * @param session shared by a login's token and all its refreshes, so that one log-out ends them all
 * @param sessionEnds past which no refresh reaches
 */
record JwtClaims(
    LoginName login,
    String accountId,
    long issued,
    long expires,
    String session,
    long sessionEnds,
    String binding) {
  static final long NEVER = Long.MAX_VALUE / 1000;

  private static final String APP_PASSWORD = "app_password";

  /** Throws {@link IllegalArgumentException} unless Gatehouse could have written them. */
  static JwtClaims parse(JsonNode json) {
    String session = Json.text(json, "sid");
    require(session.matches("[0-9a-f]{32}"), "its session is malformed");
    require(json.has("iat"), "it has no iat");
    String secondaryId = json.has(APP_PASSWORD) ? Json.text(json, APP_PASSWORD) : null;
    String subject = Json.text(json, "sub");
    UserName user =
        UserName.parse(secondaryId == null ? subject : subject.split("/", 2)[0])
            .orElseThrow(() -> new IllegalArgumentException("it names no user"));
    return new JwtClaims(
        new LoginName(user, secondaryId),
        Json.text(json, "account_id"),
        time(json, "iat"),
        time(json, "exp"),
        session,
        time(json, "max_exp"),
        Json.text(json, "binding"));
  }

  /** A role is part of the subject, or a service that reads only that would see the whole user. */
  static String subjectOf(Caller caller) {
    Caller.AssumedRole role = caller.assumedRole();
    return caller.getName() + (role == null ? "" : "/" + role.name());
  }

  ObjectNode toJson(Issuer issuer, Caller caller) {
    ObjectNode json = issuer.claims().put("sub", subjectOf(caller)).put("iat", issued);
    if (expires != NEVER) {
      json.put("exp", expires);
    }
    json.put("jti", Secrets.randomHex());
    caller.groups().forEach(json.putArray("groups")::add);
    json.put("account_id", accountId).put("sid", session);
    if (login.secondaryId() != null) {
      json.put(APP_PASSWORD, login.secondaryId());
    }
    if (sessionEnds != NEVER) {
      json.put("max_exp", sessionEnds);
    }
    return json.put("binding", binding);
  }

  UserName user() {
    return login.user();
  }

  /** A token that was asked to be short-lived must not be traded for one that lasts longer. */
  JwtClaims refreshedAt(long now, long usualLifetime) {
    long lifetime = Math.min(usualLifetime, expires - issued);
    long later = Math.max(expires, Math.min(now + lifetime, sessionEnds));
    return new JwtClaims(login, accountId, now, later, session, sessionEnds, binding);
  }

  /**
   * What the binding covers beside the user, so that no holder of a shared secret can stretch a
   * session.
   */
  static String credentialId(String session, long sessionEnds) {
    return "jwt " + session + " " + sessionEnds;
  }

  private static long time(JsonNode json, String field) {
    if (!json.has(field)) {
      return NEVER;
    }
    long seconds = json.path(field).asLong(-1);
    require(
        json.path(field).isNumber() && seconds >= 0 && seconds < NEVER,
        "its " + field + " is not a time");
    return seconds;
  }
}
