package dev.gatehouse.internal.credential.s3.keys;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.CredentialPolicy;
import dev.gatehouse.internal.identity.Workload;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A temporary access key, as its session token holds it.
 *
 * @param parentId what it cannot outlive: the lasting key that asked for it, or the uuid of the
 *     provider that vouched for a workload
 * @param binding ties it to the present state of its user, or of that provider
 * @param role null if it has its user's own rights
 */
public record TemporaryKey(
    String id,
    String secret,
    String parentId,
    String binding,
    Instant expires,
    @Nullable RoleSession role) {
  private static final String PREFIX = "GT";
  private static final Pattern ID = Pattern.compile(PREFIX + "[A-Z2-7]{18}");

  /**
   * A role of the caller's own account, and what the caller has named this use of it.
   *
   * @param workload null if the caller is a user
   * @param policy null if the session has all of the role's rights
   */
  public record RoleSession(
      String role,
      UUID roleUuid,
      String name,
      @Nullable Workload workload,
      @Nullable AwsPolicy policy) {
    Caller.AssumedRole assumed() {
      return new Caller.AssumedRole(role, roleUuid, name, workload);
    }

    Caller narrow(Caller inRole) {
      return policy == null ? inRole : inRole.narrowedBy(CredentialPolicy.ofSession(policy));
    }
  }

  static String randomId() {
    return PREFIX + AccessKey.randomId().substring(PREFIX.length());
  }

  public static boolean isId(String text) {
    return text.startsWith(PREFIX) && ID.matcher(text).matches();
  }

  static TemporaryKey parse(String id, JsonNode json) {
    return new TemporaryKey(
        id,
        Json.text(json, "secret"),
        Json.text(json, "parent"),
        Json.text(json, "binding"),
        Instant.ofEpochSecond(json.path("expires").asLong()),
        json.has("role")
            ? new RoleSession(
                Json.text(json, "role"),
                Json.uuid(json, "role_uuid"),
                Json.text(json, "session"),
                json.has("workload") ? Workload.parse(json.get("workload")) : null,
                json.has("policy") ? AwsPolicy.parse(json.get("policy")) : null)
            : null);
  }

  ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("secret", secret)
            .put("parent", parentId)
            .put("binding", binding)
            .put("expires", expires.getEpochSecond());
    if (role != null && role.workload() != null) {
      json.set("workload", role.workload().toJson());
    }
    if (role != null && role.policy() != null) {
      json.set("policy", role.policy().toJson());
    }
    return role == null
        ? json
        : json.put("role", role.role())
            .put("role_uuid", role.roleUuid().toString())
            .put("session", role.name());
  }

  /** Leaves out the secret. */
  @Override
  public String toString() {
    return id;
  }
}
