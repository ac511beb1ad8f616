package dev.gatehouse.internal.wiring;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.SuspensionAdmin;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.UuidIndex;
import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.accounts.password.PasswordPolicy;
import dev.gatehouse.internal.accounts.secondfactor.CodeVerifier;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.authz.bucket.BucketStore;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.credential.SigningKeys;
import dev.gatehouse.internal.credential.browser.BrowserAuthenticator;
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
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.tempurl.FormPosts;
import dev.gatehouse.internal.credential.tempurl.KeyVerifier;
import dev.gatehouse.internal.credential.tempurl.StorageKeyAdmin;
import dev.gatehouse.internal.credential.token.Logins;
import dev.gatehouse.internal.credential.token.RemoteTokens;
import dev.gatehouse.internal.credential.token.TokenAuthenticator;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.credential.totp.QrEncoder;
import dev.gatehouse.internal.credential.totp.SecondFactors;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.javaapi.AccountCalls;
import dev.gatehouse.internal.javaapi.CallAudit;
import dev.gatehouse.internal.javaapi.JavaApi;
import dev.gatehouse.internal.javaapi.SessionCalls;
import dev.gatehouse.internal.javaapi.UserCalls;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.internal.monitor.MonitorRoutes;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.pipeline.ForwardAuth;
import dev.gatehouse.internal.pipeline.Issuers;
import dev.gatehouse.internal.pipeline.Pipeline;
import dev.gatehouse.internal.pipeline.RequestAuthenticator;
import dev.gatehouse.internal.pipeline.RequestAuthorizer;
import dev.gatehouse.internal.pipeline.cors.Cors;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Builds what only a serving node needs: the pipeline, the routes and the Java API. */
public final class RequestWiring {
  private final Components parts;
  private final Config config;
  private final Clock clock;

  public RequestWiring(Components parts) {
    this.parts = parts;
    this.config = parts.get(Config.class);
    this.clock = parts.get(Clock.class);
  }

  /** Returns the router, to which extensions can add. */
  public Router addAll(Monitor monitor) {
    Router router = parts.add(new Router(config, clock));
    addBrowserSignIn(monitor);
    addPipeline(router, monitor);
    parts.add(
        new ForwardAuth(
            config,
            parts.get(Proxies.class),
            parts.get(RequestAuthenticator.class),
            parts.get(RequestAuthorizer.class),
            parts.get(SignInAddresses.class)));
    parts
        .add(new MonitorRoutes(monitor, config))
        .addReadiness(
            router, parts.get(CacheFreshness.class), parts.get(Journal.class)::isReachable);
    addJavaApi(new CallAudit(monitor, config.authPrefix()));
    addKeystone(router);
    parts.all(Routes.class).forEach(routes -> routes.addTo(router));
    return router;
  }

  /** For a node that only validates others' tokens, or macaroons. */
  public void addWithoutStore(Monitor monitor) {
    require(!config.flag(Setting.BASIC_AUTH), "basic_auth needs a store, to check passwords in");
    require(
        !BucketNames.areGlobal(config), "bucket_names = global needs a store, to claim names in");
    Authorizer authorizer = parts.add(new Authorizer(config, parts.get(Proxies.class)));
    if (config.isSet(Setting.SWAUTH_REMOTE)) {
      parts.add(new TokenAuthenticator(config, new RemoteTokens(config, clock)));
    }
    if (config.isSet(Setting.MACAROON_KEY)) {
      parts.add(new MacaroonAuthenticator(new KeyOnlyVerifier(config), authorizer, clock));
    }
    require(
        parts.find(Authenticator.class).isPresent(),
        "store = none needs macaroon_key or swauth_remote");
    parts.add(new SignedLocators(config, null, clock));
    Router router = null;
    if (config.isSet(Setting.METRICS_KEY)) {
      router = new Router(config, clock);
      new MonitorRoutes(monitor, config).addTo(router);
    }
    addPipeline(router, monitor);
  }

