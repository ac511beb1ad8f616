package dev.gatehouse.internal.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.crypto.HashQueue;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.ExternalIdentity;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.Page;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What admins do to users. */
public final class UserAdmin {
  private static final int MAX_HASH_BYTES = 4096;

  /** A user without its password, and whether the actor who asked may change it. */
  public record Profile(
      AdminLevel adminLevel,
      List<String> groups,
      boolean manageable,
      boolean passwordInDirectory,
      @Nullable ExternalIdentity externalIdentity) {}

  /** A password in the clear, or in its stored form. */
  public record NewPassword(String text, boolean isHashed) {
    /** For a user that will choose its own. It takes no hashing, and nothing matches it. */
    public static NewPassword none() {
      return new NewPassword(PasswordHasher.unset(), true);
    }

    @Override
    public String toString() {
      return "NewPassword[hidden]";
    }
  }

  /** A user that was to be created is there already. */
  public static final class Exists extends Refusal {
    private Exists() {
      super(409, "The user exists");
    }
  }

  private final Documents documents;
  private final Users users;
  private final UserWriter writer;
  private final AccountIds ids;
  private final PasswordHasher hasher;

  public UserAdmin(
      Documents documents, Users users, UserWriter writer, AccountIds ids, PasswordHasher hasher) {
    this.documents = documents;
    this.users = users;
    this.writer = writer;
    this.ids = ids;
    this.hasher = hasher;
  }

  /** Lists the names of an account's users, lazily. */
  public Stream<String> names(Actor actor, String account, Page first) {
    AdminRights.requireAdminOf(actor, account);
    return documents
        .objects(ids.containerOf(account), first)
        .map(ObjectInfo::name)
        .filter(name -> !name.startsWith("."));
  }

  /** Returns every group that a user of the account is in. It reads each user. */
  public SortedSet<String> groups(Actor actor, String account) {
    AdminRights.requireAdminOf(actor, account);
    ids.require(account);
    return names(actor, account, Page.first(Page.MAX_LIMIT))
        .flatMap(user -> users.read(new UserName(account, user)).stream())
        .flatMap(user -> user.allGroups().stream())
        .collect(Collectors.toCollection(() -> new TreeSet<>(Text.UTF8_ORDER)));
  }

  public User get(Actor actor, UserName name) {
    AdminRights.requireAdminOf(actor, name.account());
    Names.addressable("user", name.user());
    User user = users.read(name).orElseThrow(Users::noSuchUser);
    AdminRights.requireMayRead(actor, user);
    return user;
  }

  /** Unlike {@link #get}, this is open to the user itself and to admins of the same level. */
  public Profile profile(Actor actor, UserName name) {
    User user = visible(actor, name).orElseThrow(Users::noSuchUser);
    return new Profile(
        user.adminLevel(),
        user.allGroups(),
        AdminRights.mayManage(actor, user),
        PasswordHasher.isInDirectory(user.auth()),
        user.externalIdentity());
  }

  /** Returns nothing for a damaged user, so that one does not spoil a whole listing. */
  public Optional<AdminLevel> adminLevel(Actor actor, UserName name) {
    return Documents.unlessDamaged(() -> visible(actor, name)).map(User::adminLevel);
  }

  /** Returns the caller that the user would be if it logged in now. */
  public Caller asCaller(Actor actor, UserName name) {
    return visible(actor, name).flatMap(users::callerOf).orElseThrow(Users::noSuchUser);
  }

  /** Creates the user, or gives it this password and admin level. */
  public EndedCredentials put(Actor actor, UserName name, NewPassword password, AdminLevel level) {
    checkPut(actor, name, level);
    // Hashing is slow, so it comes before the lease.
    String auth =
        password.isHashed()
            ? checked(password.text())
            : hash(
                actor,
                password.text(),
                writer.manageable(actor, name).map(User::auth).orElse(null));
    return writer.rewrite(
        actor,
        name,
        // Sending back the hash that was read chooses no password.
        !password.isHashed(),
        old -> {
          // Swauth let in more names, and those users need new passwords too.
          if (old.isEmpty()) {
            Names.checkNewUser(name.user());
          }
          return revised(old, name, auth, level);
        });
  }

  /** Creates the user, or throws {@link Exists}. */
  public void create(Actor actor, UserName name, NewPassword password, AdminLevel level) {
    create(actor, name, password, level, UnaryOperator.identity());
  }

  /** Lets {@code complete} add to the new user under the lease, which saves a second write. */
  public void create(
      Actor actor,
      UserName name,
      NewPassword password,
      AdminLevel level,
      UnaryOperator<User> complete) {
    actor.requireMayObtainCredentials();
    AdminRights.requireMayAssign(actor, name, level);
    Names.addressable("account", name.account());
    Names.checkNewUser(name.user());
    // The object is not read, so that a damaged user also keeps its name.
    if (documents.store().head(users.pathOf(name)).isPresent()) {
      throw new Exists();
    }
    String auth =
        password.isHashed() ? checked(password.text()) : hash(actor, password.text(), null);
    writer.rewrite(
        actor,
        name,
        true,
        old -> {
          if (old.isPresent()) {
            throw new Exists();
          }
          return revised(old, name, auth, level);
        },
        complete);
  }

  /** Writes a user from another auth system, with the groups that it had there. */
  public void putWithGroups(UserName name, String password, List<String> groups) {
    List<String> extra =
        groups.stream()
            .filter(group -> !AdminLevel.RESELLER_ADMIN.groups().contains(group))
            .toList();
    String auth = encode(Actor.OPERATOR.name(), password, null);
    List<String> all = User.groupsFor(name, AdminLevel.of(name, groups), extra);
    writer.rewrite(Actor.OPERATOR, name, true, old -> next(old, name, auth, all));
  }

