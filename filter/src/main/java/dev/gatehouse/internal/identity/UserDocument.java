package dev.gatehouse.internal.identity;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The stored form of a {@link User}: Swauth's object, with further fields where they apply. */
public final class UserDocument {
  private static final String PASSWORD_SET_BY = "password_set_by";
  private static final String ACCOUNT_GROUPS = "account_groups";
  private static final String EXTERNAL = "external_identity";
  private static final String SUSPENSION = "suspension";
  private static final String SECOND_FACTOR = "second_factor";
  private static final String SWAUTH_TOKEN = "auth-token";
  private static final String DISABLED_IN_DIRECTORY = "disabled_in_directory";

  private UserDocument() {}

  public static User parse(UserName name, JsonNode json, Map<String, String> metadata) {
    String token = metadata.get(SWAUTH_TOKEN);
    return new User(
        name,
        Json.text(json, "auth"),
        Groups.read(json),
        json.has("generation") ? Json.text(json, "generation") : null,
        json.has("uuid") ? Json.uuid(json, "uuid") : null,
        token == null ? null : new Token(token),
        json.has(PASSWORD_SET_BY)
            ? AdminLevel.valueOf(Json.text(json, PASSWORD_SET_BY).toUpperCase(Locale.ROOT))
            : null,
        json.has(ACCOUNT_GROUPS) ? Json.texts(json, ACCOUNT_GROUPS) : List.of(),
        json.has(SUSPENSION) ? Suspension.parseEnd(json.path(SUSPENSION)) : null,
        json.has(DISABLED_IN_DIRECTORY),
        null,
        json.has(SECOND_FACTOR) ? Json.text(json, SECOND_FACTOR) : null,
        json.has(EXTERNAL) ? ExternalIdentity.parse(json.path(EXTERNAL)) : null);
  }

  public static ObjectNode toJson(User user) {
    ObjectNode json = Groups.put(Json.object().put("auth", user.auth()), user.groups());
    if (user.generation() != null) {
      json.put("generation", user.generation());
    }
    json.put("uuid", requireNonNull(user.storedUuid()).toString());
    if (user.passwordSetBy() != null) {
      json.put(PASSWORD_SET_BY, user.passwordSetBy().name().toLowerCase(Locale.ROOT));
    }
    if (!user.accountGroups().isEmpty()) {
      user.accountGroups().forEach(json.putArray(ACCOUNT_GROUPS)::add);
    }
    if (user.suspendedUntil() != null) {
      Suspension.putEnd(json.putObject(SUSPENSION), user.suspendedUntil());
    }
    if (user.disabledInDirectory()) {
      json.put(DISABLED_IN_DIRECTORY, true);
    }
    if (user.secondFactorId() != null) {
      json.put(SECOND_FACTOR, user.secondFactorId());
    }
    if (user.externalIdentity() != null) {
      json.set(EXTERNAL, user.externalIdentity().toJson());
    }
    return json;
  }

  /** Returns what the object's metadata holds for Swauth. */
  public static Map<String, String> metadataOf(User user) {
    return user.swauthToken() == null ? Map.of() : Map.of(SWAUTH_TOKEN, user.swauthToken().text());
  }
}
