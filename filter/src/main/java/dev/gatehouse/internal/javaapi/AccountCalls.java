package dev.gatehouse.internal.javaapi;

import static dev.gatehouse.internal.identity.Actor.APPLICATION;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.SuspensionAdmin;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.UserAdmin.NewPassword;
import dev.gatehouse.internal.authz.RouteGroups;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.javaapi.CallAudit.AccountExists;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.store.Page;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What an application does to accounts.
 *
 * @param reserved see {@link #reservedNames}
 */
public record AccountCalls(
    String resellerPrefix,
    Accounts accounts,
    AccountIds ids,
    UserAdmin userAdmin,
    UserCalls users,
    SuspensionAdmin suspensions,
    Leases leases,
    Set<String> reserved,
    CallAudit audit) {

  private record FoundAccount(String name, String id, boolean isSuspended)
      implements Gatehouse.Account {}

  /**
   * Returns the names that give an account rights. The admin of {@code default_account} decides who
   * signs in under a bare name.
   */
  public static Set<String> reservedNames(Config config) {
    Set<String> names = new HashSet<>(RouteGroups.of(config));
    names.add(config.text(Setting.DEFAULT_ACCOUNT));
    return Set.copyOf(names);
  }

  Gatehouse.Account signUp(UserName admin, String password, List<String> groups) {
    Gatehouse.Account created =
        audit.change("PUT", admin.account(), "").create(() -> createWith(admin, password, groups));
    audit.change("PUT", admin, "").creating(AdminLevel.ADMIN, groups).succeeded(201);
    return created;
  }

  /** Checks all that can be refused before the first write, and hashes before the lease. */
  private Gatehouse.Account createWith(UserName admin, String password, List<String> groups) {
    String account = admin.account();
    checkNew(account);
    if (reserved.contains(account)) {
      throw new AccountExists("The account name is reserved");
    }
    users.checkNew(admin, groups);
    NewPassword hashed = userAdmin.hashChosen(password);
    // One lease for both, so that nobody else's user gets into the account first.
    return leases.call(
        APPLICATION,
        account,
        () -> {
          Gatehouse.Account created = establish(account);
          try {
            users.add(admin, hashed, AdminLevel.ADMIN, groups);
          } catch (RuntimeException failure) {
            undo(account, failure);
            throw failure;
          }
          return created;
        });
  }

  /** Frees the name for a second try. If the user was written after all, the account stays. */
  private void undo(String account, RuntimeException failure) {
    try {
      accounts.delete(APPLICATION, account);
    } catch (RuntimeException also) {
      failure.addSuppressed(also);
    }
  }

  Gatehouse.Account create(String account) {
    return audit
        .change("PUT", account, "")
        .create(
            () -> {
              checkNew(account);
              return establish(account);
            });
  }

  private void checkNew(String account) {
    Names.checkNewAccount(account, resellerPrefix);
    if (!AccountGroup.isPossibleIn(account)) {
      throw Refusal.badRequest("The account name cannot be *, ldap or ufds");
    }
    if (ids.find(account).isPresent()) {
      throw exists(account);
    }
  }

  private Gatehouse.Account establish(String account) {
    // A container that has lost only its id still has users, whom a new owner must not inherit.
    if (userAdmin.names(APPLICATION, account, Page.first(100)).findAny().isPresent()
        || !accounts.create(APPLICATION, account, null, Accounts.DEFAULT_APPLICATION_URL)) {
      throw exists(account);
    }
    return new FoundAccount(account, ids.require(account), false);
  }

  private static Refusal exists(String account) {
    return new AccountExists("The account " + account + " exists");
  }

  Optional<Gatehouse.Account> find(String account) {
    return Optional.of(account)
        .filter(Names::isAddressable)
        .flatMap(ids::find)
        .map(id -> new FoundAccount(account, id, suspensions.isSuspended(account)));
  }

  List<String> list() {
    return accounts.names(APPLICATION, Page.first(Page.MAX_LIMIT)).toList();
  }

  void setSuspended(String account, boolean suspended) {
    audit
        .change("PUT", account, "/.status")
        .with("enabled", String.valueOf(!suspended))
        .run(
            () ->
                suspensions.setAccount(APPLICATION, account, suspended ? Suspension.NO_END : null));
  }

  void delete(String account) {
    audit.change("DELETE", account, "").run(() -> accounts.delete(APPLICATION, account));
  }
}
