package dev.gatehouse.internal.credential.browser;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.credential.SigningKeys;
import dev.gatehouse.internal.crypto.EncryptionKey;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries a half-finished sign-in in its form, encrypted, so that any node can finish it and no
 * page holds the password.
 */
public record StepTickets(SigningKeys keys, Clock clock) {
  private static final String PURPOSE = "second step";
  private static final Duration LIFETIME = Duration.ofMinutes(10);

  /**
   * Says that a user has given its first proof.
   *
   * @param text what the form holds
   * @param proposed the factor that the user is setting up, if it has none
   */
  record Ticket(
      String text, UserName user, String binding, String method, @Nullable Totp proposed) {
    /** A new password or factor ends it. */
    boolean isFor(User now) {
      return Secrets.equal(binding, now.binding(PURPOSE));
    }
  }

  Ticket issue(User user, String method, @Nullable Totp proposed) {
    String binding = user.binding(PURPOSE);
    ObjectNode json =
        Json.object()
            .put("account", user.name().account())
            .put("user", user.name().user())
            .put("binding", binding)
            .put("method", method)
            .put("expires", clock.instant().plus(LIFETIME).toString());
    if (proposed != null) {
      json.put("secret", proposed.secret());
    }
    String text = key().encrypt(Json.bytes(json), PURPOSE);
    return new Ticket(text, user.name(), binding, method, proposed);
  }

  /** Returns nothing for a ticket that is forged or too old. */
  Optional<Ticket> open(String text) {
    return key()
        .decrypt(text, PURPOSE)
        .map(Json::parseObject)
        .filter(json -> clock.instant().isBefore(Json.time(json, "expires")))
        .map(
            json ->
                new Ticket(
                    text,
                    new UserName(Json.text(json, "account"), Json.text(json, "user")),
                    Json.text(json, "binding"),
                    Json.text(json, "method"),
                    json.has("secret") ? new Totp(Json.text(json, "secret")) : null));
  }

  private EncryptionKey key() {
    return new EncryptionKey(HexFormat.of().parseHex(keys.get().value().current().derive(PURPOSE)));
  }
}
