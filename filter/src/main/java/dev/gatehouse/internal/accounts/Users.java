package dev.gatehouse.internal.accounts;

import dev.gatehouse.internal.accounts.AccountStatuses.AccountStatus;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserDocument;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds users, and keeps out those who are suspended or lack a required second factor. The super
 * admin is a user that the settings define.
 */
public final class Users {

  private final Documents documents;
  private final AccountIds ids;
  private final Journal journal;
  private final PasswordHasher hasher;
  private final SecondaryLogins secondaries;
  private final TrustedCache<UserName, User> cache;
  private final AccountStatuses statuses;
  private final Clock clock;
  private final @Nullable User superAdmin;

  public Users(
      Config config,
      Documents documents,
      AccountIds ids,
      Journal journal,
      PasswordHasher hasher,
      SecondaryLogins secondaries,
      Clock clock) {
    this.documents = documents;
    this.ids = ids;
    this.journal = journal;
    this.hasher = hasher;
    this.secondaries = secondaries;
    this.cache = journal.newCache();
    this.statuses = new AccountStatuses(documents, ids, journal);
    this.clock = clock;
    List<String> groups = List.of(".auth", AdminLevel.RESELLER_GROUP, documents.authAccount());
    this.superAdmin =
        config
            .find(Setting.SUPER_ADMIN_KEY)
            .map(key -> new User(UserName.SUPER_ADMIN, "plaintext:" + key, groups, "", null, null))
            .orElse(null);
  }

  /**
   * Returns the user if a credential passes {@code test} against it, or throws {@link Suspended}.
   */
  public Optional<Stamped<User>> find(UserName name, Predicate<User> test) {
    return lookUp(name, test).map(this::admit);
  }

  /**
   * Throws {@link Suspended}, or returns the user with a stamp that its account's suspension or
   * requirement would also invalidate. So whatever is cached with that stamp needs no further
   * check.
   */
  public Stamped<User> admit(Stamped<User> user) {
    Stamped<AccountStatus> ofAccount = statuses.get(user.value().name().account());
    ofAccount.value().admit(user.value(), clock);
    return new Stamped<>(user.value(), user.stamp().and(ofAccount.stamp()));
  }

  /** Like {@link #admit}, for what does not come from the user's password. */
  public Stamped<User> unlessSuspended(Stamped<User> user) {
    Stamped<AccountStatus> ofAccount = statuses.get(user.value().name().account());
    ofAccount.value().refuseIfSuspended(user.value(), clock);
    return new Stamped<>(user.value(), user.stamp().and(ofAccount.stamp()));
  }

  /** Like {@link #admit}, for a change, which cannot wait for this node to hear of a suspension. */
  public void admitAfresh(User user) {
    statuses.read(user.name().account()).admit(user, clock);
  }

  /** Asks the store. */
  public void refuseIfSuspended(User user) {
    statuses.read(user.name().account()).refuseIfSuspended(user, clock);
  }

  /** Returns what keeps the user out now, for a description of it. */
  public Optional<Suspension> suspensionOf(User user) {
    return Suspension.longest(user.suspension(), suspensionOf(user.name().account()))
        .filter(this::holds)
        .or(() -> Optional.of(Suspension.LAPSED).filter(any -> user.hasLapsedAt(clock.instant())));
  }

  public Optional<Suspension> suspensionOf(String account) {
    return statuses.get(account).value().suspension().filter(this::holds);
  }

  private boolean holds(Suspension suspension) {
    return suspension.holdsAt(clock.instant());
  }

  /** Returns whether the password that the user logged in with is not enough by itself. */
  public boolean needsSecondFactor(User user) {
    return user.needsCode()
        || statuses.get(user.name().account()).value().requirement().keepsOut(user);
  }

  public AccountStatuses statuses() {
    return statuses;
  }

  /**
   * Like {@link #find}, suspended or not, so never for a credential. A cached user that fails is
   * read again, because the question may come from a change that this node has not heard of yet.
   */
  public Optional<Stamped<User>> lookUp(UserName name, Predicate<User> test) {
    Stamped<User> cached = cache.peek(name);
    return cached != null && test.test(cached.value())
        ? Optional.of(cached)
        : load(name).filter(user -> test.test(user.value()));
  }

  /** Like {@link #find(UserName, Predicate)}, for a credential that was issued at a login. */
  public Optional<Stamped<User>> find(LoginName login, Predicate<User> test) {
    return lookUp(login, test).map(this::admit);
  }

  /** Like {@link #find(LoginName, Predicate)}, suspended or not. */
  public Optional<Stamped<User>> lookUp(LoginName login, Predicate<User> test) {
    String id = login.secondaryId();
    return id == null
        ? lookUp(login.user(), test)
        : load(login.user())
            .flatMap(user -> secondaries.join(user, id))
            .filter(user -> test.test(user.value()));
  }

