package dev.gatehouse.internal.credential.s3.keys;

import static dev.gatehouse.internal.credential.s3.keys.AccessKeyStore.KIND;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.EndedCredentials;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.credential.usage.LastUses;
import dev.gatehouse.internal.credential.usage.UseTracker;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.store.ObjectPath;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes, lists and deletes access keys. */
public final class AccessKeys implements UserListener, ContainerOwner {
  private static final int MAX_PER_USER = 100;

  /** A new key, with the only copy of its secret that ever leaves the directory. */
  public record Issued(AccessKey key, String secret) {
    @Override
    public String toString() {
      return key.id();
    }
  }

  private final AccessKeyStore store;
  private final Users users;
  private final AccountIds ids;
  private final KeyRing keyRing;
  private final Leases leases;
  private final StoreFormat format;
  private final LastUses uses;
  private final Clock clock;

  public AccessKeys(
      Documents documents,
      Users users,
      AccountIds ids,
      KeyRing keyRing,
      Leases leases,
      Journal journal,
      StoreFormat format,
      LastUses uses,
      Clock clock) {
    this.store = new AccessKeyStore(documents, journal, uses);
    this.users = users;
    this.ids = ids;
    this.keyRing = keyRing;
    this.leases = leases;
    this.format = format;
    this.uses = uses;
    this.clock = clock;
  }

  /** Gives the user another key. Without a lifetime, it lasts until it is deleted. */
  public Issued create(
      Actor actor, UserName name, @Nullable Duration lifetime, String description) {
    return create(actor, name, lifetime, description, null);
  }

  public Issued create(
      Actor actor,
      UserName name,
      @Nullable Duration lifetime,
      String description,
      @Nullable AwsPolicy policy) {
    AdminRights.requireMayAddCredential(actor, name, "Making your own access key");
    requireFormatFor(policy);
    return leases.call(
        actor,
        name.account(),
        () -> {
          User user = users.manageable(actor, name);
          String secret = AccessKey.randomSecret();
          return new Issued(
              add(user, AccessKey.randomId(), secret, lifetime, description, policy), secret);
        });
  }

  /** Gives the user with this uuid a key from another system, or that key a new secret. */
  public void adopt(UserName name, UUID owner, String id, String secret) {
    leases.run(
        Actor.OPERATOR,
        name.account(),
        () -> {
          User user =
              users
                  .read(name)
                  .filter(found -> owner.equals(found.storedUuid()))
                  .orElseThrow(Users::replacedMeanwhile);
          Optional<AccessKey> old = store.read(id);
          if (old.isEmpty()) {
            add(user, id, secret, null, "", null);
          } else if (old.get().belongsTo(user, ids.require(name.account()))) {
            // In one write, so that a key that is switched off stays so.
            store.replace(old.get().withSecret(keyRing.encrypt(secret, store.pathOf(id))));
          } else if (old.get().ownerUuid().equals(owner)) {
            store.remove(name, id);
            add(user, id, secret, null, "", old.get().policy());
          } else {
            throw Users.replacedMeanwhile();
          }
        });
  }

  private AccessKey add(
      User user,
      String id,
      String secret,
      @Nullable Duration lifetime,
      String description,
      @Nullable AwsPolicy policy) {
    UserName name = user.name();
    String accountId = ids.require(name.account());
    if (store.idsOf(name).size() >= MAX_PER_USER
        && store.keysOf(user, accountId).size() >= MAX_PER_USER) {
      throw Refusal.conflict("A user can have " + MAX_PER_USER + " access keys; delete one first");
    }
    ObjectPath path = store.pathOf(id);
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    AccessKey key =
        new AccessKey(
            id,
            name,
            user.uuid(accountId),
            keyRing.encrypt(secret, path),
            now,
            lifetime == null ? null : now.plus(lifetime),
            description,
            true,
            policy);
    store.add(key);
    return key;
  }

  /** Lists the user's keys, the expired ones too, oldest first. */
  public List<AccessKey> list(Actor actor, UserName name) {
    AdminRights.requireSelfOrAdmin(actor, name);
    return store.keysOf(users.manageable(actor, name), ids.require(name.account()));
  }

  /** Returns what is shown to whoever manages the key, with its last use. */
  public ObjectNode describe(AccessKey key) {
    return uses.addTo(key.describe(), key.owner(), key.ownerUuid(), KIND, key.id(), key.created());
  }

  UseTracker track(AccessKey key, User owner) {
    return uses.trackKey(owner, KIND, key.id(), store.pathOf(key.id()));
  }

  public AccessKey change(Actor actor, UserName name, String id, AccessKeyChange change) {
    AdminRights.requireSelfOrAdmin(actor, name);
    if (change.setsPolicy()) {
      AdminRights.requireMayAddCredential(actor, name, "Changing your own access key's policy");
      requireFormatFor(change.policy());
    }
    if (Boolean.TRUE.equals(change.enabled())) {
      AdminRights.requireMayAddCredential(actor, name, "Switching your own access key on");
    } else if (Boolean.FALSE.equals(change.enabled())) {
      format.requireUpgraded("Switching an access key off");
    }
    return leases.call(
        actor,
        name.account(),
        () -> {
          User user = users.manageable(actor, name);
          AccessKey old =
              store
                  .read(id)
                  .filter(key -> key.belongsTo(user, ids.require(name.account())))
                  .orElseThrow(AccessKeys::noSuchKey);
          AccessKey changed = change.applyTo(old);
          store.replace(changed);
          return changed;
        });
  }

  private void requireFormatFor(@Nullable AwsPolicy policy) {
    if (policy != null) {
      format.requireUpgraded("A policy on an access key");
    }
  }

  public void delete(Actor actor, UserName name, String id) {
    AdminRights.requireSelfOrAdmin(actor, name);
    leases.run(
        actor,
        name.account(),
        () -> {
          users.manageable(actor, name);
          if (!store.isListed(name, id)) {
            throw noSuchKey();
          }
          store.remove(name, id);
        });
  }

  /** Deletes a replicated key, unless it has become another user's. */
  public void deleteReplicated(UserName name, UUID owner, String id) {
    leases.run(
        Actor.OPERATOR,
        name.account(),
        () -> {
          if (store.read(id).stream().allMatch(key -> key.ownerUuid().equals(owner))) {
            store.remove(name, id);
          }
        });
  }

  @Override
  public void beforePromotion(UserName user, EndedCredentials ended) {
    ended.add(store.removeAll(user), "access key");
  }

  @Override
  public void beforeDelete(UserName user) {
    store.removeAll(user);
  }

  @Override
  public void clearAccount(String account) {
    store.clearAccount(account);
  }

  @Override
  public void check(Findings findings) {
    new AccessKeyChecks(store, store.documents(), users, findings).run();
  }

  public Optional<AccessKey> read(String id) {
    return store.read(id);
  }

  AwsSecret secretOf(AccessKey key) {
    return new AwsSecret(openSecret(key));
  }

  public String openSecret(AccessKey key) {
    ObjectPath path = store.pathOf(key.id());
    try {
      return keyRing.decrypt(key.encryptedSecret(), path);
    } catch (IllegalArgumentException e) {
      throw Documents.damaged(path, String.valueOf(e.getMessage()));
    }
  }

  private static Refusal noSuchKey() {
    return Refusal.notFound("The user has no such access key");
  }
}
