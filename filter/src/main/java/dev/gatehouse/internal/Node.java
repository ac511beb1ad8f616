package dev.gatehouse.internal;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.KeyType;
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
import dev.gatehouse.internal.accounts.password.PasswordPolicy;
import dev.gatehouse.internal.accounts.provider.ExternalUsers;
import dev.gatehouse.internal.accounts.provider.ProviderAdmin;
import dev.gatehouse.internal.accounts.provider.ProviderListener;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.accounts.secondfactor.CodeVerifier;
import dev.gatehouse.internal.accounts.secondfactor.SecondFactorStore;
import dev.gatehouse.internal.activity.ActivityRecorder;
import dev.gatehouse.internal.activity.ActivitySearch;
import dev.gatehouse.internal.activity.ActivityStore;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.BucketGrants;
import dev.gatehouse.internal.authz.RoleGrants;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.authz.bucket.BucketPolicies;
import dev.gatehouse.internal.authz.bucket.BucketStore;
import dev.gatehouse.internal.authz.bucket.ContainerCors;
import dev.gatehouse.internal.authz.bucket.Principals;
import dev.gatehouse.internal.authz.role.Policies;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.credential.CallerResolver;
import dev.gatehouse.internal.credential.SigningKeys;
import dev.gatehouse.internal.credential.apppassword.AppPasswordStore;
import dev.gatehouse.internal.credential.apppassword.AppPasswords;
import dev.gatehouse.internal.credential.basic.BasicAuthenticator;
import dev.gatehouse.internal.credential.browser.BrowserAuthenticator;
import dev.gatehouse.internal.credential.browser.BrowserSessionStore;
import dev.gatehouse.internal.credential.browser.BrowserSessions;
import dev.gatehouse.internal.credential.browser.InvitationPage;
import dev.gatehouse.internal.credential.browser.PasswordSignIn;
import dev.gatehouse.internal.credential.browser.SecondStep;
import dev.gatehouse.internal.credential.browser.SecondStepPages;
import dev.gatehouse.internal.credential.browser.ServletSignIn;
import dev.gatehouse.internal.credential.browser.SignInAddresses;
import dev.gatehouse.internal.credential.browser.SignInRoutes;
import dev.gatehouse.internal.credential.browser.StepTickets;
import dev.gatehouse.internal.credential.cloud.CloudCredentials;
import dev.gatehouse.internal.credential.invitation.Invitations;
import dev.gatehouse.internal.credential.jwt.JwtRoutes;
import dev.gatehouse.internal.credential.jwt.JwtSessions;
import dev.gatehouse.internal.credential.jwt.Jwts;
import dev.gatehouse.internal.credential.jwt.OAuthRoutes;
import dev.gatehouse.internal.credential.jwt.RevokedSessions;
import dev.gatehouse.internal.credential.keystone.KeystoneIds;
import dev.gatehouse.internal.credential.keystone.KeystoneLogins;
import dev.gatehouse.internal.credential.keystone.KeystoneRouter;
import dev.gatehouse.internal.credential.keystone.KeystoneRoutes;
import dev.gatehouse.internal.credential.keystone.TokenBodies;
import dev.gatehouse.internal.credential.locator.SignedLocators;
import dev.gatehouse.internal.credential.macaroon.KeyOnlyVerifier;
import dev.gatehouse.internal.credential.macaroon.MacaroonAuthenticator;
import dev.gatehouse.internal.credential.macaroon.Macaroons;
import dev.gatehouse.internal.credential.s3.S3Authenticator;
import dev.gatehouse.internal.credential.s3.SignatureVerifier;
import dev.gatehouse.internal.credential.s3.keys.AccessKeys;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.s3.keys.TemporaryKeys;
import dev.gatehouse.internal.credential.s3.keys.WorkloadOwners;
import dev.gatehouse.internal.credential.s3.sts.StsRoute;
import dev.gatehouse.internal.credential.s3.sts.WebIdentities;
import dev.gatehouse.internal.credential.session.SessionKind;
import dev.gatehouse.internal.credential.session.SessionStore;
import dev.gatehouse.internal.credential.session.Sessions;
import dev.gatehouse.internal.credential.ssh.SshAuthenticator;
import dev.gatehouse.internal.credential.ssh.SshKeys;
import dev.gatehouse.internal.credential.tempurl.FormPosts;
import dev.gatehouse.internal.credential.tempurl.KeyVerifier;
import dev.gatehouse.internal.credential.tempurl.StorageKeyAdmin;
import dev.gatehouse.internal.credential.tempurl.StorageKeyChecks;
import dev.gatehouse.internal.credential.tempurl.StorageKeyStore;
import dev.gatehouse.internal.credential.tempurl.TempUrlAuthenticator;
import dev.gatehouse.internal.credential.token.LoginRoutes;
import dev.gatehouse.internal.credential.token.Logins;
import dev.gatehouse.internal.credential.token.RemoteTokens;
import dev.gatehouse.internal.credential.token.TokenAuthenticator;
import dev.gatehouse.internal.credential.token.TokenCleanup;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.credential.totp.QrEncoder;
import dev.gatehouse.internal.credential.totp.SecondFactors;
import dev.gatehouse.internal.credential.usage.LastUses;
import dev.gatehouse.internal.credential.usage.UseTrackers;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.javaapi.AccountCalls;
import dev.gatehouse.internal.javaapi.CallAudit;
import dev.gatehouse.internal.javaapi.JavaApi;
import dev.gatehouse.internal.javaapi.SessionCalls;
import dev.gatehouse.internal.javaapi.UserCalls;
import dev.gatehouse.internal.maintenance.Checkup;
import dev.gatehouse.internal.maintenance.Import;
import dev.gatehouse.internal.maintenance.TempauthImport;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.internal.monitor.MonitorRoutes;
import dev.gatehouse.internal.persistence.BackgroundJobs;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.pipeline.ForwardAuth;
import dev.gatehouse.internal.pipeline.Issuers;
import dev.gatehouse.internal.pipeline.Pipeline;
import dev.gatehouse.internal.pipeline.RequestAuthenticator;
import dev.gatehouse.internal.pipeline.RequestAuthorizer;
import dev.gatehouse.internal.pipeline.cors.Cors;
import dev.gatehouse.internal.pipeline.cors.StorageCors;
import dev.gatehouse.internal.text.JacksonVersion;
import dev.gatehouse.internal.throttle.LoginThrottle;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.store.ObjectStore;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the components from the settings, and is the only class that knows them all. A component
 * takes part in whatever it implements, in the order in which it was added: {@link Authenticator},
 * {@link Routes}, {@link UserListener}, {@link SessionKind} and {@link ContainerOwner}.
 */
