package dev.gatehouse.internal.credential.token;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.session.SessionKind;
import dev.gatehouse.internal.credential.session.Sessions;
import dev.gatehouse.internal.credential.usage.UseTrackers;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.store.ObjectPath;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Mints, validates and revokes tokens. The store knows a token only by its digest. */
public final class Tokens implements TokenValidator, ContainerOwner, SessionKind {
  /** A token is in the shard that the last digit of its digest names. */
  static final List<Container> SHARDS =
      "0123456789abcdef"
          .chars()
          .mapToObj(digit -> new Container(".token_" + (char) digit))
          .toList();

  /** For this long, a token from {@link #mintForPassword} counts as the password. */
  public static final Duration PASSWORD_WINDOW = Duration.ofMinutes(5);

  private final Config config;
  private final Documents documents;
  private final Users users;
  private final Journal journal;
  private final Sessions userSessions;
  private final UseTrackers uses;
  private final Clock clock;
  private final TrustedCache<Token, TokenSession> sessions;

  public Tokens(
      Config config,
      Documents documents,
      Users users,
      Journal journal,
      Sessions userSessions,
      UseTrackers uses,
      Clock clock) {

    this.config = config;
    this.documents = documents;
    this.users = users;
    this.journal = journal;
    this.userSessions = userSessions;
    this.uses = uses;
    this.clock = clock;
    this.sessions = journal.newCache();
  }

  @Override
  public Optional<TokenSession> validate(Token token) {
    Stamped<TokenSession> cached = sessions.peek(token);
    Optional<TokenSession> session = cached != null ? Optional.of(cached.value()) : lookUp(token);
    return session.isPresent() && session.get().isLiveAt(clock.millis())
        ? session
        : Optional.empty();
  }

  private Optional<TokenSession> lookUp(Token token) {
    return token.isWellFormed(config.resellerPrefix())
        ? LookupLimit.get(sessions, token, this::load)
        : Optional.empty();
  }

  /** Deletes the token on every node, and returns whose it was if it was valid. */
  public Optional<UserName> revoke(Token token) {
    Optional<UserName> user = ownerOf(token);
    user.ifPresent(owner -> remove(owner, token));
    return user;
  }

  /** Also knows a suspended user's token, which would work again when the suspension ends. */
  public Optional<UserName> ownerOf(Token token) {
    try {
      return validate(token).map(session -> session.caller().userName());
    } catch (Suspended suspended) {
      return Optional.of(suspended.user());
    }
  }

  void remove(UserName owner, Token token) {
    String digest = pathOf(token).name();
    end(digest);
    userSessions.forget(owner, this, digest);
  }

  @Override
  public String kind() {
    return "token";
  }

  @Override
  public boolean isLive(User user, String digest) {
    return documents.store().head(pathOf(digest)).isPresent();
  }

  @Override
  public void end(String digest) {
    ObjectPath path = pathOf(digest);
    journal.delete(tagOf(path), path);
  }

  /** Returns the actor for a caller whose token has just been validated. */
  public Actor actorOf(Caller caller) {
    return Actor.of(caller.source().orElseThrow(), proofOf(caller), () -> recheck(caller));
  }

  private Actor.Proof proofOf(Caller caller) {
    if (caller.source().orElseThrow().externalIdentity() == null) {
      return Actor.Proof.TOKEN;
    }
    return passwordActorOf(caller).isPresent()
        ? Actor.Proof.FRESH_SIGN_IN
        : Actor.Proof.EARLIER_SIGN_IN;
  }

  /** Like {@link #actorOf}, if the token still counts as its user's password. */
  public Optional<Actor> passwordActorOf(Caller caller) {
    long since = clock.millis() - PASSWORD_WINDOW.toMillis();
    return caller
        .token()
        .flatMap(token -> readLive(token, pathOf(token)))
        .filter(
            record ->
                record.standsForPassword() && requireNonNullElse(record.issued(), 0L) >= since)
        .flatMap(record -> caller.source())
        .map(user -> Actor.of(user, Actor.Proof.PASSWORD, () -> recheck(caller)));
  }

  private void recheck(Caller caller) {
    Token token = caller.token().orElseThrow();
    users.admitAfresh(
        users
            .read(caller.source().orElseThrow().loginName())
            .filter(user -> readFor(user, token).isPresent())
            .orElseThrow(
                () ->
                    Refusal.unauthorized(
                        "The token expired or was revoked meanwhile; log in again")));
  }

