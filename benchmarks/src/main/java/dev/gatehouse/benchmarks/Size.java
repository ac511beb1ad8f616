package dev.gatehouse.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** How much to measure. The figures of a smoke run mean nothing: it shows that each part works. */
enum Size {
  FULL,
  SMOKE;

  /** Scales a count of users, credentials or bytes. */
  int count(int full) {
    return this == FULL ? full : Math.max(2, full / 250);
  }

  int rounds(int full) {
    return this == FULL ? full : 1;
  }

  Duration millis(int full) {
    return Duration.ofMillis(this == FULL ? full : 40);
  }

  /** Enough that no hot entry flatters a cache. */
  int credentials() {
    return count(10_000);
  }

  /** Returns where the stores and the results of this size are kept. */
  Path folder() {
    return Path.of(System.getProperty("gatehouse.root", ".."), "benchmarks", "target")
        .resolve(name().toLowerCase(Locale.ROOT));
  }
}
