package dev.gatehouse.fuzz;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/** Feeds one parser, and fails if what comes out breaks one of its promises. */
public interface Fuzzer {
  /** The time at which the seeds were signed. */
  Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

  /** Returns whether the parser took the input, which has one character for each byte. */
  boolean accepts(String input);

  /**
   * Lets through only the parser's own refusal. A subclass, such as {@link NumberFormatException},
   * is a fault that it did not foresee.
   */
  static <T> Optional<T> unless(Class<? extends RuntimeException> refusal, Supplier<T> parse) {
    try {
      return Optional.of(parse.get());
    } catch (RuntimeException e) {
      if (e.getClass() != refusal) {
        throw e;
      }
      assertFalse(e.getMessage().isBlank(), "a refusal names its cause");
      return Optional.empty();
    }
  }

  /** Like {@link #unless}, for the usual refusal. */
  static <T> Optional<T> unlessIllegal(Supplier<T> parse) {
    return unless(IllegalArgumentException.class, parse);
  }
}
