package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.CallerResolver;
import dev.gatehouse.internal.credential.session.SessionKind;
import dev.gatehouse.internal.credential.session.Sessions;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.BackgroundJobs;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.throttle.LookupLimit;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Starts, finds and ends browser sessions. Every way of signing in ends at {@link #start}. */
public final class BrowserSessions implements SessionKind, UserListener, ContainerOwner {
  private final BrowserSessionStore store;
  private final Users users;
  private final CallerResolver callers;
  private final Sessions listed;
  private final Proxies proxies;
  private final Clock clock;
  private final Duration lifetime;
  private final SessionCookie cookie;
  private final IdleTimers timers;
  private final TrustedCache<Token, BrowserSession> cache;

  public BrowserSessions(
      Config config,
      Proxies proxies,
      BrowserSessionStore store,
      CallerResolver callers,
      Sessions listed,
      Clock clock) {
    this.store = store;
    this.users = callers.users();
    this.callers = callers;
    this.listed = listed;
    this.clock = clock;
    this.proxies = proxies;
    lifetime = config.duration(Setting.SESSION_LIFE);
    cookie = new SessionCookie(config);
    timers = new IdleTimers(store, config.duration(Setting.SESSION_IDLE_TIMEOUT));
    cache = store.newCache();
  }

  /** Like {@link #start(User, List, HttpServletRequest)}, and sets the cookie. */
  public void start(
      User user, List<String> methods, HttpServletRequest request, HttpServletResponse response) {
    if (response.isCommitted()) {
      throw new IllegalStateException("The response is committed, and can take no cookie");
    }
    response.addHeader("Set-Cookie", start(user, methods, request));
    response.setHeader("Cache-Control", "no-store");
  }

  /**
   * Starts a session in place of the browser's last one, or throws a {@link Refusal}. It becomes
   * {@link BrowserSession#of} the request. Whoever calls this writes the audit line.
   *
   * @param user as it was when it proved itself
   * @param methods see {@link SignIn#methods}
   * @return the value of {@code Set-Cookie}
   */
  public String start(User user, List<String> methods, HttpServletRequest request) {
    if (user.name().equals(UserName.SUPER_ADMIN)) {
      throw Refusal.forbidden("The super admin cannot sign in to an application");
    }
    if (user.secondaryPassword() != null) {
      throw Refusal.forbidden("An app password cannot sign in a browser; use your password");
    }
    users.admitAfresh(user);
    if (user.needsCode() && !methods.contains(SignIn.CODE)) {
      throw new Suspended.ForSecondFactor(user);
    }
    endSessionsOf(request);
    SignIn signIn = new SignIn(clock.instant(), methods);
    long end = user.limitExpiry(signIn.time().plus(lifetime).toEpochMilli());
    SessionSecret secret = SessionSecret.random(Instant.ofEpochMilli(end));
    listed.start(
        user, this, secret.reference(), secret.expires(), RequestTrace.of(request, proxies));
    String binding = user.binding(secret.token().text());
    store.write(secret.reference(), new BrowserSessionStore.Stored(user.name(), binding, signIn));
    cache
        .get(secret.token(), this::load)
        .orElseThrow(() -> Refusal.unauthorized("The user was changed meanwhile; sign in again"))
        .attachTo(request);
    if (request.getSession(false) != null) {
      // Whoever planted the container's session id must not share what the user puts there.
      request.changeSessionId();
    }
    return cookie.set(secret, lifetime, request);
  }

  /**
   * Ends the browser's session on every node, if it has one.
   *
   * @return the value of the {@code Set-Cookie} that removes the cookie
   */
  public String end(HttpServletRequest request) {
    endSessionsOf(request).ifPresent(user -> nameInTrace(user, request));
    return cookie.clear(request);
  }

  private void nameInTrace(UserName user, HttpServletRequest request) {
    RequestTrace.of(request, proxies).setCredential(kind(), user.toString());
  }

  /** A suspended user's session ends too, or it would work again after the suspension. */
  private Optional<UserName> endSessionsOf(HttpServletRequest request) {
    Set<String> references = new LinkedHashSet<>();
    BrowserSession attached = BrowserSession.of(request);
    if (attached != null) {
      references.add(attached.timer.reference);
    }
    cookie.read(request).stream()
        .filter(secret -> secret.expires() > clock.millis())
        .forEach(secret -> references.add(secret.reference()));
    Optional<UserName> owner = Optional.empty();
    for (String reference : references) {
      Optional<UserName> user =
          LookupLimit.run(() -> store.read(reference)).map(stored -> stored.value().user());
      if (user.isPresent()) {
        end(reference);
        listed.forget(user.get(), this, reference);
        owner = user;
      }
    }
    BrowserSession.detachFrom(request);
    return owner;
  }

  List<SessionSecret> secretsIn(HttpServletRequest request) {
    return cookie.read(request);
  }

  /** Returns a live session, or throws {@link Suspended}. */
  Optional<BrowserSession> find(SessionSecret secret) {
    long now = clock.millis();
    Stamped<BrowserSession> cached = cache.peek(secret.token());
    if (cached == null && secret.expires() <= now) {
      return Optional.empty();
    }
    Optional<BrowserSession> session =
        cached != null
            ? Optional.of(cached.value())
            : LookupLimit.get(cache, secret.token(), this::load);
    return session.filter(found -> now < found.expires && !timers.isIdle(found.timer, now));
  }

  void noteUse(BrowserSession session) {
    timers.noteUse(session.timer, clock.millis());
  }

  private Optional<Stamped<BrowserSession>> load(Token token) {
    SessionSecret secret = new SessionSecret(token);
    return store
        .read(secret.reference())
        .flatMap(stored -> resolve(secret, stored.value()).map(found -> found.and(stored.stamp())));
  }

  private Optional<Stamped<BrowserSession>> resolve(
      SessionSecret secret, BrowserSessionStore.Stored stored) {
    String text = secret.token().text();
    Optional<Stamped<User>> found =
        users.find(stored.user(), user -> Secrets.equal(user.binding(text), stored.binding()));
    Optional<Caller> caller = found.flatMap(user -> users.callerOf(user.value()));
    if (caller.isEmpty()) {
      return Optional.empty();
    }
    Stamped<User> user = found.orElseThrow();
    callers.uses().activityOf(user.value()).noteUse();
    BrowserSession session =
        new BrowserSession(
            callers.shareable(caller.get()),
            stored.signIn(),
            secret.expires(),
            timers.of(secret.reference(), stored.signIn()));
    return Optional.of(new Stamped<>(session, user.stamp()));
  }

  @Override
  public String kind() {
    return "browser";
  }

  @Override
  public boolean isLive(User user, String reference) {
    return store
        .read(reference)
        .map(stored -> timers.of(reference, stored.value().signIn()))
        .filter(timer -> !timers.isIdle(timer, clock.millis()))
        .isPresent();
  }

  @Override
  public void end(String reference) {
    store.revoke(reference);
  }

  @Override
  public void beforeDelete(UserName user) {
    listed.referencesOf(user, this).forEach(store::delete);
  }

  /** Each session went with its user, or goes when it expires. */
  @Override
  public void clearAccount(String account) {}

  @Override
  public void schedule(BackgroundJobs jobs) {
    jobs.every(Duration.ofSeconds(1), "record the use of browser sessions", this::writeUses);
  }

  /** Tells the other nodes which sessions are in use. */
  public void writeUses() {
    timers.writeUses();
  }
}
