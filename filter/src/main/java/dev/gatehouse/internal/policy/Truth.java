package dev.gatehouse.internal.policy;

/** What a condition comes to. */
public enum Truth {
  YES,
  NO,
  /** It reached something that the request does not tell. */
  UNKNOWN;

  static Truth of(boolean holds) {
    return holds ? YES : NO;
  }

  Truth negate() {
    return this == UNKNOWN ? UNKNOWN : of(this == NO);
  }
}