  /** Changes the password and keeps the admin level, even if that has just changed. */
  public void setPassword(Actor actor, UserName name, String password) {
    checkPut(actor, name, AdminLevel.USER);
    String auth =
        hash(actor, password, writer.manageable(actor, name).orElseThrow(Users::noSuchUser).auth());
    writer.rewrite(
        actor,
        name,
        true,
        old -> revised(old, name, auth, old.orElseThrow(Users::noSuchUser).adminLevel()));
  }

  /** Returns the stored form of a password that the user chose. Even the same one is a change. */
  public String setChosenPassword(Actor actor, UserName name, String password) {
    hasher.policy().check(password);
    String auth = encode(name, password, null);
    writer.rewrite(
        actor,
        name,
        true,
        old -> old.map(user -> user.next(auth, user.groups())).orElseThrow(Users::noSuchUser));
    return auth;
  }

  /** Hashes a password that a new user chose. Anyone may ask, so it queues as a login does. */
  public NewPassword hashChosen(String password) {
    hasher.policy().check(password);
    return new NewPassword(checked(hasher.encode(password, null)), true);
  }

  /** Changes the admin level and keeps the password. */
  public EndedCredentials setAdminLevel(Actor actor, UserName name, AdminLevel level) {
    AdminRights.requireMayAssign(actor, name, level);
    return writer.rewrite(
        actor,
        name,
        false,
        old -> revised(old, name, old.orElseThrow(Users::noSuchUser).auth(), level));
  }

  /** Ends every credential that is bound to the user's generation. */
  public void logOutEverywhere(Actor actor, UserName name) {
    AdminRights.requireSelfOrAdmin(actor, name);
    writer.rewrite(
        actor,
        name,
        false,
        old ->
            old.map(user -> user.next(user.auth(), user.groups())).orElseThrow(Users::noSuchUser));
  }

  public void delete(Actor actor, UserName name) {
    AdminRights.requireAdminOf(actor, name.account());
    writer.delete(actor, name, () -> true);
  }

  /** Writes a user that keeps the uuid that it has in a directory. A new one has no password. */
  public void putReplicated(UserName name, UUID uuid, AdminLevel level, List<String> groups) {
    putReplicated(name, uuid, level, groups, UnaryOperator.identity());
  }

  /** Lets {@code editAuth} replace the stored form of the password. */
  public void putReplicated(
      UserName name,
      UUID uuid,
      AdminLevel level,
      List<String> groups,
      UnaryOperator<String> editAuth) {
    writer.rewrite(
        Actor.OPERATOR,
        name,
        false,
        old -> {
          if (old.isPresent() && !uuid.equals(old.get().storedUuid())) {
            throw Users.replacedMeanwhile();
          }
          String auth = editAuth.apply(old.map(User::auth).orElseGet(PasswordHasher::unmatchable));
          return next(old, name, auth, User.groupsFor(name, level, groups)).withUuid(uuid);
        });
  }

  /** Refuses with 404 if the user is another or is gone, after finishing what a crash left. */
  public void deleteReplicated(UserName name, UUID uuid) {
    writer.delete(
        Actor.OPERATOR,
        name,
        () -> users.read(name).stream().allMatch(user -> uuid.equals(user.storedUuid())));
  }

  private Optional<User> visible(Actor actor, UserName name) {
    AdminRights.requireSelfOrAdmin(actor, name);
    return users.read(name);
  }

  private void checkPut(Actor actor, UserName name, AdminLevel level) {
    AdminRights.requireMayAssign(actor, name, level);
    AdminRights.requireMaySetPassword(actor, name);
    Names.addressable("account", name.account());
    // This comes before the 404 for a missing account, which a client answers by creating one.
    Names.checkUnlessStored(
        () -> Names.checkNewUser(name.user()),
        () -> documents.store().head(users.pathOf(name)).isPresent());
  }

  private String hash(Actor actor, String password, @Nullable String current) {
    String auth = encode(actor.name(), password, current);
    if (!auth.equals(current)) {
      hasher.policy().checkIfConfigured(password);
    }
    return auth;
  }

  private String encode(UserName caller, String password, @Nullable String current) {
    String auth =
        HashQueue.onBehalfOf(
            caller.account(), caller.user(), () -> hasher.encode(password, current));
    if (!auth.equals(current)) {
      checkLength(auth);
    }
    return auth;
  }

  private static void checkLength(String auth) {
    if (auth.getBytes(UTF_8).length > MAX_HASH_BYTES) {
      throw Refusal.badRequest("The stored form of the password would be over 4 KB");
    }
  }

  private String checked(String auth) {
    checkLength(auth);
    try {
      hasher.validate(auth);
      return auth;
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The password hash is refused: " + e.getMessage());
    }
  }

  private static User revised(Optional<User> old, UserName name, String auth, AdminLevel level) {
    return old.filter(user -> user.auth().equals(auth) && user.adminLevel() == level)
        .orElseGet(
            () ->
                next(
                    old,
                    name,
                    auth,
                    User.groupsFor(name, level, old.map(User::customGroups).orElse(List.of()))));
  }

  private static User next(Optional<User> old, UserName name, String auth, List<String> groups) {
    return old.map(user -> user.next(auth, groups)).orElseGet(() -> User.first(name, auth, groups));
  }
}
