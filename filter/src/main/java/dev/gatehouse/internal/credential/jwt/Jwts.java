package dev.gatehouse.internal.credential.jwt;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.credential.CallerResolver;
import dev.gatehouse.internal.credential.SigningKeys;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.AuthorizationHeader;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.throttle.LookupLimit;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Optional;
import java.util.regex.Pattern;

/** Issues, verifies and refreshes JWTs. A change to its user invalidates one. */
public final class Jwts implements Authenticator {
  static final int MAX_LENGTH = 5000;
  private static final Pattern COMPACT = Pattern.compile("[\\w-]++\\.[\\w-]++\\.[\\w-]++");
  private static final String INVALID = "The JWT is malformed, expired or revoked; log in again";
  private static final Verdict FOREIGN =
      new Foreign("The bearer token is malformed or from another issuer; log in here");

  private record Valid(Caller caller, JwtClaims claims, long until) implements Caches.Weighted {
    @Override
    public int weight() {
      return caller.weight();
    }
  }

  private final SigningKeys signingKeys;
  private final CallerResolver callers;
  private final RevokedSessions revocations;
  private final JwtSessions sessions;
  private final JwtSignatures signatures;
  private final JwtLogout logout;
  private final IssuerClaim ownIssuer;
  private final TrustedCache<Token, Valid> cache;
  private final Clock clock;
  private final Issuer issuer;
  private final long lifetime;
  private final long maxLifetime;
  private final long refreshLimit;

  public Jwts(
      Config config,
      SigningKeys signingKeys,
      CallerResolver callers,
      JwtSessions sessions,
      CacheFreshness freshness,
      Clock clock) {
    this.signingKeys = signingKeys;
    this.callers = callers;
    this.sessions = sessions;
    revocations = sessions.revocations();
    signatures = new JwtSignatures(config, signingKeys);
    cache = new TrustedCache<>(freshness);
    this.clock = clock;
    logout = new JwtLogout(signatures, callers, sessions, config.resellerPrefix(), clock);
    issuer = Issuer.of(config);
    ownIssuer = new IssuerClaim(issuer, jwt -> cache.peek(new Token(jwt)) != null);
    long usualLifetime =
        seconds(config, Setting.JWT_LIFE, config.duration(Setting.TOKEN_LIFE).toSeconds());
    maxLifetime = seconds(config, Setting.MAX_JWT_LIFE, usualLifetime);
    lifetime = Math.min(usualLifetime, maxLifetime);
    refreshLimit = config.duration(Setting.JWT_REFRESH_LIMIT).toSeconds();
  }

  @Override
  public String name() {
    return "jwt";
  }

  @Override
  public Verdict verify(HttpServletRequest request) {
    String jwt = AuthorizationHeader.credential(request, "Bearer");
    if (jwt == null) {
      return NotMine.INSTANCE;
    }
    if (!ownIssuer.isNamedIn(jwt)) {
      return FOREIGN;
    }
    if (jwt.length() > MAX_LENGTH) {
      return new Refused(400, "The JWT is over " + MAX_LENGTH + " characters");
    }
    return validate(jwt)
        .<Verdict>map(valid -> new Verified(valid.caller()))
        .orElseGet(() -> new Refused(401, INVALID));
  }

  /**
   * Starts a session for a caller that has shown its password.
   *
   * @param asked the lifetime in seconds, where 0 means no expiry
   */
  String issue(Caller caller, Optional<Long> asked, RequestTrace trace) {
    if (asked.equals(Optional.of(0L)) && maxLifetime != JwtClaims.NEVER) {
      throw Refusal.badRequest("A token without expiry needs max_jwt_life = 0 on the server");
    }
    long now = now();
    User user = caller.source().orElseThrow();
    long latest = user.limitExpiry(Long.MAX_VALUE) / 1000;
    long wanted =
        after(
            now,
            asked
                .map(seconds -> Math.min(seconds == 0 ? JwtClaims.NEVER : seconds, maxLifetime))
                .orElse(lifetime));
    long expires = Math.min(wanted, latest);
    long sessionEnds = Math.min(Math.max(expires, now + refreshLimit), latest);
    String session = Secrets.randomHex();
    String accountId = caller.accountId().orElseThrow();
    String binding =
        signingKeys
            .get()
            .value()
            .binding(user, accountId, JwtClaims.credentialId(session, sessionEnds));
    JwtClaims claims =
        new JwtClaims(user.loginName(), accountId, now, expires, session, sessionEnds, binding);
    String jwt = sign(claims, caller);
    sessions.start(user, claims, trace);
    return jwt;
  }

