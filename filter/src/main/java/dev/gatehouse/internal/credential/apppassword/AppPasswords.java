package dev.gatehouse.internal.credential.apppassword;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.EndedCredentials;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.credential.token.Logins;
import dev.gatehouse.internal.credential.usage.LastUses;
import dev.gatehouse.internal.credential.usage.UseTrackers;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.SecondaryPassword;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Findings.Finding;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.HiddenCharacters;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectPath;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes, lists and revokes app passwords. They outlive a new password, but not a deletion or a
 * promotion.
 */
public record AppPasswords(
    AppPasswordStore store,
    Users users,
    AccountIds ids,
    Roles roles,
    Logins logins,
    LastUses uses,
    Leases leases,
    StoreFormat format,
    Clock clock)
    implements UserListener, ContainerOwner {
  private static final int MAX_PER_USER = 100;
  private static final int MAX_NAME_LENGTH = 100;

  /**
   * An app password as it is asked for. Names may repeat, so that a service's new secret can take
   * the old one's.
   *
   * @param lifetime null if it lasts until it is revoked
   * @param role null if it has all of its user's rights to data
   */
  public record Draft(
      String name,
      @Nullable Duration lifetime,
      @Nullable String role,
      @Nullable String description) {}

  /** A new app password, with the only copy of its secret. */
  public record Issued(AppPassword stored, String secret) {
    @Override
    public String toString() {
      return stored.id();
    }
  }

  public Issued create(Actor actor, UserName name, Draft draft) {
    AdminRights.requireMayAddCredential(actor, name, "Making your own app password");
    checkName(draft.name());
    // An older node would not end it at a promotion.
    format.requireUpgraded("Making an app password");
    return leases.call(
        actor,
        name.account(),
        () -> {
          User user = users.manageable(actor, name);
          String accountId = ids.require(name.account());
          if (store.idsOf(name).size() >= MAX_PER_USER
              && allOf(user, accountId).size() >= MAX_PER_USER) {
            throw Refusal.conflict(
                "A user can have " + MAX_PER_USER + " app passwords; delete one first");
          }
          Issued issued = issue(user, accountId, draft);
          store.add(name, issued.stored());
          return issued;
        });
  }

  private Issued issue(User user, String accountId, Draft draft) {
    String secret = AppSecrets.random(user);
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    SecondaryPassword password =
        new SecondaryPassword(
            AppSecrets.idOf(secret),
            draft.name(),
            user.uuid(accountId),
            Secrets.sha256(secret),
            draft.lifetime() == null ? null : now.plus(draft.lifetime()),
            draft.role() == null ? null : heldRole(Caller.of(user, accountId), draft.role()));
    return new Issued(new AppPassword(password, now, draft.description()), secret);
  }

  private Caller.AssumedRole heldRole(Caller user, String name) {
    return roles
        .accountRules(user.account())
        .roleHeldBy(user, name)
        .map(role -> new Caller.AssumedRole(role.name(), role.uuid()))
        .orElseThrow(
            () -> Refusal.badRequest("The user is no member of a role " + Text.printable(name)));
  }

  private static void checkName(String name) {
    if (name.isBlank() || name.codePointCount(0, name.length()) > MAX_NAME_LENGTH) {
      throw Refusal.badRequest(
          "An app password needs a name of 1 to " + MAX_NAME_LENGTH + " characters");
    }
    Optional<String> problem =
        Text.hasControl(name)
            ? Optional.of("contain a control character")
            : HiddenCharacters.find(name);
    if (problem.isPresent()) {
      throw Refusal.badRequest("The name of an app password cannot " + problem.get());
    }
  }

  /** Lists the user's app passwords, the expired ones too, oldest first. */
  public List<AppPassword> list(Actor actor, UserName name) {
    AdminRights.requireSelfOrAdmin(actor, name);
    return allOf(users.manageable(actor, name), ids.require(name.account()));
  }

  /** Returns what is shown to whoever manages it, with its last use. */
  public ObjectNode describe(UserName owner, AppPassword stored) {
    return uses.addTo(
        stored.describe(),
        owner,
        stored.password().ownerUuid(),
        UseTrackers.APP_PASSWORD,
        stored.id(),
        stored.created());
  }

  /** Ends an app password with its tokens and JWTs, and no others. */
  public void delete(Actor actor, UserName name, String id) {
    AdminRights.requireSelfOrAdmin(actor, name);
    leases.run(
        actor,
        name.account(),
        () -> {
          users.manageable(actor, name);
          if (!AppPasswordStore.canExist(name, id) || !remove(name, id)) {
            throw Refusal.notFound("The user has no such app password");
          }
        });
  }

  @Override
  public void beforePromotion(UserName user, EndedCredentials ended) {
    ended.add(removeAll(user), "app password");
  }

  @Override
  public void beforeDelete(UserName user) {
    removeAll(user);
  }

  @Override
  public void clearAccount(String account) {
    store.ownersIn(account).forEach(this::removeAll);
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(AppPasswordStore.PASSWORDS, path -> check(path, findings));
  }

  private void check(ObjectPath path, Findings findings) {
    String[] names = path.name().split("/", -1);
    if (names.length != 3
        || !AppPasswordStore.canExist(new UserName(names[0], names[1]), names[2])) {
      findings.delete(path, "The app password " + path.name() + " belongs to no user");
      return;
    }
    UserName owner = new UserName(names[0], names[1]);
    findings
        .deleteIfDamaged(path, () -> store.read(owner, names[2]))
        .ifPresent(found -> findings.inAccount(owner.account(), () -> orphan(owner, found.id())));
  }

  private Optional<Finding> orphan(UserName owner, String id) {
    String problem = "The app password " + id + " belongs to " + owner + ", who was deleted";
    return store
        .read(owner, id)
        .filter(found -> users.isDeleted(owner, found.password().ownerUuid()))
        .map(found -> new Finding(problem, () -> remove(owner, id)));
  }

  private List<AppPassword> allOf(User user, String accountId) {
    return store.idsOf(user.name()).stream()
        .flatMap(id -> Documents.unlessDamaged(() -> store.read(user.name(), id)).stream())
        .filter(found -> found.password().ownerUuid().equals(user.uuid(accountId)))
        .sorted(Comparator.comparing(AppPassword::created))
        .toList();
  }

  private int removeAll(UserName name) {
    List<String> all = store.idsOf(name);
    all.forEach(id -> remove(name, id));
    return all.size();
  }

  private boolean remove(UserName name, String id) {
    boolean existed = store.delete(name, id);
    logins.forget(new LoginName(name, id));
    uses.forgetKey(name, UseTrackers.APP_PASSWORD, id);
    return existed;
  }
}
