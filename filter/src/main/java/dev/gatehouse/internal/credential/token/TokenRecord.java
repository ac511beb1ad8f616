package dev.gatehouse.internal.credential.token;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Groups;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A token object. Swauth wrote neither {@code issued} nor {@code binding}.
 *
 * @param expires in milliseconds since the epoch; stored in seconds
 * @param secondaryId of the secondary password that it was issued for, if any
 * @param standsForPassword whether it may make its user's lasting credentials while it is new
 */
public record TokenRecord(
    UserName owner,
    String accountId,
    List<String> groups,
    long expires,
    @Nullable Long issued,
    @Nullable String binding,
    @Nullable String secondaryId,
    boolean standsForPassword) {
  private static final String APP_PASSWORD = "app_password";
  private static final String STANDS_FOR_PASSWORD = "stands_for_password";

  static TokenRecord parse(JsonNode json) {
    if (!json.path("expires").isNumber()) {
      throw new IllegalArgumentException("it has no number \"expires\"");
    }
    return new TokenRecord(
        new UserName(Json.text(json, "account"), Json.text(json, "user")),
        Json.text(json, "account_id"),
        Groups.read(json),
        millis(json.path("expires")),
        json.has("issued") ? millis(json.path("issued")) : null,
        json.has("binding") ? Json.text(json, "binding") : null,
        json.has(APP_PASSWORD) ? Json.text(json, APP_PASSWORD) : null,
        json.path(STANDS_FOR_PASSWORD).booleanValue());
  }

  ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("account", owner.account())
            .put("user", owner.user())
            .put("account_id", accountId);
    if (secondaryId != null) {
      json.put(APP_PASSWORD, secondaryId);
    }
    if (standsForPassword) {
      json.put(STANDS_FOR_PASSWORD, true);
    }
    return Groups.put(json, groups)
        .put("expires", BigDecimal.valueOf(expires, 3))
        .put("issued", BigDecimal.valueOf(requireNonNull(issued), 3))
        .put("binding", binding);
  }

  LoginName loginName() {
    return new LoginName(owner, secondaryId);
  }

  /** One of Swauth's tokens lives until Gatehouse first changes its user. */
  boolean isBoundTo(User user, Token token) {
    return binding == null
        ? user.generation() == null && user.groups().equals(groups)
        : Secrets.equal(user.binding(token.text()), binding);
  }

  TokenSession session(User user, Token token, Duration assumedLifetime) {
    return new TokenSession(
        Caller.of(user, accountId).bearing(token),
        requireNonNullElse(issued, expires - assumedLifetime.toMillis()),
        expires);
  }

  private static long millis(JsonNode seconds) {
    return Math.round(seconds.asDouble() * 1000);
  }
}
