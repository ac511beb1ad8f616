package dev.gatehouse.internal.credential.s3.keys;

import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.credential.CallerResolver;
import dev.gatehouse.internal.credential.SigningKeys;
import dev.gatehouse.internal.crypto.EncryptionKey;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.CredentialPolicy;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Issues and finds temporary access keys. Nothing is stored: a key travels in its own session
 * token, {@code <signing key's id>.<encrypted key>}, which opens only for that access key id.
 */
public final class TemporaryKeys {
  private static final String PURPOSE = "session token";
  private static final Pattern TOKEN = Pattern.compile("([0-9a-f]{16})\\.([\\w-]{1,7000})");

  /** A new key, and the token that must come with each of its signatures. */
  public record Issued(TemporaryKey key, Token sessionToken) {}

  private record Presented(String id, Token sessionToken) implements Caches.Weighted {
    @Override
    public int weight() {
      return sessionToken.weight();
    }
  }

  private final SignerLookup signers;
  private final SigningKeys signingKeys;
  private final CallerResolver callers;
  private final WorkloadOwners workloads;
  private final Clock clock;
  private final TrustedCache<Presented, SignerLookup.Signer> cache;

  public TemporaryKeys(
      SignerLookup signers,
      SigningKeys signingKeys,
      CallerResolver callers,
      WorkloadOwners workloads,
      CacheFreshness freshness,
      Clock clock) {
    this.signers = signers;
    this.signingKeys = signingKeys;
    this.callers = callers;
    this.workloads = workloads;
    this.clock = clock;
    this.cache = new TrustedCache<>(freshness);
  }

  /** Issues a key that lasts for {@code lifetime}, but no longer than its parent. */
  public Issued issue(
      SignerLookup.Signer parent, Duration lifetime, TemporaryKey.@Nullable RoleSession role) {
    if (parent.isTemporary()) {
      throw Refusal.forbidden(
          "A temporary key cannot make another; sign with a lasting access key");
    }
    Caller caller = parent.caller();
    SigningKeys.KeySet keys = signingKeys.get().value();
    String id = TemporaryKey.randomId();
    long expires = Math.min(clock.millis() + lifetime.toMillis(), parent.expires());
    TemporaryKey key =
        new TemporaryKey(
            id,
            AccessKey.randomSecret(),
            parent.accessKeyId(),
            keys.binding(caller.source().orElseThrow(), caller.accountId().orElseThrow(), id),
            Instant.ofEpochMilli(expires).truncatedTo(ChronoUnit.SECONDS),
            role);
    return seal(key, keys);
  }

  /** Returns who a workload is in its role, or refuses while its account is suspended. */
  public Caller admit(Provider provider, TemporaryKey.RoleSession role) {
    return workloads.of(provider, role).value().admit();
  }

  /** Issues a key to a workload that the provider has vouched for. */
  public Issued issue(
      Provider provider, String binding, Duration lifetime, TemporaryKey.RoleSession role) {
    Instant expires = clock.instant().plus(lifetime).truncatedTo(ChronoUnit.SECONDS);
    String parent = provider.uuid().toString();
    return seal(
        new TemporaryKey(
            TemporaryKey.randomId(), AccessKey.randomSecret(), parent, binding, expires, role),
        signingKeys.get().value());
  }

  private static Issued seal(TemporaryKey key, SigningKeys.KeySet keys) {
    String encrypted = encryptionKey(keys.current()).encrypt(Json.bytes(key.toJson()), key.id());
    return new Issued(key, new Token(keys.current().id() + "." + encrypted));
  }

  /**
   * Returns nothing if the token is not this key's, or its parent or its user has changed or is
   * gone. The signer may have expired, which clients must be told apart so that they renew it.
   */
  public Optional<SignerLookup.Signer> find(String accessKeyId, Token sessionToken) {
    return LookupLimit.get(cache, new Presented(accessKeyId, sessionToken), this::load);
  }

  private Optional<Stamped<SignerLookup.Signer>> load(Presented presented) {
    Matcher token = TOKEN.matcher(presented.sessionToken().text());
    if (!token.matches()) {
      return Optional.empty();
    }
    return signingKeys
        .find(token.group(1))
        .flatMap(
            signingKey ->
                encryptionKey(signingKey.value())
                    .decrypt(token.group(2), presented.id())
                    .map(json -> TemporaryKey.parse(presented.id(), Json.parseObject(json)))
                    .flatMap(key -> signerOf(key, signingKey)));
  }

  private Optional<Stamped<SignerLookup.Signer>> signerOf(
      TemporaryKey key, Stamped<SigningKeys.Key> signingKey) {
    long expires = Math.min(key.expires().toEpochMilli(), signingKey.value().retires());
    TemporaryKey.RoleSession role = key.role();
    if (role != null && role.workload() != null) {
      AwsSecret secret = new AwsSecret(key.secret());
      return workloads
          .find(key, role, role.workload())
          .map(
              found ->
                  found.map(
                      owner ->
                          new SignerLookup.Signer(
                              key.id(),
                              owner.narrowedBy(role::narrow),
                              secret,
                              expires,
                              role,
                              null)))
          .map(signer -> signer.and(signingKey.stamp()));
    }
    Optional<Stamped<SignerLookup.Signer>> parent = signers.findStamped(key.parentId());
    if (parent.isEmpty()) {
      return Optional.empty();
    }
    Caller owner = parent.get().value().caller();
    return callers
        .boundByKey(owner.userName(), owner.accountId().orElseThrow(), key.id(), key.binding())
        .map(
            user ->
                new Stamped<>(
                    new SignerLookup.Signer(
                        key.id(),
                        parent
                            .get()
                            .value()
                            .owner()
                            .narrowedBy(ofParent -> narrowed(user.value(), ofParent, role)),
                        new AwsSecret(key.secret()),
                        expires,
                        key.role(),
                        parent.get().value().use()),
                    signingKey.stamp().and(parent.get().stamp()).and(user.stamp())));
  }

  /** Even without a role it is no owner, who could write an ACL that outlasts the key. */
  private static Caller narrowed(
      Caller user, Caller ofParent, TemporaryKey.@Nullable RoleSession session) {
    Caller caller = user;
    for (CredentialPolicy policy : ofParent.policies()) {
      caller = caller.narrowedBy(policy);
    }
    return session == null
        ? caller.restrictedTo((method, path) -> true)
        : session.narrow(caller.inRole(session.assumed()));
  }

  private static EncryptionKey encryptionKey(SigningKeys.Key key) {
    return new EncryptionKey(HexFormat.of().parseHex(key.derive(PURPOSE)));
  }
}
