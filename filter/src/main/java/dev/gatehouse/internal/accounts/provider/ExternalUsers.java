package dev.gatehouse.internal.accounts.provider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.UserWriter;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.UuidIndex;
import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.ExternalIdentity;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.store.Page;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/**
 * Makes and updates the users that identity providers vouch for. Such a user's uuid comes from its
 * account, issuer and subject, so the index of uuids finds it whatever its name.
 */
public record ExternalUsers(
    Providers providers,
    Users users,
    UserWriter writer,
    UserAdmin admin,
    AccountGroups groups,
    UuidIndex uuids,
    Clock clock)
    implements ProviderListener {

  /** Returns the user as the claims make it, or throws a {@link Refusal}. */
  public User signIn(Provider provider, Person person, RequestTrace trace) {
    return writer
        .leases()
        .call(Actor.OPERATOR, provider.account(), () -> update(provider, person, trace));
  }

  private User update(Provider provider, Person person, RequestTrace trace) {
    String account = provider.account();
    if (!providers.read(account, provider.name()).equals(Optional.of(provider))) {
      throw Refusal.conflict("The identity provider was changed meanwhile; sign in again");
    }
    ExternalIdentity identity =
        new ExternalIdentity(
            provider.name(),
            provider.issuer(),
            person.subject(),
            person.groups(),
            clock.instant().plus(signInOf(provider).credentialLife()));
    UUID uuid = uuidOf(provider, person);
    UserName name =
        nameOf(uuid, account, identity).orElseGet(() -> new UserName(account, person.newName()));
    trace.setClaimedUser(name.toString());
    Optional<User> old = users.read(name);
    old.ifPresent(user -> checkIsTheirs(user, identity));
    refuseIfSuspended(account, old);
    // Rights are taken first and given last, so that a crash leaves too few.
    old.ifPresent(user -> leaveGroups(user, signInOf(provider), person));
    writer.rewrite(
        Actor.OPERATOR,
        name,
        false,
        now -> revised(now, name, person.level()).withUuid(uuid).withExternalIdentity(identity));
    if (!old.map(User::accountGroups).orElse(List.of()).containsAll(person.groups())) {
      groups.addMember(Actor.OPERATOR, name, person.groups());
    }
    trace.addDetail("created", old.isEmpty() ? "true" : null);
    trace.addDetail("rank", person.level().name().toLowerCase(Locale.ROOT));
    trace.addDetail("groups", String.join(",", person.groups()));
    return users.read(name).orElseThrow(Users::noSuchUser);
  }

  private Optional<UserName> nameOf(UUID uuid, String account, ExternalIdentity identity) {
    return uuids
        .read(uuid)
        .map(entity -> new UserName(account, entity.name()))
        .filter(name -> users.read(name).filter(user -> is(user, identity)).isPresent());
  }

  private static boolean is(User user, ExternalIdentity identity) {
    ExternalIdentity own = user.externalIdentity();
    return own != null && own.isSamePersonAs(identity);
  }

  private static void checkIsTheirs(User user, ExternalIdentity identity) {
    if (!is(user, identity)) {
      throw Refusal.conflict(
          "The name " + user + " belongs to another user; ask an admin of the account");
    }
    // Only an edit of the store can have raised it, or given it a second factor.
    AdminRights.requireFitForProvider(user);
    if (user.needsCode()) {
      throw Refusal.forbidden(
          "This user has a second factor, which single sign-on cannot ask for; an admin must run reset-second-factor");
    }
  }

  private void refuseIfSuspended(String account, Optional<User> user) {
    Suspension.longest(user.flatMap(User::suspension), users.suspensionOf(account))
        .filter(suspension -> suspension.holdsAt(clock.instant()))
        .ifPresent(
            suspension -> {
              throw Refusal.unauthorized(suspension.reason());
            });
  }

  /** A group that the provider once gave is taken back even if it is no longer listed. */
  private void leaveGroups(User user, SignInSettings settings, Person person) {
    List<String> given = requireNonNull(user.externalIdentity()).groups();
    user.accountGroups().stream()
        .filter(group -> given.contains(group) || settings.groups().containsValue(group))
        .filter(group -> !person.groups().contains(group))
        .forEach(group -> groups.removeMember(Actor.OPERATOR, user.name(), group));
  }

  private static User revised(Optional<User> old, UserName name, AdminLevel level) {
    List<String> groups = User.groupsFor(name, level, List.of());
    return old.map(user -> user.adminLevel() == level ? user : user.next(user.auth(), groups))
        .orElseGet(() -> User.first(name, PasswordHasher.unset(), groups));
  }

  @Override
  public void beforeProviderEnds(String account, String provider) {
    beforeSignInEnds(account, provider);
  }

  /** Makes the provider's users lapse. It reads every user of the account. */
  @Override
  public void beforeSignInEnds(String account, String provider) {
    admin
        .names(Actor.OPERATOR, account, Page.first(Page.MAX_LIMIT))
        .map(name -> new UserName(account, name))
        .flatMap(name -> Documents.unlessDamaged(() -> users.read(name)).stream())
        .forEach(user -> lapse(user, provider));
  }

  private void lapse(User user, String provider) {
    ExternalIdentity identity = user.externalIdentity();
    if (identity != null && identity.provider().equals(provider)) {
      User lapsed = user.next(user.auth(), user.groups()).withExternalIdentity(identity.lapsed());
      writer.rewrite(Actor.OPERATOR, user.name(), false, same -> lapsed);
    }
  }

  private static SignInSettings signInOf(Provider provider) {
    return requireNonNull(provider.settings().signIn());
  }

  /** Version 8 of RFC 9562. The JDK's name-based kind uses MD5, whose collisions can be made. */
  private static UUID uuidOf(Provider provider, Person person) {
    String name = String.join("\0", provider.accountId(), provider.issuer(), person.subject());
    ByteBuffer digest = ByteBuffer.wrap(Secrets.digest("SHA-256").digest(name.getBytes(UTF_8)));
    return new UUID(
        (digest.getLong() & ~0xF000L) | 0x8000L, (digest.getLong() >>> 2) | Long.MIN_VALUE);
  }
}