  /** Returns a token that lasts just long enough for a request of our own to a Swift proxy. */
  public Token mintForSuperAdmin() {
    Stamped<User> superAdmin = users.load(UserName.SUPER_ADMIN).orElseThrow();
    return mint(superAdmin, documents.authAccount(), Duration.ofMinutes(1), new RequestTrace(""))
        .token();
  }

  @Override
  public void prepare() {
    SHARDS.forEach(documents::prepare);
  }

  @Override
  public void check(Findings findings) {
    SHARDS.forEach(shard -> findings.eachIn(shard, token -> check(token, findings)));
  }

  private void check(ObjectPath token, Findings findings) {
    findings
        .deleteIfDamaged(token, () -> documents.read(token, TokenRecord::parse))
        .map(TokenRecord::owner)
        .filter(owner -> !users.exists(owner))
        .ifPresent(
            owner ->
                findings.delete(token, "A token belongs to " + owner + ", who does not exist"));
  }

  /** Returns a new token once it is saved, and is among its user's sessions. */
  public Logins.Grant mint(
      Stamped<User> owner, String accountId, Duration lifetime, RequestTrace login) {
    return mint(owner, accountId, lifetime, login, false);
  }

  /** Like {@link #mint}, for a token that only the client that showed the password will get. */
  public Logins.Grant mintForPassword(
      Stamped<User> owner, String accountId, Duration lifetime, RequestTrace login) {
    return mint(owner, accountId, lifetime, login, true);
  }

  private Logins.Grant mint(
      Stamped<User> owner,
      String accountId,
      Duration lifetime,
      RequestTrace login,
      boolean standsForPassword) {
    User user = owner.value();
    Token token =
        Token.random(config.resellerPrefix(), user.adminLevel() == AdminLevel.SUPER_ADMIN);
    long now = clock.millis();
    TokenRecord record =
        new TokenRecord(
            user.name(),
            accountId,
            user.groups(),
            user.limitExpiry(now + lifetime.toMillis()),
            now,
            user.binding(token.text()),
            user.loginName().secondaryId(),
            standsForPassword);
    ObjectPath path = pathOf(token);
    CacheFreshness.Stamp stamp = journal.stamp(tagOf(path));
    userSessions.start(user, this, path.name(), record.expires(), login);
    documents.write(path, record.toJson());
    TokenSession session = record.session(user, token, lifetime);
    sessions.put(token, new Stamped<>(session, stamp.and(owner.stamp())));
    return new Logins.Grant(token, session);
  }

  /** Asks the store whether the token is live and belongs to exactly this state of the user. */
  public Optional<TokenSession> readFor(User user, Token token) {
    return readLive(token, pathOf(token))
        .filter(
            record -> record.loginName().equals(user.loginName()) && record.isBoundTo(user, token))
        .map(record -> record.session(user, token, config.duration(Setting.TOKEN_LIFE)));
  }

  private Optional<Stamped<TokenSession>> load(Token token) {
    ObjectPath path = pathOf(token);
    CacheFreshness.Stamp stamp = journal.stamp(tagOf(path));
    return readLive(token, path)
        .flatMap(
            record ->
                users
                    .find(record.loginName(), user -> record.isBoundTo(user, token))
                    .map(
                        user -> {
                          uses.activityOf(user.value()).noteUse();
                          return new Stamped<>(
                              record.session(
                                  user.value(), token, config.duration(Setting.TOKEN_LIFE)),
                              stamp.and(user.stamp()));
                        }));
  }

  private Optional<TokenRecord> readLive(Token token, ObjectPath path) {
    if (!token.isWellFormed(config.resellerPrefix())) {
      return Optional.empty();
    }
    return documents
        .read(path, TokenRecord::parse)
        .filter(record -> record.expires() > clock.millis());
  }

  private ObjectPath pathOf(Token token) {
    String salted =
        config.text(Setting.HASH_PATH_PREFIX)
            + ":"
            + token.text()
            + ":"
            + config.text(Setting.HASH_PATH_SUFFIX);
    return pathOf(Secrets.hexDigest("SHA-512", salted));
  }

  private ObjectPath pathOf(String digest) {
    return documents.object(
        SHARDS.get(HexFormat.fromHexDigit(digest.charAt(digest.length() - 1))), digest);
  }

  private static CacheTag tagOf(ObjectPath token) {
    return CacheTag.of("token", token.name());
  }
}
