package dev.gatehouse.internal.credential.s3.keys;

import dev.gatehouse.internal.accounts.KeyOwner;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.usage.UseTracker;
import dev.gatehouse.internal.credential.usage.UseTrackers;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.throttle.LoginThrottle;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds who holds a lasting access key. A warm key costs no store call. */
public final class SignerLookup {
  /**
   * Whom a request is from, if its signature passes.
   *
   * @param expires in milliseconds since the epoch
   * @param role null unless the key is a temporary one for a role
   * @param use to tell of a signature that passed; null if there is no user
   */
  public record Signer(
      String accessKeyId,
      KeyOwner owner,
      AwsSecret secret,
      long expires,
      TemporaryKey.@Nullable RoleSession role,
      @Nullable UseTracker use)
      implements Caches.Weighted {
    @Override
    public int weight() {
      return owner.weight();
    }

    /** Throws {@link Suspended}, so ask only once the signature has passed. */
    public Caller caller() {
      return owner.admit();
    }

    /**
     * Like {@link #caller}, and records the use. Call it outside the throttle, since a right
     * signature is no failed login.
     */
    public Caller admit() {
      Caller caller = caller();
      if (use != null) {
        use.noteUse();
      }
      return caller;
    }

    public boolean isTemporary() {
      return TemporaryKey.isId(accessKeyId);
    }
  }

  /** The stored forms that Swauth could sign with. An Argon2id hash must never be a credential. */
  private static final Pattern SWAUTH_SECRET =
      Pattern.compile("(?is)(?:plaintext:|sha(?:1|512):.*\\$)(.+)");

  private final AccessKeys keys;
  private final Users users;
  private final LoginThrottle throttle;
  private final CacheFreshness freshness;
  private final UseTrackers uses;
  private final Clock clock;
  private final boolean swauthKeys;
  private final TrustedCache<String, Signer> cache;

  public SignerLookup(
      Config config,
      AccessKeys keys,
      Users users,
      LoginThrottle throttle,
      CacheFreshness freshness,
      UseTrackers uses,
      Clock clock) {
    this.keys = keys;
    this.users = users;
    this.throttle = throttle;
    this.freshness = freshness;
    this.uses = uses;
    this.clock = clock;
    this.swauthKeys = config.flag(Setting.S3_SUPPORT);
    this.cache = new TrustedCache<>(freshness);
  }

  /**
   * Returns nothing if the key is unknown, expired, switched off or deleted, or its user is gone.
   */
  public Optional<Signer> find(String accessKeyId) {
    // A user's name is throttled as a login is, which does not tell whether the user exists.
    Optional<Signer> found =
        isUserName(accessKeyId)
            ? cache.get(accessKeyId, this::load)
            : LookupLimit.get(cache, accessKeyId, this::load);
    return found.filter(signer -> clock.millis() < signer.expires());
  }

  /** Like {@link #find}, expired or not, for the keys that depend on this one. */
  Optional<Stamped<Signer>> findStamped(String accessKeyId) {
    return cache.getStamped(accessKeyId, this::load);
  }

  /** Returns whether the id is a user's name. No answer may tell whether such a user exists. */
  public boolean isUserName(String accessKeyId) {
    return swauthKeys && accessKeyId.contains(":");
  }

  /**
   * Runs the check of a signature. People choose the secret behind a user's name, so that one can
   * be guessed, and is throttled.
   *
   * @param check gives nothing, or throws a {@link Refusal}, for a wrong signature
   */
  public <T> Optional<T> throttled(
      String accessKeyId, Supplier<RequestTrace> trace, Supplier<Optional<T>> check) {
    return isUserName(accessKeyId)
        ? throttle.checkSignature(accessKeyId, trace.get(), check)
        : check.get();
  }

  private Optional<Stamped<Signer>> load(String id) {
    return isUserName(id) ? UserName.parse(id).flatMap(this::loadUser) : loadKey(id);
  }

  private Optional<Stamped<Signer>> loadKey(String id) {
    CacheFreshness.Stamp stamp = freshness.stamp(AccessKeyStore.tagOf(id));
    return keys.read(id)
        .filter(key -> key.enabled() && Names.isAddressable(key.owner().account()))
        .flatMap(
            key ->
                users
                    .findOwner(key.owner(), key.ownerUuid())
                    .map(owner -> owner.map(user -> signerOf(key, user)).and(stamp)));
  }

  private Signer signerOf(AccessKey key, KeyOwner owner) {
    long expires = key.expires() == null ? Long.MAX_VALUE : key.expires().toEpochMilli();
    return new Signer(
        key.id(),
        owner.narrowedBy(key::narrow),
        keys.secretOf(key),
        expires,
        null,
        keys.track(key, owner.user()));
  }

  private Optional<Stamped<Signer>> loadUser(UserName name) {
    Optional<Stamped<User>> user =
        name.equals(UserName.SUPER_ADMIN) ? Optional.empty() : users.load(name);
    Matcher secret = SWAUTH_SECRET.matcher(user.map(found -> found.value().auth()).orElse(""));
    if (!secret.matches()) {
      return Optional.empty();
    }
    AwsSecret key = new AwsSecret(secret.group(1));
    return user.flatMap(users::ownerOf)
        .map(
            found ->
                found.map(
                    owner ->
                        new Signer(
                            name.toString(),
                            owner,
                            key,
                            Long.MAX_VALUE,
                            null,
                            uses.activityOf(owner.user()))));
  }
}