  /** After every other credential, since a browser sends its cookie unasked. */
  private void addBrowserSignIn(Monitor monitor) {
    BrowserSessions sessions = parts.get(BrowserSessions.class);
    SignInAddresses addresses = parts.add(new SignInAddresses(config, parts.get(Authorizer.class)));
    PasswordSignIn passwords = new PasswordSignIn(config, parts.get(PasswordVerifier.class));
    parts.add(new BrowserAuthenticator(sessions, parts.get(Authorizer.class)));
    SecondStep secondStep =
        parts.add(
            new SecondStep(
                parts.get(PasswordVerifier.class),
                parts.get(CodeVerifier.class),
                parts.get(SecondFactors.class),
                new StepTickets(parts.get(SigningKeys.class), clock),
                sessions,
                new SecondStepPages(config, addresses, () -> parts.find(QrEncoder.class))));
    parts.add(new SignInRoutes(config, passwords, secondStep, sessions, addresses));
    parts.add(
        new InvitationPage(
            config,
            parts.get(Invitations.class),
            parts.get(PasswordPolicy.class),
            secondStep,
            addresses));
    parts.add(new ServletSignIn(passwords, sessions, addresses, monitor));
  }

  private void addPipeline(@Nullable Router router, Monitor monitor) {
    Authorizer rules = parts.get(Authorizer.class);
    S3Authenticator s3 = parts.find(S3Authenticator.class).orElse(null);
    Issuers issuers =
        new Issuers(
            parts.get(SignedLocators.class),
            parts.find(Macaroons.class).orElse(null),
            parts.find(CloudCredentials.class).orElse(null),
            parts.find(StorageKeyAdmin.class).orElse(null),
            parts.find(BucketStore.class).orElse(null));
    parts.add(
        new Pipeline(
            router,
            parts.add(
                new RequestAuthenticator(
                    config, parts.stream(Authenticator.class).toList(), s3, rules, monitor)),
            parts.add(new RequestAuthorizer(rules, issuers)),
            monitor,
            new LookupLimit(parts.get(Proxies.class), clock),
            parts.get(Proxies.class),
            parts.find(ServletSignIn.class).orElse(null),
            parts
                .find(KeyVerifier.class)
                .map(keys -> new FormPosts(keys, monitor, clock))
                .orElse(null),
            parts.find(Cors.class).orElse(Cors.NONE)));
  }

  private void addJavaApi(CallAudit audit) {
    AccountIds ids = parts.get(AccountIds.class);
    UserAdmin userAdmin = parts.get(UserAdmin.class);
    SuspensionAdmin suspensions = parts.get(SuspensionAdmin.class);
    Leases leases = parts.get(Leases.class);
    UserCalls users =
        new UserCalls(
            parts.get(Users.class),
            ids,
            userAdmin,
            parts.get(AccountGroups.class),
            suspensions,
            parts.get(Invitations.class),
            leases,
            audit);
    AccountCalls accounts =
        new AccountCalls(
            config.resellerPrefix(),
            parts.get(Accounts.class),
            ids,
            userAdmin,
            users,
            suspensions,
            leases,
            AccountCalls.reservedNames(config),
            audit);
    SessionCalls sessions =
        new SessionCalls(parts.get(Users.class), parts.get(BrowserSessions.class), audit);
    parts.add(new JavaApi.Calls(accounts, users, sessions));
  }

  private void addKeystone(Router router) {
    Users users = parts.get(Users.class);
    Tokens tokens = parts.get(Tokens.class);
    KeystoneIds ids =
        parts.add(
            new KeystoneIds(
                config,
                parts.get(AccountIds.class),
                parts.get(UuidIndex.class),
                users,
                parts.get(Journal.class)));
    new KeystoneRoutes(
            parts.add(new KeystoneRouter(router, config, tokens)),
            new KeystoneLogins(
                config,
                ids,
                users,
                parts.get(PasswordVerifier.class),
                parts.get(Logins.class),
                tokens),
            new TokenBodies(ids, parts.get(Accounts.class)),
            tokens,
            parts.get(SignerLookup.class),
            clock)
        .add();
  }
}
