package dev.gatehouse.internal.credential.keystone;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.Entity;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.UuidIndex;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.util.HexFormat;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Keystone's ids, none of which is stored. A project's is its account's without the reseller
 * prefix, which Swift puts back. A user's is its uuid. An application credential's is its user's
 * and then its app password's, since a login may bring nothing else.
 */
public final class KeystoneIds {
  private static final int USER_ID_LENGTH = 32;
  private static final Pattern USER_ID = Pattern.compile("[0-9a-f]{" + USER_ID_LENGTH + "}");

  private final String resellerPrefix;
  private final AccountIds accounts;
  private final UuidIndex uuids;
  private final Users users;
  private final Journal journal;
  private final TrustedCache<String, String> accountsById;
  private final TrustedCache<UUID, UserName> usersByUuid;

  public KeystoneIds(
      Config config, AccountIds accounts, UuidIndex uuids, Users users, Journal journal) {
    this.resellerPrefix = config.resellerPrefix();
    this.accounts = accounts;
    this.uuids = uuids;
    this.users = users;
    this.journal = journal;
    this.accountsById = journal.newCache();
    this.usersByUuid = journal.newCache();
  }

  /** Refuses an account whose id lacks the prefix, since Swift would take it for another. */
  public String projectOf(Caller caller) {
    return caller
        .accountId()
        .filter(id -> id.startsWith(resellerPrefix))
        .map(id -> id.substring(resellerPrefix.length()))
        .orElseThrow(
            () ->
                Refusal.forbidden(
                    "The account is no project, because its id does not start with "
                        + resellerPrefix));
  }

  public static String userOf(Caller caller) {
    return requireNonNull(caller.uuid()).toString().replace("-", "");
  }

  public static String credentialOf(Caller owner, String appPasswordId) {
    return userOf(owner) + appPasswordId;
  }

  /** Returns the part of an application credential's id that is its user's. */
  static String ownerIn(String credentialId) {
    return credentialId.substring(0, Math.min(USER_ID_LENGTH, credentialId.length()));
  }

  /** Makes sure that the caller's id leads back to it. Swauth's users are in no index at first. */
  public void handOut(Caller caller) {
    UUID uuid = requireNonNull(caller.uuid());
    if (UuidIndex.isDerived(uuid)
        && caller.adminLevel() != AdminLevel.SUPER_ADMIN
        && usersByUuid.get(uuid, this::loadUser).isEmpty()) {
      uuids.ensure(uuid, Entity.ofUser(caller.userName()));
    }
  }

  /** The answer is a hint, to be checked against whoever then logs in. */
  Optional<String> findAccount(String projectId) {
    String id = resellerPrefix + projectId;
    return Names.isAddressable(id)
        ? LookupLimit.get(accountsById, id, this::loadAccount)
        : Optional.empty();
  }

  /** Like {@link #findAccount}. */
  Optional<UserName> findUser(String userId) {
    if (!USER_ID.matcher(userId).matches()) {
      return Optional.empty();
    }
    UUID uuid =
        new UUID(
            HexFormat.fromHexDigitsToLong(userId, 0, USER_ID_LENGTH / 2),
            HexFormat.fromHexDigitsToLong(userId, USER_ID_LENGTH / 2, USER_ID_LENGTH));
    return LookupLimit.get(usersByUuid, uuid, this::loadUser);
  }

  private Optional<Stamped<String>> loadAccount(String id) {
    return accounts
        .claimant(id)
        .map(account -> new Stamped<>(account, journal.stamp(Accounts.tagOf(account))));
  }

  private Optional<Stamped<UserName>> loadUser(UUID uuid) {
    return uuids
        .read(uuid)
        .flatMap(entity -> users.findOwner(new UserName(entity.account(), entity.name()), uuid))
        .map(found -> found.map(owner -> owner.user().name()));
  }
}
