package dev.gatehouse.storage.internal.core;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The metadata of accounts or of containers, as it was a moment ago. An entry ends with a change on
 * this node, and with age. So it depends on no invalidation event, which 0.1.0 does not write for
 * an ACL, and which a crash can lose. Absence is not kept, so what is new works at once everywhere.
 */
final class RecentMetadata<K> {
  /** From this age one request reads again, and the others do not wait for it. */
  private static final long RENEWAL_MILLIS = 1000;

  /** Counts from before the read, and is within the 2 s of a revocation. */
  private static final long LIFETIME_MILLIS = 1500;

  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 64;
  private static final int COUNTERS = 4096;

  private record Entry(
      Map<String, String> metadata, long version, Stopwatch age, AtomicBoolean renewing) {
    boolean serves() {
      long millis = age.millis();
      return millis < RENEWAL_MILLIS || (millis < LIFETIME_MILLIS && renewing.getAndSet(true));
    }

    int bytes() {
      return 1024
          + metadata.entrySet().stream()
              .mapToInt(item -> 128 + 2 * (item.getKey().length() + item.getValue().length()))
              .sum();
    }
  }

  private final Cache<K, Entry> entries =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_BYTES)
          .<K, Entry>weigher((key, entry) -> entry.bytes())
          .build();

  /** Noted before a read and raised after a write, so no read that races a change survives it. */
  private final AtomicLongArray versions = new AtomicLongArray(COUNTERS);

  private final Function<K, Optional<Map<String, String>>> source;
  private final Clock clock;

  RecentMetadata(Function<K, Optional<Map<String, String>>> source, Clock clock) {
    this.source = source;
    this.clock = clock;
  }

  Optional<Map<String, String>> get(K key) {
    Entry entry = entries.getIfPresent(key);
    return entry != null && entry.version() == versions.get(counterOf(key)) && entry.serves()
        ? Optional.of(entry.metadata())
        : read(key);
  }

  /** Reads the store in any case, and keeps the result. */
  Optional<Map<String, String>> read(K key) {
    long version = versions.get(counterOf(key));
    Stopwatch age = Stopwatch.start(clock);
    Optional<Map<String, String>> found = source.apply(key);
    found.ifPresentOrElse(
        metadata -> entries.put(key, new Entry(metadata, version, age, new AtomicBoolean())),
        () -> entries.invalidate(key));
    return found;
  }

  /** A write that failed may still have happened, so it ends the entry too. */
  <T> T change(K key, Supplier<T> write) {
    try {
      return write.get();
    } finally {
      versions.incrementAndGet(counterOf(key));
    }
  }

  private int counterOf(K key) {
    return Math.floorMod(key.hashCode(), COUNTERS);
  }
}
