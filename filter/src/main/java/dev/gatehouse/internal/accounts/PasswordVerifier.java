package dev.gatehouse.internal.accounts;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.accounts.password.DirectoryPasswords;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.accounts.secondfactor.CodeVerifier;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.concurrent.SingleFlight;
import dev.gatehouse.internal.crypto.HashQueue;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.SecondaryPassword;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.internal.text.UnicodeForms;
import dev.gatehouse.internal.throttle.LoginThrottle;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Checks the passwords that requests bring, under the throttle, and their second factors. */
public final class PasswordVerifier {
  private static final String PASSWORD_SCHEME = "key";

  private final Users users;
  private final Journal journal;
  private final PasswordHasher hasher;
  private final Supplier<DirectoryPasswords> directory;
  private final SecondaryLogins secondaries;
  private final LoginThrottle throttle;
  private final CodeVerifier codes;
  private final Consumer<User> onLogin;
  private final SingleFlight<String, Boolean> checks = new SingleFlight<>();

  public PasswordVerifier(
      Users users,
      Journal journal,
      PasswordHasher hasher,
      Supplier<DirectoryPasswords> directory,
      SecondaryLogins secondaries,
      LoginThrottle throttle,
      CodeVerifier codes,
      Consumer<User> onLogin) {
    this.users = users;
    this.journal = journal;
    this.hasher = hasher;
    this.directory = directory;
    this.secondaries = secondaries;
    this.throttle = throttle;
    this.codes = codes;
    this.onLogin = onLogin;
  }

  /**
   * Returns the user if a password is right, or throws {@link Suspended}, also if that password
   * alone is not enough. One that matched before costs no store call.
   */
  public Optional<User> authenticate(UserName name, List<String> candidates, RequestTrace trace) {
    return match(name, candidates, trace).map(user -> loggedIn(admitWithoutCode(user), trace));
  }

  /** The same for a route that can take a second factor. */
  public Optional<User> authenticate(
      UserName name, List<String> candidates, SecondProof proof, RequestTrace trace) {
    return match(name, candidates, trace)
        .map(user -> loggedIn(admit(user, proof, trace).value(), trace));
  }

  private User admitWithoutCode(Stamped<User> matched) {
    User user = users.admit(matched).value();
    if (user.needsCode()) {
      throw new Suspended.ForSecondFactor(user);
    }
    return user;
  }

  private User loggedIn(User user, RequestTrace trace) {
    onLogin.accept(user);
    Optional.ofNullable(user.secondaryPassword()).ifPresent(secondary -> secondary.addTo(trace));
    return user;
  }

  /**
   * Checks only the password, for a step that leads on to the user's second factor or sets one up.
   * The user is not logged in yet.
   */
  public Optional<User> verifyFirstFactor(
      UserName name, List<String> candidates, RequestTrace trace) {
    return match(name, candidates, trace).map(user -> users.unlessSuspended(user).value());
  }

  /** Decides whether a user whose password was right gets in. It uses up the proof's code. */
  public Stamped<User> admit(Stamped<User> matched, SecondProof proof, RequestTrace trace) {
    Stamped<User> admitted = users.admit(matched);
    User user = admitted.value();
    if (user.needsCode()) {
      String code = proof.code();
      if (code != null) {
        codes.verify(user, code, trace);
      } else if (!proof.isLoggedInAs(user)) {
        throw Suspended.ForSecondFactor.askingForCode(user);
      }
    }
    return admitted;
  }

  /** Returns the actor for a user whose password has just been verified. */
  public Actor actorOf(User user) {
    return Actor.of(user, Actor.Proof.PASSWORD, () -> recheck(user));
  }

  private void recheck(User verified) {
    User now =
        users
            .read(verified.loginName())
            .filter(
                user ->
                    user.secondaryPassword() != null || Secrets.equal(verified.auth(), user.auth()))
            .orElseThrow(() -> Refusal.forbidden("Wrong admin user or password"));
    if (!now.adminLevel().isAtLeast(verified.adminLevel())) {
      throw Refusal.forbidden("Your admin level was lowered meanwhile");
    }
    if (now.needsCode() && !Objects.equals(now.secondFactorId(), verified.secondFactorId())) {
      throw Suspended.ForSecondFactor.askingForCode(now);
    }
    users.admitAfresh(now);
  }

  private Optional<Stamped<User>> match(
      UserName name, List<String> candidates, RequestTrace trace) {
    return throttled(
        name,
        candidates,
        trace,
        () -> recall(name, candidates),
        () -> authenticateAfresh(name, candidates));
  }

