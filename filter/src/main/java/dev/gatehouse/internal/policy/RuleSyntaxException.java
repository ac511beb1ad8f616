package dev.gatehouse.internal.policy;

import dev.gatehouse.internal.text.Text;

/** A rule does not parse. */
public final class RuleSyntaxException extends IllegalArgumentException {
  private final int position;

  /** Takes the index of the offending character, from 0. */
  RuleSyntaxException(int index, String cause) {
    super("at position " + (index + 1) + ": " + Text.printable(cause));
    position = index + 1;
  }

  /** Returns the place of the offending character, from 1. */
  public int position() {
    return position;
  }
}
