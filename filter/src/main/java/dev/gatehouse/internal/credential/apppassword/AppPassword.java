package dev.gatehouse.internal.credential.apppassword;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.identity.Caller.AssumedRole;
import dev.gatehouse.internal.identity.SecondaryPassword;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An app password as it is stored.
 *
 * @param description what a Keystone client gave beside the name, and only such a client is shown
 */
public record AppPassword(
    SecondaryPassword password, Instant created, @Nullable String description) {
  static AppPassword parse(String id, JsonNode json) {
    return new AppPassword(
        new SecondaryPassword(
            id,
            Json.text(json, "name"),
            Json.uuid(json, "user_uuid"),
            Json.text(json, "sha256"),
            json.has("expires") ? Json.time(json, "expires") : null,
            json.has("role") || json.has("role_uuid")
                ? new AssumedRole(Json.text(json, "role"), Json.uuid(json, "role_uuid"))
                : null),
        Json.time(json, "created"),
        json.has("description") ? Json.text(json, "description") : null);
  }

  public String id() {
    return password.id();
  }

  ObjectNode toJson() {
    ObjectNode json =
        addShownFields(Json.object())
            .put("user_uuid", password.ownerUuid().toString())
            .put("sha256", password.digest());
    if (description != null) {
      json.put("description", description);
    }
    AssumedRole role = password.role();
    return role == null ? json : json.put("role_uuid", role.uuid().toString());
  }

  /** Returns what is shown to whoever manages it. */
  public ObjectNode describe() {
    return addShownFields(Json.object().put("id", id()));
  }

  private ObjectNode addShownFields(ObjectNode json) {
    json.put("name", password.name()).put("created", created.toString());
    Instant expires = password.expires();
    if (expires != null) {
      json.put("expires", expires.toString());
    }
    AssumedRole role = password.role();
    return role == null ? json : json.put("role", role.name());
  }
}
