package dev.gatehouse.internal.credential.invitation;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.credential.invitation.Invitation.Inviter;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.store.ObjectPath;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * Makes and accepts invitations. A user has at most one stored, so a newer one ends the older.
 * Nothing is cached: a link is used once, and must then be dead on every node.
 */
public record Invitations(
    Documents documents,
    Users users,
    UserAdmin userAdmin,
    AccountIds ids,
    Leases leases,
    Clock clock)
    implements UserListener, ContainerOwner {
  public static final Duration DEFAULT_LIFETIME = Duration.ofDays(7);
  public static final Duration MAX_LIFETIME = Duration.ofDays(30);
  private static final Container INVITATIONS = new Container(".invitations");

  /** An invitation that works, with the token of its link. */
  public record Link(UserName user, String token, Instant expires) {
    /** Leaves out the token. */
    @Override
    public String toString() {
      return user.toString();
    }
  }

  /** The user's password, if it has one, works until the link is used. */
  public Link create(Actor actor, UserName name, Duration lifetime) {
    AdminRights.requireMayAddCredential(actor, name, "Inviting yourself");
    // Read before the lease rechecks the actor, so that a token that is being revoked cannot bind
    // a link to the next generation.
    Optional<User> maker = users.read(actor.name());
    return leases.call(
        actor,
        name.account(),
        () -> {
          User user = users.manageable(actor, name);
          AdminRights.requireMayReplacePasswordOf(actor, user);
          AdminRights.requireMayHavePassword(user);
          InvitationToken token = InvitationToken.random(name);
          Invitation invitation =
              new Invitation(
                  token.digest(),
                  user.uuid(ids.require(name.account())),
                  user.binding(token.digest()),
                  clock.instant().plus(lifetime).truncatedTo(ChronoUnit.SECONDS),
                  actor.equals(Actor.APPLICATION)
                      ? Inviter.APPLICATION
                      : inviterOf(actor, maker.orElseThrow(Users::noSuchUser), token));
          documents.write(pathOf(name), invitation.toJson());
          return new Link(name, token.text(), invitation.expires());
        });
  }

  /**
   * The super admin's key is not in the store. Its binding is salted with the link's secret, which
   * is not there either, so that whoever reads the store cannot test guesses of the key.
   */
  private Inviter inviterOf(Actor actor, User maker, InvitationToken token) {
    UserName name = actor.name();
    return name.equals(UserName.SUPER_ADMIN)
        ? new Inviter(name, null, actor.adminLevel(), maker.binding(token.text()))
        : new Inviter(
            name,
            maker.uuid(ids.require(name.account())),
            actor.adminLevel(),
            maker.binding(token.digest()));
  }

  /**
   * Returns whether the user has a link that has not expired or ended. Without the link's secret,
   * this cannot tell that a new super admin key has ended it.
   */
  public boolean isPending(UserName name) {
    return Documents.unlessDamaged(() -> read(name))
        .filter(invitation -> !isExpired(invitation) && isCurrent(invitation, name))
        .isPresent();
  }

  /** Refuses a token that could not be accepted, and does not use it up. */
  public Link inspect(String text) {
    InvitationToken token = parse(text);
    return new Link(token.user(), text, verify(token).expires());
  }

  /**
   * Sets the password in the name of whoever made the link, who could have chosen it too. The link
   * is verified again under the lease, so only one of two racing requests passes.
   *
   * @return the stored form of the password
   */
  public String accept(Link link, String password) {
    InvitationToken token = parse(link.token());
    Inviter inviter = verify(token).inviter();
    Actor actor =
        new Actor(inviter.name(), inviter.adminLevel(), Actor.Proof.PASSWORD, () -> verify(token));
    return userAdmin.setChosenPassword(actor, token.user(), password);
  }

  private static InvitationToken parse(String text) {
    return InvitationToken.parse(text)
        .orElseThrow(() -> Refusal.notFound("This link is incomplete. Copy all of it"));
  }

  /** Only someone who has the secret learns more than that the link is unknown. */
  private Invitation verify(InvitationToken token) {
    UserName name = token.user();
    Invitation invitation =
        LookupLimit.run(
                () -> read(name).filter(stored -> Secrets.equal(token.digest(), stored.digest())))
            .orElseThrow(
                () -> Refusal.notFound("This link is unknown, or a newer one has replaced it"));
    if (!isCurrent(invitation, name) || isFromFormerSuperAdmin(invitation.inviter(), token)) {
      throw new Refusal(410, "This link has been used, or a change by an admin has ended it");
    }
    if (isExpired(invitation)) {
      throw new Refusal(410, "This link has expired");
    }
    refuseIfSuspended(name, "This user is suspended. Ask your admin");
    // Or a suspended admin could get back in with a link that it kept.
    refuseIfSuspended(
        invitation.inviter().name(),
        "The admin who made this link is suspended. Ask another for a new one");
    if (users.read(invitation.inviter().name()).filter(this::lacksSecondFactor).isPresent()) {
      throw Refusal.forbidden(
          "The admin who made this link has no second factor. Ask for a new one");
    }
    return invitation;
  }

  private void refuseIfSuspended(UserName name, String reason) {
    try {
      users.read(name).ifPresent(users::refuseIfSuspended);
    } catch (Suspended suspended) {
      throw Refusal.forbidden(reason);
    }
  }

  private boolean lacksSecondFactor(User user) {
    return users.statuses().requirementOf(user.name().account()).keepsOut(user);
  }

  private boolean isExpired(Invitation invitation) {
    return !clock.instant().isBefore(invitation.expires());
  }

  private boolean isCurrent(Invitation invitation, UserName name) {
    return ids.find(name.account())
            .flatMap(id -> users.read(name).filter(user -> invitation.isFor(user, id)))
            .isPresent()
        && (!invitation.inviter().isUser() || isInviterUnchanged(invitation));
  }

  /** A link ends with its inviter's tokens, or a thief could outlast them with one that it made. */
  private boolean isInviterUnchanged(Invitation invitation) {
    UserName name = invitation.inviter().name();
    return ids.find(name.account())
        .flatMap(id -> users.read(name).filter(user -> invitation.isFrom(user, id)))
        .isPresent();
  }

  private boolean isFromFormerSuperAdmin(Inviter inviter, InvitationToken token) {
    return inviter.isSuperAdmin()
        && users
            .read(inviter.name())
            .filter(now -> Secrets.equal(now.binding(token.text()), inviter.binding()))
            .isEmpty();
  }

  @Override
  public void beforeDelete(UserName name) {
    documents.store().delete(pathOf(name));
  }

  @Override
  public void clearAccount(String account) {
    documents.ownersIn(INVITATIONS, account).forEach(this::beforeDelete);
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(
        INVITATIONS,
        path -> {
          if (users.hasOwner(path)) {
            findings.deleteIfDamaged(path, () -> documents.read(path, Invitation::parse));
          } else {
            findings.delete(path, "The invitation " + path.name() + " belongs to no user");
          }
        });
  }

  private Optional<Invitation> read(UserName name) {
    return documents.read(pathOf(name), Invitation::parse);
  }

  private ObjectPath pathOf(UserName name) {
    return documents.object(INVITATIONS, name.account(), name.user());
  }
}
