package dev.gatehouse.internal.wiring;

import dev.gatehouse.internal.accounts.AccountChecks;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.SecondaryLogins;
import dev.gatehouse.internal.accounts.StorageAccounts;
import dev.gatehouse.internal.accounts.SuspensionAdmin;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.UserWriter;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.UuidChecks;
import dev.gatehouse.internal.accounts.UuidIndex;
import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.accounts.group.GroupChecks;
import dev.gatehouse.internal.accounts.group.GroupListener;
import dev.gatehouse.internal.accounts.password.DirectoryPasswords;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.accounts.provider.ExternalUsers;
import dev.gatehouse.internal.accounts.provider.ProviderAdmin;
import dev.gatehouse.internal.accounts.provider.ProviderListener;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.accounts.secondfactor.CodeVerifier;
import dev.gatehouse.internal.accounts.secondfactor.SecondFactorStore;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.BucketGrants;
import dev.gatehouse.internal.authz.RoleGrants;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.authz.bucket.BucketPolicies;
import dev.gatehouse.internal.authz.bucket.BucketStore;
import dev.gatehouse.internal.authz.bucket.Principals;
import dev.gatehouse.internal.authz.role.Policies;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.apppassword.AppPasswordStore;
import dev.gatehouse.internal.credential.cloud.CloudCredentials;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.credential.totp.SecondFactors;
import dev.gatehouse.internal.credential.usage.UseTrackers;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.throttle.LoginThrottle;
import dev.gatehouse.store.ObjectStore;
import java.time.Clock;

/** Builds the store's documents, the accounts and users in them, and the rules for access. */
public final class AccountWiring {
  private final Components parts;
  private final Config config;
  private final Clock clock;

  public AccountWiring(Components parts) {
    this.parts = parts;
    this.config = parts.get(Config.class);
    this.clock = parts.get(Clock.class);
  }

  public void addAll(ObjectStore store, PasswordHasher hasher) {
    addPersistence(store);
    addAccounts(hasher);
    addAuthorization();
  }

  private void addPersistence(ObjectStore store) {
    Documents documents = parts.add(new Documents(store, config.resellerPrefix()));
    // First, since a damaged lease would block every other repair in its account.
    parts.add(new Leases(documents, config.duration(Setting.NODE_TIMEOUT), clock));
    parts.add(new KeyRing(documents, config));
    CacheFreshness freshness =
        parts.add(new CacheFreshness(clock, config.duration(Setting.MAX_STALE)));
    Journal journal = parts.add(new Journal(documents, freshness, clock));
    StoreFormat format =
        parts.add(new StoreFormat(documents, journal, parts.all(ContainerOwner.class)));
    format.requireKnown();
  }

  private void addAccounts(PasswordHasher hasher) {
    Documents documents = parts.get(Documents.class);
    Leases leases = parts.get(Leases.class);
    KeyRing ring = parts.get(KeyRing.class);
    Journal journal = parts.get(Journal.class);
    StoreFormat format = parts.get(StoreFormat.class);
    Iterable<UserListener> listeners = parts.all(UserListener.class);
    AccountIds ids = parts.add(new AccountIds(documents));
    UuidIndex uuids = parts.add(new UuidIndex(documents, config.resellerPrefix()));
    LoginThrottle throttle = parts.add(new LoginThrottle(config, clock, journal::isInTouch));
    AppPasswordStore appPasswords = parts.add(new AppPasswordStore(documents, journal));
    SecondaryLogins secondaries = new SecondaryLogins(appPasswords, ids, journal, clock);
    UseTrackers trackers = parts.add(new UseTrackers(appPasswords, clock));
    Users users = parts.add(new Users(config, documents, ids, journal, hasher, secondaries, clock));
    UserWriter writer = new UserWriter(documents, users, ids, uuids, leases, journal, listeners);
    SecondFactorStore factors = new SecondFactorStore(documents, ring);
    CodeVerifier codes = parts.add(new CodeVerifier(factors, leases, clock));
    parts.add(new SecondFactors(factors, users, writer, leases, format, clock));
    parts.add(
        new PasswordVerifier(
            users,
            journal,
            hasher,
            () -> parts.find(DirectoryPasswords.class).orElse(DirectoryPasswords.MISSING),
            secondaries,
            throttle,
            codes,
            trackers::noteLogin));
    UserAdmin userAdmin = parts.add(new UserAdmin(documents, users, writer, ids, hasher));
    parts.add(new SuspensionAdmin(users, userAdmin, writer, ids, leases, format, clock));
    StorageAccounts storage =
        StorageAccounts.of(
            config, documents.store(), () -> parts.get(Tokens.class).mintForSuperAdmin());
    Accounts accounts =
        parts.add(new Accounts(config, documents, ids, uuids, storage, listeners, leases, journal));
    parts.add(new AccountChecks(config.resellerPrefix(), documents, accounts, ids, users, uuids));

    parts.add(hasher.policy());

    AccountGroups groups =
        parts.add(
            new AccountGroups(
                documents, users, writer, ids, leases, format, parts.all(GroupListener.class)));

    // Before the roles, so that a failure to rewrite one leaves no deleted user's secrets behind.
    parts.add(new CloudCredentials(documents, ring, users, ids, leases, journal));
    Providers providers = parts.add(new Providers(documents, ring, ids, journal));
    parts.add(new ExternalUsers(providers, users, writer, userAdmin, groups, uuids, clock));
    parts.add(new ProviderAdmin(providers, ids, leases, format, parts.all(ProviderListener.class)));
    parts.add(new GroupChecks(documents, users, ids, format));
  }

  private void addAuthorization() {
    Documents documents = parts.get(Documents.class);
    Leases leases = parts.get(Leases.class);
    Journal journal = parts.get(Journal.class);
    StoreFormat format = parts.get(StoreFormat.class);
    AccountIds ids = parts.get(AccountIds.class);
    UuidIndex uuids = parts.get(UuidIndex.class);
    Users users = parts.get(Users.class);
    Roles roles =
        parts.add(
            new Roles(
                documents,
                users,
                parts.get(AccountGroups.class),
                parts.get(Providers.class),
                ids,
                uuids,
                leases,
                journal,
                format));
    parts.add(new Policies(roles, ids, leases, format));
    parts.add(new UuidChecks(documents, uuids, ids, users, roles::uuidOf));

    BucketNames bucketNames =
        parts.add(
            new BucketNames(config, documents, parts.get(Accounts.class), ids, leases, journal));
    BucketPolicies bucketPolicies =
        parts.add(
            new BucketPolicies(
                documents, new Principals(ids, users, roles), leases, journal, format));
    BucketGrants bucketGrants = null;
    if (config.isSet(Setting.BUCKET_NAMES)) {
      parts.add(new BucketStore(bucketNames, bucketPolicies));
      bucketGrants = new BucketGrants(bucketPolicies, roles, clock);
    }
    parts.add(
        new Authorizer(
            config, parts.get(Proxies.class), new RoleGrants(roles, clock), bucketGrants));
  }
}
