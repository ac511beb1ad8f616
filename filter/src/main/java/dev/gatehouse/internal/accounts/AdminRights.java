package dev.gatehouse.internal.accounts;

import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says which admin may do what to whom. Each check throws a 403 {@link Refusal}. */
public final class AdminRights {
  /** Under any reseller prefix. Its owner can write itself any user. */
  private static final Pattern AUTH_ACCOUNT = Pattern.compile("([^/]*_)?\\.auth");

  private AdminRights() {}

  public static void requireSuperAdmin(Actor actor) {
    require(actor.adminLevel() == AdminLevel.SUPER_ADMIN, "Only the super admin may do this");
  }

  public static void requireResellerAdmin(Actor actor) {
    require(
        actor.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN),
        "Only a reseller admin may do this");
  }

  public static void requireAdminOf(Actor actor, String account) {
    require(
        actor.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN)
            || (actor.adminLevel() == AdminLevel.ADMIN && actor.name().account().equals(account)),
        "Only an admin of this account may do this");
  }

  /** Comes before the user is looked up, so that a refusal does not show who exists. */
  public static void requireSelfOrAdmin(Actor actor, UserName user) {
    if (!actor.name().equals(user)) {
      requireAdminOf(actor, user.account());
    }
  }

  /** A stored password may be unencrypted, so only a higher admin level sees it. */
  static void requireMayRead(Actor actor, User user) {
    actor.requireMayObtainCredentials();
    requireMayManage(actor, user);
    require(
        !user.adminLevel().isAtLeast(actor.adminLevel()), "Only a higher admin may read this user");
  }

  /**
   * Whoever can set a user's password can act as that user, so the user must have no right that the
   * actor lacks.
   */
  public static void requireMayManage(Actor actor, User user) {
    requireSelfOrAdmin(actor, user.name());
    if (actor.name().equals(user.name())) {
      return;
    }
    AdminLevel needed = leastManagerOf(user);
    require(
        actor.adminLevel().isAtLeast(needed),
        needed == AdminLevel.SUPER_ADMIN
            ? "Only the super admin may manage a reseller admin, or an owner of the auth account"
            : "Only a reseller admin may manage a user with custom groups");
  }

  /** Returns the lowest admin level that may manage the user. Custom groups cross accounts. */
  static AdminLevel leastManagerOf(User user) {
    if (user.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN)
        || user.customGroups().stream().anyMatch(AUTH_ACCOUNT.asMatchPredicate())) {
      return AdminLevel.SUPER_ADMIN;
    }
    return user.customGroups().isEmpty() ? AdminLevel.ADMIN : AdminLevel.RESELLER_ADMIN;
  }

  public static boolean mayManage(Actor actor, User user) {
    try {
      requireMayManage(actor, user);
      return true;
    } catch (Refusal refused) {
      return false;
    }
  }

  static void requireMaySuspend(Actor actor, UserName user) {
    require(!actor.name().equals(user), "You cannot suspend yourself");
  }

  /** Suspending or resuming an account does the same to each of its users. */
  static void requireMaySuspendAccountOf(Actor actor, User user) {
    require(!actor.name().equals(user.name()), "You cannot suspend or resume your own account");
    require(
        mayManage(actor, user),
        "Only the super admin may suspend or resume an account that has a reseller admin, or an owner of the auth account");
  }

  /** An admin may ask what the users that it can list may do, and what an anonymous one may. */
  public static void requireMayExplain(Actor actor, @Nullable UserName user) {
    requireAdminOf(actor, (user == null ? actor.name() : user).account());
  }

  public static void requireMayAssign(Actor actor, UserName user, AdminLevel adminLevel) {
    requireSelfOrAdmin(actor, user);
    if (actor.name().equals(user)) {
      require(actor.adminLevel().isAtLeast(adminLevel), "A user cannot promote itself");
    } else if (adminLevel.isAtLeast(AdminLevel.RESELLER_ADMIN)) {
      require(
          actor.adminLevel() == AdminLevel.SUPER_ADMIN,
          "Only the super admin may make a reseller admin");
    }
  }

  /** A provider vouches only for its own account, whose admins may control it. */
  public static void requireFitForProvider(User user) {
    require(
        leastManagerOf(user) == AdminLevel.ADMIN,
        "An identity provider's user cannot be a reseller admin, or have custom groups");
  }

  /** A password would go on working after the provider has let its user go. */
  public static void requireMayHavePassword(User user) {
    require(
        user.externalIdentity() == null,
        "This user signs in through an identity provider, and cannot have a password");
  }

  /** Otherwise a stolen token could be traded for a lasting credential. */
  static void requireMaySetPassword(Actor actor, UserName user) {
    actor.requireMayObtainCredentials();
    require(
        actor.showedPassword() || !actor.name().equals(user),
        "Changing your own password takes the current password in X-Auth-Admin-Key, not a token");
  }

  /** A local password would outlast the directory's, until the next sync run. */
  public static void requireMayReplacePasswordOf(Actor actor, User user) {
    require(
        actor.adminLevel() == AdminLevel.SUPER_ADMIN || !PasswordHasher.isInDirectory(user.auth()),
        "This user's password is in the LDAP directory; change it there");
  }

  /** No other admin could replace it again. */
  static void requireMayStore(Actor actor, String auth) {
    require(
        actor.adminLevel() == AdminLevel.SUPER_ADMIN || !PasswordHasher.isInDirectory(auth),
        "That hash stands for a password in the LDAP directory, and only the super admin may set it");
  }

  /**
   * A lasting credential outlives every token, a log-out and a new password, so the same holds for
   * it.
   *
   * @param action starts the refusal, as in "Adding your own SSH key"
   */
  public static void requireMayAddCredential(Actor actor, UserName user, String action) {
    actor.requireMayObtainCredentials();
    requireSelfOrAdmin(actor, user);
    require(
        actor.showedPassword()
            || actor.proof() == Actor.Proof.FRESH_SIGN_IN
            || !actor.name().equals(user),
        action
            + (actor.proof() == Actor.Proof.EARLIER_SIGN_IN
                ? " takes a fresh sign-in; sign in again"
                : " takes your password in X-Auth-Admin-Key, not a token"));
  }

  /** A front end that has signatures checked learns who is in which groups, in every account. */
  public static void requireService(Actor actor) {
    require(
        actor.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN),
        "Only a service that is a reseller admin may do this");
  }

  private static void require(boolean allowed, String otherwise) {
    if (!allowed) {
      throw Refusal.forbidden(otherwise);
    }
  }
}
