package dev.gatehouse.internal.credential.invitation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A stored invitation.
 *
 * @param digest of the link's secret
 * @param binding to the user's generation, which accepting renews. So the one write that sets the
 *     password also uses the link up, and a change by an older node ends it too.
 */
record Invitation(String digest, UUID user, String binding, Instant expires, Inviter inviter) {
  /**
   * Who made the link, and so could use it.
   *
   * @param uuid null for the super admin and the application
   * @param binding to its generation, or to the super admin's key. An empty one matches nothing.
   */
  record Inviter(UserName name, @Nullable UUID uuid, AdminLevel adminLevel, String binding) {
    /** It has no password or key whose change could end the link. */
    static final Inviter APPLICATION =
        new Inviter(Actor.APPLICATION.name(), null, Actor.APPLICATION.adminLevel(), "");

    boolean isUser() {
      return !isSuperAdmin() && !equals(APPLICATION);
    }

    boolean isSuperAdmin() {
      return name.equals(UserName.SUPER_ADMIN);
    }
  }

  static Invitation parse(JsonNode json) {
    JsonNode by = json.path("invited_by");
    return new Invitation(
        Json.text(json, "digest"),
        Json.uuid(json, "user"),
        Json.text(json, "binding"),
        Json.time(json, "expires"),
        new Inviter(
            new UserName(Json.text(by, "account"), Json.text(by, "user")),
            by.has("uuid") ? Json.uuid(by, "uuid") : null,
            AdminLevel.valueOf(Json.text(by, "admin_level").toUpperCase(Locale.ROOT)),
            by.path("binding").asText()));
  }

  ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("digest", digest)
            .put("user", user.toString())
            .put("binding", binding)
            .put("expires", expires.toString());
    ObjectNode by =
        json.putObject("invited_by")
            .put("account", inviter.name().account())
            .put("user", inviter.name().user())
            .put("admin_level", inviter.adminLevel().name().toLowerCase(Locale.ROOT))
            .put("binding", inviter.binding());
    if (inviter.uuid() != null) {
      by.put("uuid", inviter.uuid().toString());
    }
    return json;
  }

  boolean isFor(User candidate, String accountId) {
    return candidate.uuid(accountId).equals(user) && candidate.binding(digest).equals(binding);
  }

  boolean isFrom(User candidate, String accountId) {
    return candidate.uuid(accountId).equals(inviter.uuid())
        && candidate.binding(digest).equals(inviter.binding());
  }
}