public final class Node implements AutoCloseable {
  private final List<Object> components = new CopyOnWriteArrayList<>();
  private final List<Runnable> closers = new ArrayList<>();
  private final Config config;
  private final Clock clock;

  private Node(Config config, Clock clock) {
    JacksonVersion.check();
    this.config = add(config);
    this.clock = add(clock);
    add(new Proxies(config));
  }

  /**
   * Starts a node that serves requests, and prepares its store if that is new.
   *
   * @param store the application's, or null to open the one that the settings name
   * @throws IllegalArgumentException if the store and the settings cannot work together
   */
  public static Node start(
      Config config, @Nullable ObjectStore store, List<KeyType> keyTypes, Clock clock) {
    Node node = new Node(config, clock);
    try {
      Monitor monitor = node.add(new Monitor(config, clock));
      node.closers.add(monitor::close);
      if (config.isSet(Setting.SWAUTH_REMOTE) || (store == null && !config.hasStore())) {
        node.serveWithoutStore(monitor);
      } else {
        node.serve(store, new PasswordHasher(config, keyTypes), monitor);
      }
      return node;
    } catch (RuntimeException e) {
      node.close();
      throw e;
    }
  }

  /** Builds a node for the offline tools. That writes nothing, and needs no {@code secret_key}. */
  public static Node attach(Config config, ObjectStore store, Clock clock) {
    Node node = new Node(config, clock);
    node.addComponents(store, new PasswordHasher(config, List.of()));
    return node;
  }

