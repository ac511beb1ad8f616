package dev.gatehouse.internal.identity;

import dev.gatehouse.internal.http.Refusal;

/**
 * Who asks for an admin operation.
 *
 * @param recheck refuses if the actor has since been deleted or demoted, or its credential has
 *     ended. It asks the store, because this node may not have heard of another node's change yet.
 */
public record Actor(UserName name, AdminLevel adminLevel, Proof proof, Runnable recheck) {
  /** What the request carried. */
  public enum Proof {
    PASSWORD,
    TOKEN,
    /** A token from a sign-in at an identity provider just now. It stands in for a password. */
    FRESH_SIGN_IN,
    /** The same token, a few minutes later. */
    EARLIER_SIGN_IN,
    /** A {@link SecondaryPassword}, or a token that was issued for one. */
    SECONDARY_PASSWORD
  }

  /** A tool that holds the store's own credentials, and so has every right. */
  public static final Actor OPERATOR =
      new Actor(UserName.SUPER_ADMIN, AdminLevel.SUPER_ADMIN, Proof.TOKEN, () -> {});

  /**
   * The application, through the Java API. It passes on names from forms, so it must not be able to
   * reach a reseller admin. No user can have its name.
   */
  public static final Actor APPLICATION =
      new Actor(
          new UserName(".application", ".application"),
          AdminLevel.RESELLER_ADMIN,
          Proof.TOKEN,
          () -> {});

  /**
   * Returns the actor for a user that has just proved itself, or refuses one that is limited to a
   * role: even a plain user's rights over itself are more than a role gives.
   *
   * @param sent whether the request carried a password or a token
   */
  public static Actor of(User user, Proof sent, Runnable recheck) {
    SecondaryPassword secondary = user.secondaryPassword();
    if (secondary != null && secondary.role() != null) {
      throw Refusal.forbidden("An app password that is limited to a role opens no admin route");
    }
    Proof proof = secondary == null ? sent : Proof.SECONDARY_PASSWORD;
    return new Actor(user.name(), user.adminLevel(), proof, recheck);
  }

  /** Returns whether the request carried the user's own password. */
  public boolean showedPassword() {
    return proof == Proof.PASSWORD;
  }

  /**
   * Comes before any credential is made, set or shown, whoever it is for. Otherwise revoking a
   * secondary password would not end its holder's access.
   */
  public void requireMayObtainCredentials() {
    if (proof == Proof.SECONDARY_PASSWORD) {
      throw Refusal.forbidden(
          "An app password, or a token from one, cannot make, set or read a credential; use your password");
    }
  }
}