  private Optional<Stamped<User>> recall(UserName name, List<String> candidates) {
    LoginName login = loginName(name, candidates);
    return Optional.ofNullable(login.secondaryId() == null ? null : secondaries.peek(login))
        .or(() -> Optional.ofNullable(users.cached(name)))
        .filter(user -> remembers(user.value(), candidates));
  }

  /** Returns the login that the candidates claim to be, going by their shape alone. */
  public LoginName loginName(UserName name, List<String> candidates) {
    return secondaries.loginName(name, candidates);
  }

  /** For a login that is not made through {@link #authenticate}. It touches only memory. */
  public void noteLogin(User user) {
    onLogin.accept(user);
  }

  /** Every check of a password that a request brought goes through here. */
  public <T> Optional<T> throttled(
      UserName name,
      List<String> candidates,
      RequestTrace trace,
      Supplier<Optional<T>> fromMemory,
      Supplier<Optional<T>> afresh) {
    String claimed = name.toString();
    trace.setClaimedUser(claimed);
    trace.setCredential(PASSWORD_SCHEME, null);
    try {
      Optional<T> result = throttle.checkPassword(claimed, candidates, trace, fromMemory, afresh);
      if (result.isPresent()) {
        trace.setCredential(PASSWORD_SCHEME, claimed);
      } else {
        trace.markWrongPassword();
      }
      return result;
    } finally {
      // The check has left its user in memory, so no further store call tells who exists.
      if (trace.nameMayBePassword()
          && (name.equals(UserName.SUPER_ADMIN) || users.wasFound(name))) {
        trace.confirmName();
      }
    }
  }

  /**
   * A failure makes the same store reads and hashes, whether or not the user exists, unless it is a
   * directory's. {@link #admit} the user outside the throttle, where a refusal is no failed login.
   */
  public Optional<Stamped<User>> authenticateAfresh(UserName name, List<String> candidates) {
    // Such a refusal is not throttled, so it must cost no store read.
    inDirectory(Optional.ofNullable(users.cached(name)), candidates)
        .ifPresent(known -> directory.get().refuseIfDown(known));
    Optional<Stamped<User>> user = loadAsTyped(name);
    Optional<Stamped<User>> secondary = secondaries.verify(name, user, candidates);
    if (secondary.isPresent()
        || user.filter(found -> secondaries.excludesOwnPassword(found.value(), candidates))
            .isPresent()) {
      return secondary;
    }
    String auth = user.map(found -> found.value().auth()).orElse(null);
    // Workers that start together share one hash, also if their user does not exist.
    String check =
        Secrets.sha256(
            Stream.concat(Stream.of(name.toString(), String.valueOf(auth)), candidates.stream())
                .map(Text::percentEncode)
                .collect(joining(" ")));
    Supplier<Boolean> hash = () -> hasher.verify(auth, candidates);
    Supplier<Boolean> verify =
        () ->
            inDirectory(user, candidates)
                    .filter(found -> directory.get().verify(found, candidates))
                    .isPresent()
                || HashQueue.onBehalfOf(name.account(), name.user(), hash);
    return checks.run(check, verify) ? user : Optional.empty();
  }

  /** An app password that has ended is not sent on, where its retries would lock the person out. */
  private Optional<User> inDirectory(Optional<Stamped<User>> user, List<String> candidates) {
    return user.map(Stamped::value)
        .filter(found -> PasswordHasher.isInDirectory(found.auth()))
        .filter(found -> loginName(found.name(), candidates).secondaryId() == null);
  }

  /**
   * New names are composed, and some systems type them decomposed. Both forms are read, so that the
   * time does not tell which exists.
   */
  private Optional<Stamped<User>> loadAsTyped(UserName name) {
    Optional<Stamped<User>> exact = users.load(name);
    UserName composed =
        new UserName(UnicodeForms.composed(name.account()), UnicodeForms.composed(name.user()));
    if (composed.equals(name)) {
      return exact;
    }
    Optional<Stamped<User>> other = users.load(composed);
    return exact.or(() -> other);
  }

  public boolean remembers(User user, List<String> candidates) {
    SecondaryPassword secondary = user.secondaryPassword();
    return journal.isInTouch()
        && (secondary == null
            ? remembersOwn(user, candidates)
            : secondaries.matches(secondary, candidates));
  }

  private boolean remembersOwn(User user, List<String> candidates) {
    return PasswordHasher.isInDirectory(user.auth())
        ? directory.get().remembers(user, candidates)
        : hasher.remembers(user.auth(), candidates);
  }
}
