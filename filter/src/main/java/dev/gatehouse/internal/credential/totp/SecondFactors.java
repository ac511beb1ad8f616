package dev.gatehouse.internal.credential.totp;

import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.UserWriter;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.secondfactor.RecoveryCodes;
import dev.gatehouse.internal.accounts.secondfactor.SecondFactor;
import dev.gatehouse.internal.accounts.secondfactor.SecondFactorStore;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Findings.Finding;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.store.ObjectPath;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/**
 * Sets up and resets users' second factors. Each change starts a new generation of the user, so
 * whatever is bound to a user that has a factor comes from a login with that factor.
 */
public record SecondFactors(
    SecondFactorStore store,
    Users users,
    UserWriter writer,
    Leases leases,
    StoreFormat format,
    Clock clock)
    implements UserListener, ContainerOwner {
  /** What a user and its admins may know of its second factor. */
  public record Summary(boolean enrolled, boolean required, int recoveryCodesLeft) {}

  /** A user that has just enrolled, and the codes that are shown only now. */
  public record Enrolled(User user, List<String> recoveryCodes) {
    /** Leaves out the codes. */
    @Override
    public String toString() {
      return user.toString();
    }
  }

  public Summary describe(Actor actor, UserName name) {
    AdminRights.requireSelfOrAdmin(actor, name);
    User user = users.read(name).orElseThrow(Users::noSuchUser);
    int left =
        Documents.unlessDamaged(() -> store.read(name))
            .filter(factor -> factor.id().equals(user.secondFactorId()))
            .map(factor -> factor.recoveryDigests().size())
            .orElse(0);
    boolean required = users.statuses().requirementOf(name.account()).covers(user);
    return new Summary(user.secondFactorId() != null, required, left);
  }

  /** Returns a secret for a user that has shown its password. Nothing is stored yet. */
  public Totp propose(User user) {
    requireMayEnrol(user);
    return Totp.random();
  }

  /** Gives the user this factor, once a code shows that its app has the secret. */
  public Enrolled enrol(User verified, Totp totp, String code) {
    requireMayEnrol(verified);
    long step =
        totp.stepOf(code, clock.instant())
            .orElseThrow(
                () ->
                    Refusal.badRequest("Wrong code; check the app's entry and the device's clock"));
    UserName name = verified.name();
    return leases.call(
        Actor.OPERATOR,
        name.account(),
        () -> {
          User user =
              users
                  .read(name)
                  .filter(now -> now.binding("").equals(verified.binding("")))
                  .orElseThrow(() -> Refusal.conflict("The user was changed meanwhile; try again"));
          users.refuseIfSuspended(user);
          List<String> recoveryCodes = RecoveryCodes.random();
          SecondFactor factor = SecondFactor.first(totp, recoveryCodes, step);
          store.write(name, factor);
          return new Enrolled(writer.renew(user.withSecondFactorId(factor.id())), recoveryCodes);
        });
  }

  private void requireMayEnrol(User user) {
    if (user.name().equals(UserName.SUPER_ADMIN)) {
      throw Refusal.forbidden("The super admin is not stored, and can have no second factor");
    }
    if (user.secondaryPassword() != null) {
      throw Refusal.forbidden("An app password cannot set up a second factor; use your password");
    }
    if (user.secondFactorId() != null) {
      throw Refusal.forbidden("The user has a second factor; reset that first");
    }
    format.requireUpgraded("Setting up a second factor");
  }

  /**
   * Removes the user's factor.
   *
   * @param showedCode whether the actor's request carried a code, and not just a token
   */
  public void reset(Actor actor, UserName name, boolean showedCode) {
    AdminRights.requireMayAddCredential(actor, name, "Resetting your own second factor");
    leases.run(
        actor,
        name.account(),
        () -> {
          User user = users.manageable(actor, name);
          if (user.secondFactorId() == null) {
            throw Refusal.notFound("The user has no second factor");
          }
          if (actor.name().equals(name) && !showedCode) {
            throw Refusal.forbidden(
                "Resetting your own second factor takes a code in " + SecondProof.HEADER);
          }
          writer.renew(user.withSecondFactorId(null));
          store.delete(name);
        });
  }

  @Override
  public void beforeDelete(UserName user) {
    store.delete(user);
  }

  @Override
  public void clearAccount(String account) {
    store.ownersIn(account).forEach(store::delete);
  }

  @Override
  public void check(Findings findings) {
    store.eachIn(
        findings,
        path -> {
          if (users.hasOwner(path)) {
            String[] names = path.name().split("/", 2);
            UserName name = new UserName(names[0], names[1]);
            findings.inAccount(name.account(), () -> leftOver(name, path, findings));
          } else {
            findings.delete(path, "The second factor " + path.name() + " belongs to no user");
          }
        });
    users
        .readAll()
        .filter(user -> user.secondFactorId() != null && isLost(user))
        .forEach(
            user ->
                findings.unrepairable(
                    "The second factor of "
                        + user
                        + " is lost or damaged; run reset-second-factor"));
  }

  /** A change that broke off leaves a factor that its user does not name. */
  private Optional<Finding> leftOver(UserName name, ObjectPath path, Findings findings) {
    return Documents.unlessDamaged(() -> users.read(name), damage -> {})
        .filter(user -> user.secondFactorId() == null)
        .map(user -> findings.deletion(path, "The second factor of " + name + " is not in use"));
  }

  private boolean isLost(User user) {
    return Documents.unlessDamaged(() -> store.idOf(user.name()), damage -> {})
        .filter(id -> id.equals(user.secondFactorId()))
        .isEmpty();
  }
}
