package dev.gatehouse.internal.credential.totp;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.secondfactor.Requirement;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.store.Page;

/** Lets an account's admins say who must have a second factor. */
public record RequirementAdmin(
    Users users, UserAdmin userAdmin, AccountIds ids, Leases leases, StoreFormat format) {
  public Requirement get(Actor actor, String account) {
    AdminRights.requireAdminOf(actor, account);
    ids.require(account);
    return users.statuses().requirementOf(account);
  }

  public void set(Actor actor, String account, Requirement requirement) {
    AdminRights.requireAdminOf(actor, account);
    // Lifting it lets passwords in.
    actor.requireMayObtainCredentials();
    ids.require(account);
    if (requirement != Requirement.NOBODY) {
      format.requireUpgraded("Requiring a second factor");
    }
    if (actor.adminLevel() != AdminLevel.SUPER_ADMIN) {
      // This may take long, and needs no lease: a promotion meanwhile is as one just afterwards.
      userAdmin
          .names(actor, account, Page.first(Page.MAX_LIMIT))
          .flatMap(user -> users.read(new UserName(account, user)).stream())
          .forEach(user -> requireMayDecide(actor, user, requirement));
    }
    leases.run(
        actor,
        account,
        () -> {
          ids.require(account);
          users.statuses().require(account, requirement);
        });
  }

  private static void requireMayDecide(Actor actor, User user, Requirement requirement) {
    if (!AdminRights.mayManage(actor, user)) {
      throw Refusal.forbidden(
          "The account has a user with rights that you lack, so only a higher admin may do this");
    }
    if (actor.name().equals(user.name()) && requirement.keepsOut(user)) {
      throw Refusal.conflict("Set up your own second factor first");
    }
  }
}
