package dev.gatehouse.internal.oidc.remote;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.cache.MonotonicClock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's copy of a document that a provider publishes. No client can hurry its fetches. */
final class Published<T> {
  private static final Logger log = LoggerFactory.getLogger(Published.class);
  private static final long PAUSE = Duration.ofSeconds(10).toMillis();
  private static final long FRESH = Duration.ofMinutes(5).toMillis();

  /** A copy bridges an outage, but a withdrawn key must not be trusted for good. */
  private static final long USABLE = Duration.ofHours(1).toMillis();

  private record Copy<T>(T value, long fetchedAt) {}

  private record Attempt(long endedAt, @Nullable ProviderFailure failure) {}

  private final ReentrantLock fetching = new ReentrantLock();
  private final MonotonicClock clock;
  private final String owner;
  private volatile @Nullable Copy<T> copy;
  private volatile @Nullable Attempt last;

  Published(MonotonicClock clock, String owner) {
    this.clock = clock;
    this.owner = owner;
  }

  /**
   * Returns the document, if that takes no waiting.
   *
   * @param suffices false for a copy that is worth fetching again early. It may yet be returned
   */
  Optional<T> peek(Predicate<T> suffices) {
    Optional<T> good = youngerThan(fetching.isLocked() ? USABLE : FRESH).filter(suffices);
    return good.isEmpty() && isPausing() ? Optional.of(outcome(suffices)) : good;
  }

  /** Fetches once for all who ask at the same time. */
  T get(Predicate<T> suffices, Supplier<T> fetch) {
    return peek(suffices).orElseGet(() -> refresh(suffices, fetch));
  }

  private T refresh(Predicate<T> suffices, Supplier<T> fetch) {
    fetching.lock();
    try {
      if (!isPausing()) {
        last = attempt(fetch);
      }
      return outcome(suffices);
    } finally {
      fetching.unlock();
    }
  }

  private Attempt attempt(Supplier<T> fetch) {
    try {
      copy = new Copy<>(fetch.get(), clock.millis());
      return new Attempt(clock.millis(), null);
    } catch (ProviderFailure failure) {
      log.warn("In the account {}: {}", owner, failure.reason());
      return new Attempt(clock.millis(), failure);
    }
  }

  private T outcome(Predicate<T> suffices) {
    ProviderFailure failure = requireNonNull(last).failure();
    return failure == null
        ? requireNonNull(copy).value()
        : youngerThan(USABLE).filter(suffices).orElseThrow(() -> failure);
  }

  private boolean isPausing() {
    Attempt attempt = last;
    return attempt != null && clock.millis() - attempt.endedAt() < PAUSE;
  }

  private Optional<T> youngerThan(long millis) {
    return Optional.ofNullable(copy)
        .filter(held -> clock.millis() - held.fetchedAt() < millis)
        .map(Copy::value);
  }
}
