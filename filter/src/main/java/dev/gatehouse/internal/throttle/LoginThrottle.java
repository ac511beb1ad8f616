package dev.gatehouse.internal.throttle;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.crypto.HashQueue;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Limits the guessing of passwords. It knows names and addresses but not users, so it treats a name
 * that exists like one that does not. A try counts from its start until it proves right, so tries
 * in parallel gain nothing, and a right password is refused wherever a wrong one would be.
 */
public final class LoginThrottle {

  /** Kept for familiar passwords, so that a flood cannot take every place. */
  public static final int RESERVED = 16;

  public static final int MAX_UNDECIDED = HashQueue.PLACES - RESERVED;

  private static final Duration WINDOW = Duration.ofMinutes(5);
  private static final Duration FLOOD_WINDOW = Duration.ofSeconds(20);
  private static final int WIDER = 5;
  private static final String EVERYONE = "";

  private final int burst;
  private final RateLimit pairs;
  private final RateLimit addresses;
  private final RateLimit users;
  private final RateLimit node;
  private final RateLimit unfamiliar;

  /** A quick digest of the passwords that last worked for each pair. */
  private final Cache<String, String> lastRight = Caches.bounded();

  private final String pepper = Secrets.randomHex();

  /** Changed only under this object's lock, and read without it. */
  private final List<LoginAttempt> undecided = new CopyOnWriteArrayList<>();

  /** Guarded by this object's lock. */
  private final Map<String, Integer> undecidedByAccount = new HashMap<>();

  private final BooleanSupplier memoryAnswers;

  /**
   * Creates a throttle.
   *
   * @param memoryAnswers whether a right password can be let in without the store just now
   */
  public LoginThrottle(Config config, Clock clock, BooleanSupplier memoryAnswers) {
    this.memoryAnswers = memoryAnswers;
    burst = Integer.parseInt(config.text(Setting.MAX_LOGIN_FAILURES));
    long wide = (long) WIDER * burst;
    pairs = new RateLimit(burst, WINDOW, clock);
    unfamiliar = new RateLimit(burst, WINDOW, clock);
    addresses = new RateLimit(wide, WINDOW, clock);
    users = new RateLimit(wide, WINDOW, clock);
    node = new RateLimit(wide, FLOOD_WINDOW, clock);
  }

  /**
   * Checks a password, or throws a {@link Refusal} with 429 or 503.
   *
   * @param fromMemory gives a result only for a right password, and is quick
   * @param afresh gives nothing for a wrong password
   */
  public <T> Optional<T> checkPassword(
      String name,
      List<String> passwords,
      RequestTrace trace,
      Supplier<Optional<T>> fromMemory,
      Supplier<Optional<T>> afresh) {
    LoginAttempt attempt = new LoginAttempt(name, passwords, trace);
    refuseIfExhausted(attempt);
    // Any answer but a prompt yes then tells the client that its password is probably wrong.
    boolean telling = memoryAnswers.getAsBoolean();
    Optional<T> result = fromMemory.get();
    if (result.isPresent()) {
      refuseIfExhausted(attempt);
      if (lastRight.getIfPresent(attempt.pair) == null) {
        lastRight.put(attempt.pair, digest(attempt));
      }
      return result;
    }
    String account = name.substring(0, name.indexOf(':') + 1);
    begin(attempt, account, telling);
    boolean failed = telling;
    try {
      result = afresh.get();
      failed = result.isEmpty();
    } catch (NotChecked e) {
      failed = false;
      throw e;
    } finally {
      end(attempt, account, failed);
    }
    if (!failed) {
      lastRight.put(attempt.pair, digest(attempt));
    }
    return result;
  }

  /**
   * Checks a signature made with a user's own secret, or throws a {@link Refusal} with 429.
   *
   * @param check gives nothing, or throws a refusal, for a wrong one
   */
  public <T> Optional<T> checkSignature(
      String name, RequestTrace trace, Supplier<Optional<T>> check) {
    trace.setClaimedUser(name);
    LoginAttempt attempt = new LoginAttempt(name, List.of(), trace);
    refuseIfExhausted(attempt);
    Optional<T> result;
    try {
      result = check.get();
    } catch (Refusal wrong) {
      fail(attempt);
      throw wrong;
    }
    if (result.isEmpty()) {
      fail(attempt);
    } else {
      refuseIfExhausted(attempt);
    }
    return result;
  }

