package dev.gatehouse.internal.cache;

import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says whether what was read from the store may still be trusted.
 *
 * <p>A reader takes a {@link Stamp} of its subject <em>before</em> it reads, and a change bumps the
 * subject's counter <em>after</em> it is written. So no read that races a change survives it, one
 * change voids all of a user's tokens without finding them, and a check is a few loads from memory.
 */
public final class Freshness {
  /** Covers a lost journal note and direct edits of the store. */
  public static final Duration ENTRY_LIFE = Duration.ofMinutes(5);

  private static final long ENTRY_LIFE_MILLIS = ENTRY_LIFE.toMillis();
  private static final int COUNTERS = 1 << 16;

  /** A subject's counter at one time, and any other stamp that the same value depends on. */
  public record Stamp(int counter, long version, long takenAt, @Nullable Stamp also) {
    public Stamp and(Stamp other) {
      return new Stamp(counter, version, takenAt, also == null ? other : also.and(other));
    }

    long oldest() {
      return also == null ? takenAt : Math.min(takenAt, also.oldest());
    }
  }

  private final AtomicLongArray versions = new AtomicLongArray(COUNTERS);
  private final AtomicLong changes = new AtomicLong();
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private final Clock clock;
  private final long maxStaleMillis;
  private volatile long lastContact;

  public Freshness(Clock clock, Duration maxStale) {
    this.clock = clock;
    maxStaleMillis = maxStale.toMillis();
    lastContact = clock.millis();
  }

  public Stamp stamp(Subject subject) {
    int counter = counterOf(subject);
    return new Stamp(counter, versions.get(counter), clock.millis(), null);
  }

  public void changed(Subject subject) {
    if (subject.equals(Subject.EVERYTHING)) {
      IntStream.range(0, COUNTERS).forEach(versions::incrementAndGet);
    } else {
      versions.incrementAndGet(counterOf(subject));
    }
    changes.incrementAndGet();
  }

  /** Records that every change noted before {@code time} has been applied. */
  public void caughtUpTo(long time) {
    lastContact = time;
  }

  /** Counts the look-ups that the caches which depend on this have answered from memory. */
  public LongAdder hits() {
    return hits;
  }

  /** Counts their loads. */
  public LongAdder misses() {
    return misses;
  }

  public long millisSinceContact() {
    return clock.millis() - lastContact;
  }

  /**
   * Entries age by the last contact, so that none expires in an outage before {@code max_stale}.
   */
  boolean isRecent(long readAt) {
    long contact = lastContact;
    return clock.millis() - contact <= maxStaleMillis && contact - readAt < ENTRY_LIFE_MILLIS;
  }

  /** Returns a count that grows after any counter has. */
  long changes() {
    return changes.get();
  }

  boolean isUnchanged(Stamp stamp) {
    Stamp also = stamp.also();
    return versions.get(stamp.counter()) == stamp.version() && (also == null || isUnchanged(also));
  }

  private static int counterOf(Subject subject) {
    return subject.digest() & (COUNTERS - 1);
  }
}
