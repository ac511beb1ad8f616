package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.crypto.Secrets;
import java.util.Optional;

/** Turns users into callers, for the credentials that have no object of their own in the store. */
public final class Callers {
  private final Users users;
  private final AccountIds ids;
  private final SigningKeys keys;
  private final String authAccount;

  Callers(Users users, AccountIds ids, SigningKeys keys, String authAccount) {
    this.users = users;
    this.ids = ids;
    this.keys = keys;
    this.authAccount = authAccount;
  }

  /** Returns nothing if the user's account does not exist. */
  public Optional<Caller> of(User user) {
    return ids.ofUser(user.name()).map(accountId -> Caller.of(user, accountId));
  }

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
    SigningKeys.KeySet set = keys.get().value();
    return users
        .find(name, user -> Secrets.equal(binding, set.binding(user, accountId, credentialId)))
        .map(user -> new Stamped<>(shareable(Caller.of(user.value(), accountId)), user.stamp()));
  }
}