  private void addComponents(ObjectStore store, PasswordHasher hasher) {
    String prefix = config.resellerPrefix();
    Documents documents = add(new Documents(store, prefix));
    // First, since a damaged lease would block every other repair in its account.
    Leases leases = add(new Leases(documents, config.duration(Setting.NODE_TIMEOUT), clock));
    KeyRing ring = add(new KeyRing(documents, config));
    CacheFreshness freshness = add(new CacheFreshness(clock, config.duration(Setting.MAX_STALE)));
    Journal journal = add(new Journal(documents, freshness, clock));
    StoreFormat format = add(new StoreFormat(documents, journal, all(ContainerOwner.class)));
    format.requireKnown();

    Iterable<UserListener> listeners = all(UserListener.class);
    AccountIds ids = add(new AccountIds(documents));
    UuidIndex uuids = add(new UuidIndex(documents, prefix));
    LoginThrottle throttle = new LoginThrottle(config, clock, journal::isInTouch);
    AppPasswordStore appPasswords = new AppPasswordStore(documents, journal);
    SecondaryLogins secondaries = new SecondaryLogins(appPasswords, ids, journal, clock);
    UseTrackers trackers = new UseTrackers(appPasswords, clock);
    Users users = add(new Users(config, documents, ids, journal, hasher, secondaries, clock));
    UserWriter writer = new UserWriter(documents, users, ids, uuids, leases, journal, listeners);
    SecondFactorStore factors = new SecondFactorStore(documents, ring);
    CodeVerifier codes = add(new CodeVerifier(factors, leases, clock));
    add(new SecondFactors(factors, users, writer, leases, format, clock));
    PasswordVerifier passwords =
        add(
            new PasswordVerifier(
                users,
                journal,
                hasher,
                this::directoryPasswords,
                secondaries,
                throttle,
                codes,
                trackers::noteLogin));
    UserAdmin userAdmin = add(new UserAdmin(documents, users, writer, ids, hasher));
    add(new SuspensionAdmin(users, userAdmin, writer, ids, leases, get(StoreFormat.class), clock));
    StorageAccounts storage =
        StorageAccounts.of(config, documents.store(), () -> get(Tokens.class).mintForSuperAdmin());
    Accounts accounts =
        add(new Accounts(config, documents, ids, uuids, storage, listeners, leases, journal));
    add(new AccountChecks(prefix, documents, accounts, ids, users, uuids));

    AccountGroups groups =
        add(
            new AccountGroups(
                documents, users, writer, ids, leases, format, all(GroupListener.class)));

    // Before the roles, so that a failure to rewrite one leaves no deleted user's secrets behind.
    add(new CloudCredentials(documents, ring, users, ids, leases, journal));
    Providers providers = add(new Providers(documents, ring, ids, journal));
    add(new ExternalUsers(providers, users, writer, userAdmin, groups, uuids, clock));
    add(new ProviderAdmin(providers, ids, leases, format, all(ProviderListener.class)));
    GroupChecks groupChecks = add(new GroupChecks(documents, users, ids, format));
    Roles roles = add(new Roles(documents, users, groups, providers, ids, uuids, leases, journal));
    add(new Policies(roles, ids, leases, format));
    add(new UuidChecks(documents, uuids, ids, users, roles::uuidOf));
    BucketNames bucketNames =
        add(new BucketNames(config, documents, accounts, ids, leases, journal));
    BucketPolicies bucketPolicies =
        add(
            new BucketPolicies(
                documents, new Principals(ids, users, roles), leases, journal, format));
    BucketGrants bucketGrants = null;
    if (config.isSet(Setting.BUCKET_NAMES)) {
      add(new BucketStore(bucketNames, bucketPolicies));
      bucketGrants = new BucketGrants(bucketPolicies, roles, clock);
    }
    Authorizer authorizer = add(new Authorizer(config, new RoleGrants(roles, clock), bucketGrants));

    LastUses lastUses = add(new LastUses(trackers, documents, users, ids, clock));
    SessionStore sessionStore = add(new SessionStore(documents, users, clock));
    Sessions sessions =
        add(new Sessions(sessionStore, all(SessionKind.class), users, leases, clock));

    // The credentials, in the order in which a request is searched for them.
    SigningKeys signingKeys = add(new SigningKeys(documents, ring, leases, journal, clock));
    CallerResolver callers =
        new CallerResolver(users, signingKeys, trackers, documents.authAccount());

    Tokens tokens = add(new Tokens(config, documents, users, journal, sessions, trackers, clock));
    Logins logins =
        add(new Logins(users, passwords, ids, tokens, documents, ring, freshness, clock));
    addStorageKeys();
    add(new TokenAuthenticator(config, tokens));
    if (config.flag(Setting.BASIC_AUTH)) {
      add(new BasicAuthenticator(users, passwords, journal, get(Proxies.class)));
    }
    add(new LoginRoutes(config, logins, tokens, accounts, clock));
    add(new TokenCleanup(config, documents, journal, clock));

    add(new AppPasswords(appPasswords, users, ids, roles, logins, lastUses, leases, format, clock));

    RevokedSessions revoked = add(new RevokedSessions(documents, journal, clock));
    JwtSessions jwtSessions = add(new JwtSessions(sessions, revoked));
    Jwts jwts = add(new Jwts(config, signingKeys, callers, jwtSessions, freshness, clock));
    add(new JwtRoutes(config, jwts, users, passwords));
    add(new OAuthRoutes(config, jwts, tokens, users, passwords));

    Macaroons macaroons = add(new Macaroons(config, signingKeys, callers, clock, freshness));
    add(new MacaroonAuthenticator(macaroons, authorizer, clock));

    add(
        new SshAuthenticator(
            add(new SshKeys(documents, users, ids, leases, journal, lastUses, clock)), clock));

    AccessKeys accessKeys =
        add(
            new AccessKeys(
                documents,
                users,
                ids,
                ring,
                leases,
                journal,
                get(StoreFormat.class),
                lastUses,
                clock));
    SignerLookup signers =
        add(new SignerLookup(config, accessKeys, users, throttle, freshness, trackers, clock));
    TemporaryKeys temporary =
        add(
            new TemporaryKeys(
                signers,
                signingKeys,
                callers,
                new WorkloadOwners(providers, users),
                freshness,
                clock));
    SignatureVerifier verifier = add(new SignatureVerifier(signers, temporary, roles, clock));
    S3Authenticator s3 = add(new S3Authenticator(config, verifier, bucketNames, clock));
    if (bucketGrants != null) {
      ContainerCors containers = new ContainerCors(config, documents, clock);
      add(new StorageCors(config, authorizer, s3, bucketPolicies, containers));
    }
    add(new StsRoute(temporary, roles, format, clock, verifier, () -> find(WebIdentities.class)));

    BrowserSessionStore browsers = add(new BrowserSessionStore(documents, users, journal, clock));
    add(new BrowserSessions(config, browsers, callers, sessions, clock));
    add(hasher.policy());
    add(new Invitations(documents, users, userAdmin, ids, leases, clock));
    add(new SignedLocators(config, signingKeys, clock));

    ActivityStore activity = new ActivityStore(documents);
    ActivityRecorder recorder = add(new ActivityRecorder(config, activity, ids, users, clock));
    add(new ActivitySearch(activity, recorder, ids, users));

    add(new Checkup(documents, leases, all(ContainerOwner.class)));
    add(
        new Import(
            documents,
            format,
            ids,
            journal,
            ring,
            new Checkup(documents, leases, List.of(groupChecks)),
            new TempauthImport(prefix, format, accounts, ids, users, userAdmin)));
  }

