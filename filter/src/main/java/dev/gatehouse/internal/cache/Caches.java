package dev.gatehouse.internal.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;

/** Makes caches whose size follows the heap, so that nobody has to tune them. */
public final class Caches {
  /** An entry takes under 1 KB, so each cache stays below an eighth of the heap. */
  private static final long MAX_ENTRIES =
      Math.min(1_000_000, Runtime.getRuntime().maxMemory() / 8192);

  /** A key or a value that can be as large as several ordinary entries. */
  public interface Weighty {
    int weight();
  }

  private Caches() {}

  public static <K, V> Cache<K, V> bounded() {
    return Caffeine.newBuilder()
        // Waking a pool's thread costs more than the upkeep that it would do.
        .executor(Runnable::run)
        .maximumWeight(MAX_ENTRIES)
        .<K, V>weigher((key, value) -> Math.max(1, weightOf(key) + weightOf(value)))
        .build();
  }

  static int weightOf(Object part) {
    return part instanceof Weighty large ? large.weight() : 0;
  }
}
