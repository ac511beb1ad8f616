package dev.gatehouse.internal.text;

/** Refuses bad input with a message that is meant for the person who gave it. */
public final class Checks {
  private Checks() {}

  /** Throws {@link IllegalArgumentException} with the complaint unless the condition holds. */
  public static void require(boolean condition, String complaint) {
    if (!condition) {
      throw new IllegalArgumentException(complaint);
    }
  }
}
