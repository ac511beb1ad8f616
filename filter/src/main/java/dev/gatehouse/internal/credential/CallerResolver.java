package dev.gatehouse.internal.credential;

import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.credential.usage.UseTrackers;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import java.util.Optional;

/** Resolves users to callers, for the credentials that have no object of their own in the store. */
public record CallerResolver(Users users, SigningKeys keys, UseTrackers uses, String authAccount) {

  /**
   * Returns as much of the caller as a JWT or a macaroon may stand for. Those are shown to others,
   * and an owner of the auth account could write itself any user.
   */
  public Caller shareable(Caller caller) {
    return caller.withoutGroup(authAccount);
  }

  /** Returns the caller if its user is still as it was when the binding was made. */
  public Optional<Stamped<Caller>> bound(
      UserName name, String accountId, String credentialId, String binding) {
    return bound(new LoginName(name, null), accountId, credentialId, binding);
  }

  /**
   * The same for a credential that a secondary password may have obtained, and must not outlive.
   */
  public Optional<Stamped<Caller>> bound(
      LoginName name, String accountId, String credentialId, String binding) {
    return lookUp(name, accountId, credentialId, binding)
        .map(user -> callerOf(users.admit(user), accountId));
  }

  /** The same for a credential that a key obtained, and that no second factor guards. */
  public Optional<Stamped<Caller>> boundByKey(
      UserName name, String accountId, String credentialId, String binding) {
    return lookUp(new LoginName(name, null), accountId, credentialId, binding)
        .map(user -> callerOf(users.unlessSuspended(user), accountId));
  }

  private Optional<Stamped<User>> lookUp(
      LoginName name, String accountId, String credentialId, String binding) {
    SigningKeys.KeySet set = keys.get().value();
    return users.lookUp(
        name, user -> Secrets.equal(binding, set.binding(user, accountId, credentialId)));
  }

  private Stamped<Caller> callerOf(Stamped<User> user, String accountId) {
    uses.activityOf(user.value()).noteUse();
    return user.map(found -> shareable(Caller.of(found, accountId)));
  }
}