  private synchronized void fail(LoginAttempt attempt) {
    refuseIfExhausted(attempt);
    charge(attempt);
    attempt.trace.markWrongPassword();
  }

  private synchronized void begin(LoginAttempt attempt, String account, boolean telling) {
    refuseIfExhausted(attempt);
    int taken = undecided.size();
    if (taken >= MAX_UNDECIDED
        && !isCrowdedOut(account)
        && (taken >= MAX_UNDECIDED + RESERVED || !isFamiliar(attempt))) {
      if (telling && undecided.stream().noneMatch(attempt::repeats)) {
        charge(attempt);
      }
      attempt.trace.retryAfter(2);
      throw new Refusal(503, "Too many passwords are waiting to be checked; try again");
    }
    undecided.add(attempt);
    undecidedByAccount.merge(account, 1, Integer::sum);
  }

  /** While one account has most of the places, the others get a few beyond them. */
  private boolean isCrowdedOut(String account) {
    int most = Collections.max(undecidedByAccount.values());
    return most > MAX_UNDECIDED / 2
        && undecided.size() - most < RESERVED
        && undecidedByAccount.getOrDefault(account, 0) < most;
  }

  private synchronized void end(LoginAttempt attempt, String account, boolean failed) {
    if (failed) {
      charge(attempt);
      node.charge(EVERYONE, 1);
    }
    undecided.remove(attempt);
    undecidedByAccount.computeIfPresent(account, (same, count) -> count == 1 ? null : count - 1);
  }

  private void charge(LoginAttempt attempt) {
    pairs.charge(attempt.pair, users.waitMillis(attempt.user, 0) > 0 ? burst : 1);
    addresses.charge(attempt.address, 1);
    users.charge(attempt.user, 1);
  }

  private void refuseIfExhausted(LoginAttempt attempt) {
    ConcurrentAttempts concurrent = ConcurrentAttempts.of(attempt, undecided);
    long own = pairs.waitMillis(attempt.pair, concurrent.ofPair());
    if (users.waitMillis(attempt.user, concurrent.ofUser()) > 0) {
      // Many addresses are guessing. Each gets one try, so the user still gets in from a clean one.
      own = Math.max(pairs.owedMillis(attempt.pair), concurrent.ofPair());
    }
    long shared = addresses.waitMillis(attempt.address, concurrent.ofAddress());
    if (!attempt.passwords.isEmpty() && addresses.failedLately(attempt.address)) {
      shared = Math.max(shared, node.waitMillis(EVERYONE, concurrent.all()));
    }
    if (own > 0 || (shared > 0 && !isFamiliar(attempt))) {
      long seconds = (Math.max(own, shared) + 999) / 1000;
      attempt.trace.retryAfter(seconds);
      throw new Refusal(429, "Too many failed logins; try again in " + seconds + " s");
    }
  }

  /**
   * Lets a user in from an address whose limit others exhausted. This is a check of the password
   * too, so it has a rate limit of its own, of which no answer shows anything.
   */
  private boolean isFamiliar(LoginAttempt attempt) {
    if (attempt.familiar == null) {
      attempt.familiar =
          !attempt.passwords.isEmpty() && matchesLastRight(attempt.pair, digest(attempt));
    }
    return attempt.familiar;
  }

  private synchronized boolean matchesLastRight(String pair, String digest) {
    String known = lastRight.getIfPresent(pair);
    if (known == null || unfamiliar.waitMillis(pair, 0) > 0) {
      return false;
    }
    boolean same = Secrets.equal(digest, known);
    if (!same) {
      unfamiliar.charge(pair, 1);
    }
    return same;
  }

  private String digest(LoginAttempt attempt) {
    return Secrets.sha256(pepper + attempt.pair + "\0" + attempt.guess());
  }
}
