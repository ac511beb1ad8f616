package dev.gatehouse.internal.credential.token;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.concurrent.SingleFlight;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.KeyRing;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Trades a password for a token. */
public final class Logins implements UserListener, ContainerOwner {
  /** A token, and what it stands for. */
  public record Grant(Token token, TokenSession session) {}

  private record Recent(User user, Token token) implements Caches.Weighted {
    @Override
    public int weight() {
      return user.weight();
    }
  }

  private record Attempt(User user, Duration lifetime) {}

  private final Users users;
  private final PasswordVerifier verifier;
  private final AccountIds ids;
  private final Tokens tokens;
  private final CurrentTokens current;
  private final Clock clock;
  private final TrustedCache<LoginName, Recent> recent;
  private final SingleFlight<Attempt, Optional<Grant>> attempts = new SingleFlight<>();

  public Logins(
      Users users,
      PasswordVerifier verifier,
      AccountIds ids,
      Tokens tokens,
      Documents documents,
      KeyRing ring,
      CacheFreshness freshness,
      Clock clock) {
    this.users = users;
    this.verifier = verifier;
    this.ids = ids;
    this.tokens = tokens;
    this.current = new CurrentTokens(documents, ring);
    this.clock = clock;
    this.recent = new TrustedCache<>(freshness);
  }

  /**
   * Returns the user's live token, or a new one, if one of the passwords is right.
   *
   * @param lifetime of a new token
   * @param replace whether to revoke the live token first
   */
  public Optional<Grant> logIn(
      UserName name,
      List<String> passwords,
      SecondProof proof,
      RequestTrace trace,
      Duration lifetime,
      boolean replace) {
    // The token is made outside the throttle, so a failed write is not a failed login.
    Optional<Grant> given =
        verifier
            .<Supplier<Optional<Grant>>>throttled(
                name,
                passwords,
                trace,
                () ->
                    replace
                        ? Optional.empty()
                        : repeat(name, passwords).map(grant -> () -> Optional.of(grant)),
                () ->
                    verifier
                        .authenticateAfresh(name, passwords)
                        .map(
                            user ->
                                () ->
                                    grantShared(
                                        verifier.admit(user, proof, trace),
                                        lifetime,
                                        replace,
                                        trace)))
            .flatMap(Supplier::get);
    given.flatMap(grant -> grant.session().caller().source()).ifPresent(verifier::noteLogin);
    return given;
  }

  /** Workers that log in together share one token, so that replacing it ends them all. */
  private Optional<Grant> grantShared(
      Stamped<User> user, Duration lifetime, boolean replace, RequestTrace trace) {
    return replace
        ? grant(user, lifetime, true, trace)
        : attempts.run(
            new Attempt(user.value(), lifetime), () -> grant(user, lifetime, false, trace));
  }

  /** Removes the user's current token. Any other dies with the change. */
  @Override
  public void beforeChange(User user) {
    liveGrant(user).ifPresent(grant -> tokens.remove(user.name(), grant.token()));
    current.forget(user.loginName());
  }

  /** A damaged user cannot be read, and so has no {@link #beforeChange}. */
  @Override
  public void beforeDelete(UserName user) {
    current.forget(new LoginName(user, null));
  }

  /** Forgets the current token of a secondary password that has ended. */
  public void forget(LoginName login) {
    current.forget(login);
  }

  @Override
  public void clearAccount(String account) {
    current.forgetAllIn(account);
  }

  @Override
  public void check(Findings findings) {
    current.check(users, findings);
  }

  /** Answers from memory, with no hash. A login that takes a code is never a repeat. */
  private Optional<Grant> repeat(UserName name, List<String> passwords) {
    Stamped<Recent> last = recent.peek(verifier.loginName(name, passwords));
    if (last == null
        || last.value().user().needsCode()
        || !verifier.remembers(last.value().user(), passwords)) {
      return Optional.empty();
    }
    Token token = last.value().token();
    return Documents.unlessDamaged(() -> tokens.validate(token))
        .map(session -> new Grant(token, session))
        .filter(this::isReusable);
  }

  private Optional<Grant> grant(
      Stamped<User> user, Duration lifetime, boolean replace, RequestTrace trace) {
    Optional<Grant> live = liveGrant(user.value());
    if (replace) {
      live.ifPresent(old -> tokens.remove(user.value().name(), old.token()));
    }
    Optional<Grant> grant =
        live.filter(old -> !replace && isReusable(old)).or(() -> mint(user, lifetime, trace));
    grant.ifPresent(
        given ->
            recent.put(
                user.value().loginName(),
                new Stamped<>(new Recent(user.value(), given.token()), user.stamp())));
    return grant;
  }

  /**
   * Checked against the user whose password was shown, so that an old password cannot fetch the new
   * password's token.
   */
  private Optional<Grant> liveGrant(User user) {
    return current
        .of(user)
        .flatMap(
            token ->
                Documents.unlessDamaged(() -> tokens.readFor(user, token))
                    .map(session -> new Grant(token, session)));
  }

  private Optional<Grant> mint(Stamped<User> user, Duration lifetime, RequestTrace trace) {
    return ids.ofUser(user.value().name())
        .map(
            accountId -> {
              Grant grant = tokens.mint(user, accountId, lifetime, trace);
              current.set(user.value().loginName(), grant.token());
              return grant;
            });
  }

  private boolean isReusable(Grant grant) {
    return grant.session().isReusableAt(clock.millis());
  }
}