  /** Before every other credential, since a wrong URL is refused even beside a good token. */
  private void addStorageKeys() {
    Documents documents = get(Documents.class);
    KeyRing ring = get(KeyRing.class);
    AccountIds ids = get(AccountIds.class);
    StoreFormat format = get(StoreFormat.class);
    StorageKeyStore keys = add(new StorageKeyStore(documents, ring, ids, get(Journal.class)));
    add(new StorageKeyAdmin(keys, get(Leases.class), format));
    add(new StorageKeyChecks(config, keys, documents, ring, ids, format));
    KeyVerifier verifier = add(new KeyVerifier(keys, get(Users.class), get(Authorizer.class)));
    add(new TempUrlAuthenticator(verifier, get(Proxies.class), clock));
  }

  private DirectoryPasswords directoryPasswords() {
    return find(DirectoryPasswords.class).orElse(DirectoryPasswords.MISSING);
  }

  private void serve(@Nullable ObjectStore given, PasswordHasher hasher, Monitor monitor) {
    ObjectStore store = given == null ? config.openStore() : given;
    if (given == null) {
      closers.add(store::close);
    }
    addComponents(monitor.timed(store), hasher);
    get(StoreFormat.class).prepareIfNew();
    get(KeyRing.class).unlock();
    get(BucketNames.class).start(config, get(StoreFormat.class));

    Router router = add(new Router(config, clock));
    addBrowserSignIn(monitor);
    addPipeline(router, monitor);
    add(
        new ForwardAuth(
            config,
            get(RequestAuthenticator.class),
            get(RequestAuthorizer.class),
            get(SignInAddresses.class)));
    add(new MonitorRoutes(monitor, config))
        .addReadiness(router, get(CacheFreshness.class), get(Journal.class)::isReachable);
    addJavaApi(new CallAudit(monitor, config.authPrefix()));
    addKeystone(router);
    all(Routes.class).forEach(routes -> routes.addTo(router));
    ServiceLoader.load(Extension.class, Node.class.getClassLoader())
        .forEach(extension -> extension.register(this, router));

    ActivityRecorder activity = get(ActivityRecorder.class);
    if (activity.days() > 0) {
      monitor.copyAuditTo(activity);
      closers.add(0, activity::flushAll);
    }

    BackgroundJobs jobs = add(new BackgroundJobs());
    closers.add(0, jobs::close);
    all(ContainerOwner.class).forEach(owner -> owner.schedule(jobs));
  }

