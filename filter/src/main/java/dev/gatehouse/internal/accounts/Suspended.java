package dev.gatehouse.internal.accounts;

import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import java.time.Clock;

/** The credential is right, and its user is kept out. A wrong one never gets this answer. */
public sealed class Suspended extends Refusal {
  /** The user is not suspended, but its password alone is not enough. */
  public static final class ForSecondFactor extends Suspended {
    public ForSecondFactor(User user) {
      this(user, "use the sign-in page, which asks for a code");
    }

    private ForSecondFactor(User user, String advice) {
      super(
          user.name(),
          user.secondFactorId() == null
              ? "This user must set up a second factor first, by signing in with a browser or with add-second-factor"
              : "This user has a second factor; " + advice + ", or use an app password");
    }

    /** For a route that takes a code. Our clients ask for one when they see the header's name. */
    static ForSecondFactor askingForCode(User user) {
      return new ForSecondFactor(user, "log in with a code in " + SecondProof.HEADER);
    }
  }

  private final transient UserName user;

  Suspended(UserName user, Suspension suspension) {
    this(user, suspension.reason());
  }

  private Suspended(UserName user, String reason) {
    super(401, reason);
    this.user = user;
  }

  static void refuseIfLapsed(User user, Clock clock) {
    if (user.externalIdentity() != null && user.hasLapsedAt(clock.instant())) {
      throw new Suspended(user.name(), Suspension.LAPSED);
    }
  }

  public UserName user() {
    return user;
  }
}
