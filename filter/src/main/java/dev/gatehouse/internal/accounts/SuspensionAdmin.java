package dev.gatehouse.internal.accounts;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.store.Page;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Suspends and resumes users and accounts. An end of null resumes. */
public record SuspensionAdmin(
    Users users,
    UserAdmin userAdmin,
    UserWriter writer,
    AccountIds ids,
    Leases leases,
    StoreFormat format,
    Clock clock) {

  /** Returns what keeps the user out now, apart from its account. */
  public Optional<Suspension> ofUser(Actor actor, UserName name) {
    AdminRights.requireSelfOrAdmin(actor, name);
    return users.read(name).orElseThrow(Users::noSuchUser).suspension().filter(this::holds);
  }

  public Optional<Suspension> ofAccount(Actor actor, String account) {
    // Its own users get this far only while it is not suspended.
    if (!actor.name().account().equals(account)) {
      AdminRights.requireResellerAdmin(actor);
    }
    ids.require(account);
    return users.statuses().read(account).suspension().filter(this::holds);
  }

  /** Asks the store, and not this node's cache. */
  public boolean isSuspended(String account) {
    return users.statuses().read(account).suspension().filter(this::holds).isPresent();
  }

  /** Counts its account's suspension too. */
  public boolean isSuspended(User user) {
    return user.suspension().filter(this::holds).isPresent() || isSuspended(user.name().account());
  }

  public void setUser(Actor actor, UserName name, @Nullable Instant until) {
    AdminRights.requireAdminOf(actor, name.account());
    if (until != null) {
      AdminRights.requireMaySuspend(actor, name);
      checkNew("Suspending a user", until);
    }
    leases.run(
        actor,
        name.account(),
        () -> {
          User user = users.manageable(actor, name).withSuspendedUntil(until);
          if (until == null && user.disabledInDirectory()) {
            // Somebody must be able to, once no replicator runs any more.
            if (actor.adminLevel() != AdminLevel.SUPER_ADMIN) {
              throw Refusal.conflict("The user is disabled in the directory; enable it there");
            }
            user = user.withDisabledInDirectory(false);
          }
          writer.amend(user);
        });
  }

  /** For the replicator. It leaves a suspension that an admin set as it is. */
  public void setDisabledInDirectory(UserName name, UUID uuid, boolean disabled) {
    leases.run(
        Actor.OPERATOR,
        name.account(),
        () -> {
          User user =
              users
                  .read(name)
                  .filter(found -> uuid.equals(found.storedUuid()))
                  .orElseThrow(Users::replacedMeanwhile);
          writer.amend(user.withDisabledInDirectory(disabled));
        });
  }

  public void setAccount(Actor actor, String account, @Nullable Instant until) {
    AdminRights.requireResellerAdmin(actor);
    ids.require(account);
    if (actor.adminLevel() != AdminLevel.SUPER_ADMIN) {
      // This may take long, and needs no lease: a promotion meanwhile is as one just afterwards.
      userAdmin
          .names(actor, account, Page.first(Page.MAX_LIMIT))
          .flatMap(user -> users.read(new UserName(account, user)).stream())
          .forEach(user -> AdminRights.requireMaySuspendAccountOf(actor, user));
    }
    if (until != null) {
      checkNew("Suspending an account", until);
    }
    leases.run(
        actor,
        account,
        () -> {
          ids.require(account);
          users.statuses().suspend(account, until);
        });
  }

  private void checkNew(String action, Instant until) {
    if (!until.isAfter(clock.instant())) {
      throw Refusal.badRequest("The suspension would end in the past, at " + until);
    }
    format.requireUpgraded(action);
  }

  private boolean holds(Suspension suspension) {
    return suspension.holdsAt(clock.instant());
  }
}