  private void addKeystone(Router router) {
    Users users = get(Users.class);
    Tokens tokens = get(Tokens.class);
    KeystoneIds ids =
        add(
            new KeystoneIds(
                config, get(AccountIds.class), get(UuidIndex.class), users, get(Journal.class)));
    new KeystoneRoutes(
            add(new KeystoneRouter(router, config, tokens)),
            new KeystoneLogins(
                config, ids, users, get(PasswordVerifier.class), get(Logins.class), tokens),
            new TokenBodies(ids, get(Accounts.class)),
            tokens,
            get(SignerLookup.class),
            clock)
        .add();
  }

  private void addJavaApi(CallAudit audit) {
    AccountIds ids = get(AccountIds.class);
    UserAdmin userAdmin = get(UserAdmin.class);
    SuspensionAdmin suspensions = get(SuspensionAdmin.class);
    Leases leases = get(Leases.class);
    UserCalls users =
        new UserCalls(
            get(Users.class),
            ids,
            userAdmin,
            get(AccountGroups.class),
            suspensions,
            get(Invitations.class),
            leases,
            audit);
    AccountCalls accounts =
        new AccountCalls(
            config.resellerPrefix(),
            get(Accounts.class),
            ids,
            userAdmin,
            users,
            suspensions,
            leases,
            AccountCalls.reservedNames(config),
            audit);
    SessionCalls sessions = new SessionCalls(get(Users.class), get(BrowserSessions.class), audit);
    add(new JavaApi.Calls(accounts, users, sessions));
  }

