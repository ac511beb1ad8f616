package dev.gatehouse.internal.admin.model;

import java.util.Collection;
import java.util.function.Function;

/**
 * The model's answer. It is unknown where a lost reply or a change under way leaves room for both.
 */
enum Verdict {
  NO,
  UNKNOWN,
  YES;

  static Verdict of(boolean holds) {
    return holds ? YES : NO;
  }

  /** Returns what all the possibilities agree on. */
  static <T> Verdict across(Collection<T> possibilities, Function<T, Verdict> question) {
    return possibilities.stream().map(question).reduce((a, b) -> a == b ? a : UNKNOWN).orElse(NO);
  }

  Verdict and(Verdict other) {
    return compareTo(other) < 0 ? this : other;
  }

  Verdict or(Verdict other) {
    return compareTo(other) > 0 ? this : other;
  }

  Verdict not() {
    return this == UNKNOWN ? UNKNOWN : of(this == NO);
  }
}
