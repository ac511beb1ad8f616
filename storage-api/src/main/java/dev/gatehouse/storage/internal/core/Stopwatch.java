package dev.gatehouse.storage.internal.core;

import java.time.Clock;
import java.util.function.LongSupplier;

/** Measures how long things take, whatever is done to the time of day meanwhile. */
record Stopwatch(LongSupplier source, long start) {
  /** Uses the system's monotonic time, unless the clock supplies its own, as a test's does. */
  static Stopwatch start(Clock clock) {
    LongSupplier source =
        clock instanceof LongSupplier own ? own : () -> System.nanoTime() / 1_000_000;
    return new Stopwatch(source, source.getAsLong());
  }

  long millis() {
    return source.getAsLong() - start;
  }
}
