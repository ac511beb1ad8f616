package dev.gatehouse.internal.credential.browser;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Knows when each session was last used. A request notes that in memory, and a background job
 * writes it now and then. Only a session that looks idle here costs a read, to learn whether
 * another node has seen it since.
 */
final class IdleTimers {
  /**
   * One session's times, in milliseconds since the epoch. It outlasts the session's cache entry.
   */
  static final class IdleTimer {
    final String reference;

    private final AtomicBoolean queued = new AtomicBoolean();
    private volatile long used;
    private volatile long written;

    private IdleTimer(String reference, long signedIn) {
      this.reference = reference;
      used = signedIn;
      written = signedIn;
    }
  }

  private static final long LONGEST_STEP_MILLIS = Duration.ofMinutes(5).toMillis();

  private final Cache<String, IdleTimer> timers = Caches.bounded();
  private final Queue<IdleTimer> unwritten = new ConcurrentLinkedQueue<>();
  private final BrowserSessionStore store;
  private final long timeout;

  /** How far the store may lag, and so how much too early another node may call a session idle. */
  private final long step;

  IdleTimers(BrowserSessionStore store, Duration timeout) {
    this.store = store;
    this.timeout = timeout.toMillis();
    step = Math.min(this.timeout / 10, LONGEST_STEP_MILLIS);
  }

  IdleTimer of(String reference, SignIn signIn) {
    return timers.get(reference, key -> new IdleTimer(key, signIn.time().toEpochMilli()));
  }

  boolean isIdle(IdleTimer timer, long now) {
    return now - timer.used >= timeout && LookupLimit.run(() -> storedUse(timer, now)).isEmpty();
  }

  private Optional<Long> storedUse(IdleTimer timer, long now) {
    return store
        .readUse(timer.reference)
        .map(Instant::toEpochMilli)
        .filter(used -> now - used < timeout);
  }

  void noteUse(IdleTimer timer, long now) {
    timer.used = now;
    if (now - timer.written >= step && timer.queued.compareAndSet(false, true)) {
      unwritten.add(timer);
    }
  }

  /** A use that the store refuses stays in the queue. */
  synchronized void writeUses() {
    for (IdleTimer timer = unwritten.peek(); timer != null; timer = unwritten.peek()) {
      long used = timer.used;
      store.writeUse(timer.reference, Instant.ofEpochMilli(used));
      timer.written = used;
      unwritten.remove();
      timer.queued.set(false);
    }
  }
}
