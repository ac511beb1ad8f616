package dev.gatehouse.internal.wiring;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.authz.bucket.BucketPolicies;
import dev.gatehouse.internal.authz.bucket.ContainerCors;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.CallerResolver;
import dev.gatehouse.internal.credential.SigningKeys;
import dev.gatehouse.internal.credential.apppassword.AppPasswordStore;
import dev.gatehouse.internal.credential.apppassword.AppPasswords;
import dev.gatehouse.internal.credential.basic.BasicAuthenticator;
import dev.gatehouse.internal.credential.browser.BrowserSessionStore;
import dev.gatehouse.internal.credential.browser.BrowserSessions;
import dev.gatehouse.internal.credential.invitation.Invitations;
import dev.gatehouse.internal.credential.jwt.JwtRoutes;
import dev.gatehouse.internal.credential.jwt.JwtSessions;
import dev.gatehouse.internal.credential.jwt.Jwts;
import dev.gatehouse.internal.credential.jwt.OAuthRoutes;
import dev.gatehouse.internal.credential.jwt.RevokedSessions;
import dev.gatehouse.internal.credential.locator.SignedLocators;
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
import dev.gatehouse.internal.credential.tempurl.KeyVerifier;
import dev.gatehouse.internal.credential.tempurl.StorageKeyAdmin;
import dev.gatehouse.internal.credential.tempurl.StorageKeyChecks;
import dev.gatehouse.internal.credential.tempurl.StorageKeyStore;
import dev.gatehouse.internal.credential.tempurl.TempUrlAuthenticator;
import dev.gatehouse.internal.credential.token.LoginRoutes;
import dev.gatehouse.internal.credential.token.Logins;
import dev.gatehouse.internal.credential.token.TokenAuthenticator;
import dev.gatehouse.internal.credential.token.TokenCleanup;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.credential.usage.LastUses;
import dev.gatehouse.internal.credential.usage.UseTrackers;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.pipeline.cors.StorageCors;
import dev.gatehouse.internal.throttle.LoginThrottle;
import java.time.Clock;

/** Builds the credentials, in the order in which a request is searched for them. */
public final class CredentialWiring {
  private final Components parts;
  private final Config config;
  private final Clock clock;
  private final Documents documents;
  private final Leases leases;
  private final KeyRing ring;
  private final Journal journal;
  private final CacheFreshness freshness;
  private final StoreFormat format;
  private final AccountIds ids;
  private final Users users;
  private final PasswordVerifier passwords;
  private final UseTrackers trackers;
  private final Authorizer authorizer;
  private final Roles roles;

  public CredentialWiring(Components parts) {
    this.parts = parts;
    this.config = parts.get(Config.class);
    this.clock = parts.get(Clock.class);
    this.documents = parts.get(Documents.class);
    this.leases = parts.get(Leases.class);
    this.ring = parts.get(KeyRing.class);
    this.journal = parts.get(Journal.class);
    this.freshness = parts.get(CacheFreshness.class);
    this.format = parts.get(StoreFormat.class);
    this.ids = parts.get(AccountIds.class);
    this.users = parts.get(Users.class);
    this.passwords = parts.get(PasswordVerifier.class);
    this.trackers = parts.get(UseTrackers.class);
    this.authorizer = parts.get(Authorizer.class);
    this.roles = parts.get(Roles.class);
  }

  public void addAll() {
    parts.add(new LastUses(trackers, documents, users, ids, clock));
    SessionStore sessionStore = parts.add(new SessionStore(documents, users, clock));
    parts.add(new Sessions(sessionStore, parts.all(SessionKind.class), users, leases, clock));

    SigningKeys signingKeys = parts.add(new SigningKeys(documents, ring, leases, journal, clock));
    parts.add(new CallerResolver(users, signingKeys, trackers, documents.authAccount()));

    addStorageKeys();
    addTokensAndPasswords();
    addJwts();
    addMacaroons();
    addSshKeys();
    addS3();
    addBrowserSessions();
    parts.add(new Invitations(documents, users, parts.get(UserAdmin.class), ids, leases, clock));
    parts.add(new SignedLocators(config, signingKeys, clock));
  }

