package dev.gatehouse.internal.credential.s3.keys;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.CredentialPolicy;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;
import org.bouncycastle.util.encoders.Base32;
import org.jspecify.annotations.Nullable;

/**
 * An access key as it is stored.
 *
 * @param ownerUuid ties the key to its user through new keys and groups, but not past a deletion
 * @param expires null if it never does
 * @param description empty if it has none
 * @param enabled false while it is switched off
 * @param policy narrows it and all that is made from it; null if it has its user's rights
 */
public record AccessKey(
    String id,
    UserName owner,
    UUID ownerUuid,
    String encryptedSecret,
    Instant created,
    @Nullable Instant expires,
    String description,
    boolean enabled,
    @Nullable AwsPolicy policy) {
  private static final String POLICY = "policy";
  private static final String DESCRIPTION = "description";
  private static final String DISABLED = "disabled";

  /** Wider than our own ids, since replicated keys keep theirs. */
  private static final Pattern ID = Pattern.compile("\\w{16,128}");

  /** Returns 90 random bits, in the length and alphabet that S3 clients expect. */
  static String randomId() {
    return "GH" + Base32.toBase32String(Secrets.randomBytes(15)).substring(0, 18);
  }

  /** Returns 40 random characters that need no quoting in a shell, a URL or an INI file. */
  static String randomSecret() {
    return HexFormat.of().formatHex(Secrets.randomBytes(20));
  }

  public static boolean isId(String text) {
    return ID.matcher(text).matches() && !TemporaryKey.isId(text);
  }

  static AccessKey parse(String id, JsonNode json) {
    return new AccessKey(
        id,
        new UserName(Json.text(json, "account"), Json.text(json, "user")),
        Json.uuid(json, "user_uuid"),
        Json.text(json, "secret"),
        Json.time(json, "created"),
        json.has("expires") ? Json.time(json, "expires") : null,
        json.has(DESCRIPTION) ? Json.text(json, DESCRIPTION) : "",
        !json.has(DISABLED),
        json.has(POLICY) ? AwsPolicy.parse(json.get(POLICY)) : null);
  }

  AccessKey withSecret(String encrypted) {
    return new AccessKey(
        id, owner, ownerUuid, encrypted, created, expires, description, enabled, policy);
  }

  AccessKey withDescription(String text) {
    return new AccessKey(
        id, owner, ownerUuid, encryptedSecret, created, expires, text, enabled, policy);
  }

  AccessKey withEnabled(boolean on) {
    return new AccessKey(
        id, owner, ownerUuid, encryptedSecret, created, expires, description, on, policy);
  }

  AccessKey withPolicy(@Nullable AwsPolicy document) {
    return new AccessKey(
        id, owner, ownerUuid, encryptedSecret, created, expires, description, enabled, document);
  }

  /** Returns its user with only the rights that the key gives. */
  public Caller narrow(Caller user) {
    return policy == null ? user : user.narrowedBy(CredentialPolicy.ofAccessKey(policy));
  }

  ObjectNode toJson() {
    ObjectNode json =
        putDetails(
            Json.object()
                .put("account", owner.account())
                .put("user", owner.user())
                .put("user_uuid", ownerUuid.toString())
                .put("secret", encryptedSecret));
    return enabled ? json : json.put(DISABLED, true);
  }

  /** Returns what may be shown to whoever manages the key. */
  public ObjectNode describe() {
    ObjectNode json = putDetails(Json.object().put("access_key_id", id)).put("enabled", enabled);
    if (policy != null) {
      policy.warnings().forEach(json.putArray("warnings")::add);
    }
    return json;
  }

  boolean belongsTo(User user, String accountId) {
    return owner.equals(user.name()) && ownerUuid.equals(user.uuid(accountId));
  }

  private ObjectNode putDetails(ObjectNode json) {
    if (!description.isEmpty()) {
      json.put(DESCRIPTION, description);
    }
    if (policy != null) {
      json.set(POLICY, policy.toJson());
    }
    json.put("created", created.toString());
    return expires == null ? json : json.put("expires", expires.toString());
  }
}