  /** Asks the store for the user, and whether the secondary password that it used still works. */
  public Optional<User> read(LoginName login) {
    return login.secondaryId() == null
        ? read(login.user())
        : lookUp(login, any -> true).map(Stamped::value);
  }

  /** Looks only in memory, where the user may be out of date. */
  boolean wasFound(UserName name) {
    return cache.knows(name);
  }

  @Nullable Stamped<User> cached(UserName name) {
    return cache.peek(name);
  }

  public Optional<Stamped<User>> load(UserName name) {
    return cache.load(
        name,
        key -> {
          CacheFreshness.Stamp stamp = journal.stamp(name.tag());
          return read(name).map(user -> new Stamped<>(user, stamp));
        });
  }

  /** Returns nothing if the user's account does not exist. */
  public Optional<Caller> callerOf(User user) {
    return ids.ofUser(user.name()).map(accountId -> Caller.of(user, accountId));
  }

  /** Finds the user that had this uuid when a lasting credential was stored for it. */
  public Optional<Stamped<KeyOwner>> findOwner(UserName name, UUID uuid) {
    return ids.find(name.account())
        .flatMap(
            accountId ->
                lookUp(name, user -> user.uuid(accountId).equals(uuid))
                    .map(user -> ownerOf(user, accountId)));
  }

  /** For a key that is the user's password. Returns nothing if its account does not exist. */
  public Optional<Stamped<KeyOwner>> ownerOf(Stamped<User> user) {
    return ids.ofUser(user.value().name())
        .map(accountId -> ownerOf(user, accountId))
        .map(
            owner ->
                needsSecondFactor(user.value()) ? owner.map(KeyOwner::lackingSecondFactor) : owner);
  }

  private Stamped<KeyOwner> ownerOf(Stamped<User> stamped, String accountId) {
    User user = stamped.value();
    return statuses
        .get(user.name().account())
        .map(ofAccount -> ofAccount.suspensionOf(user))
        .map(suspension -> new KeyOwner(Caller.of(user, accountId), suspension.orElse(null), clock))
        .and(stamped.stamp());
  }

  /** A workload has no user, and is suspended with its account. */
  public Stamped<KeyOwner> ownerWithoutUser(Caller workload) {
    return statuses
        .get(workload.account())
        .map(status -> new KeyOwner(workload, status.suspension().orElse(null), clock));
  }

  /** For a check. A damaged user still exists, and its damage is not its credentials'. */
  public boolean exists(UserName name) {
    return name.equals(UserName.SUPER_ADMIN)
        || Documents.unlessDamaged(() -> Optional.of(read(name).isPresent()), damage -> {})
            .orElse(true);
  }

  /** Like {@link #exists}, for an object whose name starts with {@code <account>/<user>}. */
  public boolean hasOwner(ObjectPath object) {
    String[] names = object.name().split("/", -1);
    return names.length >= 2 && exists(new UserName(names[0], names[1]));
  }

  /**
   * For a check. Without its account's id a user's uuid is unknown, and it is not called deleted.
   */
  public boolean isDeleted(UserName name, UUID uuid) {
    return read(name).isEmpty() || uuidOf(name).filter(now -> !now.equals(uuid)).isPresent();
  }

  public Optional<UUID> uuidOf(UserName name) {
    return ids.find(name.account()).flatMap(id -> read(name).map(user -> user.uuid(id)));
  }

  /** Reads a user whose credentials the actor may see and change, or refuses. */
  public User manageable(Actor actor, UserName name) {
    User user = read(name).orElseThrow(Users::noSuchUser);
    AdminRights.requireMayManage(actor, user);
    return user;
  }

  public Optional<User> read(UserName name) {
    if (name.equals(UserName.SUPER_ADMIN)) {
      return Optional.ofNullable(superAdmin);
    }
    if (!Names.isAddressable(name.account()) || !Names.isAddressable(name.user())) {
      return Optional.empty();
    }
    return documents.readWithMetadata(
        pathOf(name),
        (json, metadata) -> {
          User user = UserDocument.parse(name, json, metadata);
          hasher.validate(user.auth());
          return user;
        });
  }

  /** Reads every user of every account, lazily, but for those that are damaged. */
  public Stream<User> readAll() {
    return documents
        .containers(Page.first(Page.MAX_LIMIT))
        .filter(Names::isAddressable)
        .flatMap(
            account ->
                documents
                    .objects(ids.containerOf(account))
                    .map(object -> new UserName(account, object.name())))
        .flatMap(name -> Documents.unlessDamaged(() -> read(name), damage -> {}).stream());
  }

  ObjectPath pathOf(UserName name) {
    return ids.containerOf(name.account()).object(Names.addressable("user", name.user()));
  }

  public static Refusal noSuchUser() {
    return Refusal.notFound("No such user");
  }

  /** For a replicator, when a name has come to stand for another uuid. */
  public static Refusal replacedMeanwhile() {
    return Refusal.conflict("Something else took its place meanwhile");
  }
}