  /** Before every other credential, since a wrong URL is refused even beside a good token. */
  private void addStorageKeys() {
    StorageKeyStore keys = parts.add(new StorageKeyStore(documents, ring, ids, journal));
    parts.add(new StorageKeyAdmin(keys, leases, format));
    parts.add(new StorageKeyChecks(config, keys, documents, ring, ids, format));
    KeyVerifier verifier = parts.add(new KeyVerifier(keys, users, authorizer));
    parts.add(new TempUrlAuthenticator(verifier, parts.get(Proxies.class), clock));
  }

  private void addTokensAndPasswords() {
    Tokens tokens =
        parts.add(
            new Tokens(
                config, documents, users, journal, parts.get(Sessions.class), trackers, clock));
    Logins logins =
        parts.add(new Logins(users, passwords, ids, tokens, documents, ring, freshness, clock));
    parts.add(new TokenAuthenticator(config, tokens));
    if (config.flag(Setting.BASIC_AUTH)) {
      parts.add(new BasicAuthenticator(users, passwords, journal, parts.get(Proxies.class)));
    }
    parts.add(new LoginRoutes(config, logins, tokens, parts.get(Accounts.class), clock));
    parts.add(new TokenCleanup(config, documents, journal, clock));

    parts.add(
        new AppPasswords(
            parts.get(AppPasswordStore.class),
            users,
            ids,
            roles,
            logins,
            parts.get(LastUses.class),
            leases,
            format,
            clock));
  }

  private void addJwts() {
    RevokedSessions revoked = parts.add(new RevokedSessions(documents, journal, clock));
    JwtSessions jwtSessions = parts.add(new JwtSessions(parts.get(Sessions.class), revoked));
    Jwts jwts =
        parts.add(
            new Jwts(
                config,
                parts.get(SigningKeys.class),
                parts.get(CallerResolver.class),
                jwtSessions,
                freshness,
                clock));
    parts.add(new JwtRoutes(config, jwts, users, passwords));
    parts.add(new OAuthRoutes(config, jwts, parts.get(Tokens.class), users, passwords));
  }

  private void addMacaroons() {
    Macaroons macaroons =
        parts.add(
            new Macaroons(
                config,
                parts.get(SigningKeys.class),
                parts.get(CallerResolver.class),
                clock,
                freshness));
    parts.add(new MacaroonAuthenticator(macaroons, authorizer, clock));
  }

  private void addSshKeys() {
    SshKeys keys =
        parts.add(
            new SshKeys(documents, users, ids, leases, journal, parts.get(LastUses.class), clock));
    parts.add(new SshAuthenticator(keys, clock));
  }

  private void addS3() {
    AccessKeys accessKeys =
        parts.add(
            new AccessKeys(
                documents,
                users,
                ids,
                ring,
                leases,
                journal,
                format,
                parts.get(LastUses.class),
                clock));
    SignerLookup signers =
        parts.add(
            new SignerLookup(
                config,
                accessKeys,
                users,
                parts.get(LoginThrottle.class),
                freshness,
                trackers,
                clock));
    TemporaryKeys temporary =
        parts.add(
            new TemporaryKeys(
                signers,
                parts.get(SigningKeys.class),
                parts.get(CallerResolver.class),
                new WorkloadOwners(parts.get(Providers.class), users),
                freshness,
                clock));
    SignatureVerifier verifier = parts.add(new SignatureVerifier(signers, temporary, roles, clock));
    S3Authenticator s3 =
        parts.add(
            new S3Authenticator(
                config, parts.get(Proxies.class), verifier, parts.get(BucketNames.class), clock));
    if (config.isSet(Setting.BUCKET_NAMES)) {
      ContainerCors containers = new ContainerCors(config, documents, clock);
      parts.add(
          new StorageCors(config, authorizer, s3, parts.get(BucketPolicies.class), containers));
    }
    parts.add(
        new StsRoute(
            temporary, roles, format, clock, verifier, () -> parts.find(WebIdentities.class)));
  }

  private void addBrowserSessions() {
    BrowserSessionStore browsers =
        parts.add(new BrowserSessionStore(documents, users, journal, clock));
    parts.add(
        new BrowserSessions(
            config,
            parts.get(Proxies.class),
            browsers,
            parts.get(CallerResolver.class),
            parts.get(Sessions.class),
            clock));
  }
}