  /** After every other credential, since a browser sends its cookie unasked. */
  private void addBrowserSignIn(Monitor monitor) {
    BrowserSessions sessions = get(BrowserSessions.class);
    SignInAddresses addresses = add(new SignInAddresses(config, get(Authorizer.class)));
    PasswordSignIn passwords = new PasswordSignIn(config, get(PasswordVerifier.class));
    add(new BrowserAuthenticator(sessions, get(Authorizer.class)));
    SecondStep secondStep =
        add(
            new SecondStep(
                get(PasswordVerifier.class),
                get(CodeVerifier.class),
                get(SecondFactors.class),
                new StepTickets(get(SigningKeys.class), clock),
                sessions,
                new SecondStepPages(config, addresses, () -> find(QrEncoder.class))));
    add(new SignInRoutes(config, passwords, secondStep, sessions, addresses));
    add(
        new InvitationPage(
            config, get(Invitations.class), get(PasswordPolicy.class), secondStep, addresses));
    add(new ServletSignIn(passwords, sessions, addresses, monitor));
  }

  private void serveWithoutStore(Monitor monitor) {
    require(!config.flag(Setting.BASIC_AUTH), "basic_auth needs a store, to check passwords in");
    require(
        !BucketNames.areGlobal(config), "bucket_names = global needs a store, to claim names in");
    Authorizer authorizer = add(new Authorizer(config, null));
    if (config.isSet(Setting.SWAUTH_REMOTE)) {
      add(new TokenAuthenticator(config, new RemoteTokens(config, clock)));
    }
    if (config.isSet(Setting.MACAROON_KEY)) {
      add(new MacaroonAuthenticator(new KeyOnlyVerifier(config), authorizer, clock));
    }
    require(
        find(Authenticator.class).isPresent(), "store = none needs macaroon_key or swauth_remote");
    add(new SignedLocators(config, null, clock));
    Router router = null;
    if (config.isSet(Setting.METRICS_KEY)) {
      router = new Router(config, clock);
      new MonitorRoutes(monitor, config).addTo(router);
    }
    addPipeline(router, monitor);
  }

  private void addPipeline(@Nullable Router router, Monitor monitor) {
    Authorizer rules = get(Authorizer.class);
    S3Authenticator s3 = find(S3Authenticator.class).orElse(null);
    Issuers issuers =
        new Issuers(
            get(SignedLocators.class),
            find(Macaroons.class).orElse(null),
            find(CloudCredentials.class).orElse(null),
            find(StorageKeyAdmin.class).orElse(null),
            find(BucketStore.class).orElse(null));
    add(
        new Pipeline(
            router,
            add(
                new RequestAuthenticator(
                    config, stream(Authenticator.class).toList(), s3, rules, monitor)),
            add(new RequestAuthorizer(rules, issuers)),
            monitor,
            new LookupLimit(config, clock),
            get(Proxies.class),
            find(ServletSignIn.class).orElse(null),
            find(KeyVerifier.class).map(keys -> new FormPosts(keys, monitor, clock)).orElse(null),
            find(Cors.class).orElse(Cors.NONE)));
  }

  public <T> T add(T component) {
    components.add(component);
    return component;
  }

  /** For wiring only: every other class is given what it needs. */
  public <T> T get(Class<T> type) {
    return find(type).orElseThrow();
  }

  /** Like {@link #get}, for what a node without a store lacks. */
  public <T> Optional<T> find(Class<T> type) {
    return stream(type).findFirst();
  }

  /** Returns a view, which also has the components that are added later. */
  private <T> Iterable<T> all(Class<T> type) {
    return () -> stream(type).iterator();
  }

  private <T> Stream<T> stream(Class<T> type) {
    return components.stream().filter(type::isInstance).map(type::cast);
  }

  /** Stops the background jobs, and closes the store if this node opened it. */
  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