  /** Returns a token of the same session with a new lifetime, as far as the session reaches. */
  String refresh(String jwt, RequestTrace trace) {
    JwtLogout.unverifiedClaims(jwt).ifPresent(sent -> trace.setClaimedUser(sent.user().toString()));
    Valid valid = validate(jwt).orElseThrow(() -> Refusal.unauthorized(INVALID));
    trace.setCredential(name(), valid.caller().getName());
    valid.caller().addDetailsTo(trace);
    JwtClaims claims = valid.claims().refreshedAt(now(), lifetime);
    String refreshed = sign(claims, valid.caller());
    sessions.extend(valid.caller().source().orElseThrow(), claims, trace);
    return refreshed;
  }

  void logOut(String jwt, RequestTrace trace) {
    logout.logOut(jwt, trace);
  }

  Optional<Caller> callerOf(String jwt) {
    return validate(jwt).map(Valid::caller);
  }

  JsonNode publicKeys() {
    return signatures.publicKeys();
  }

  private String sign(JwtClaims claims, Caller caller) {
    String jwt = signatures.sign(claims.toJson(issuer, callers.shareable(caller)));
    if (jwt.length() > MAX_LENGTH) {
      throw Refusal.badRequest(
          "The user's groups would make a JWT of over " + MAX_LENGTH + " characters");
    }
    return jwt;
  }

  private Optional<Valid> validate(String jwt) {
    return LookupLimit.get(cache, new Token(jwt), this::load)
        .filter(valid -> clock.millis() < valid.until());
  }

  private Optional<Stamped<Valid>> load(Token token) {
    return open(token.text())
        .filter(opened -> clock.millis() < opened.value().until())
        .flatMap(
            opened -> {
              JwtClaims claims = opened.value().claims();
              return callers
                  .bound(
                      claims.login(),
                      claims.accountId(),
                      JwtClaims.credentialId(claims.session(), claims.sessionEnds()),
                      claims.binding())
                  .flatMap(
                      caller ->
                          revocations
                              .check(claims.session(), claims.sessionEnds())
                              .map(
                                  unrevoked ->
                                      new Stamped<>(
                                          new Valid(
                                              caller.value().bearing(token),
                                              claims,
                                              opened.value().until()),
                                          opened.stamp().and(caller.stamp()).and(unrevoked))));
            });
  }

  private record Opened(JwtClaims claims, long until) {}

  private Optional<Stamped<Opened>> open(String jwt) {
    if (jwt.length() > MAX_LENGTH || !COMPACT.matcher(jwt).matches()) {
      return Optional.empty();
    }
    try {
      return signatures
          .verify(jwt)
          .filter(signed -> issuer.accepts(signed.value().payload()))
          .map(
              signed -> {
                JwtClaims claims = JwtClaims.parse(signed.value().payload());
                long until =
                    Math.min(
                        Math.min(claims.expires(), claims.sessionEnds()) * 1000,
                        signed.value().keyRetires());
                return new Stamped<>(new Opened(claims, until), signed.stamp());
              });
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private long now() {
    return clock.instant().getEpochSecond();
  }

  private static long after(long time, long seconds) {
    return Math.min(JwtClaims.NEVER, time + seconds);
  }

  private static long seconds(Config config, Setting setting, long otherwise) {
    return config
        .find(setting)
        .map(Long::parseLong)
        .map(seconds -> seconds == 0 ? JwtClaims.NEVER : seconds)
        .orElse(otherwise);
  }
}
