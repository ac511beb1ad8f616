package dev.gatehouse.internal.policy;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a request does, in the words of rules. */
public enum Action {
  GETOBJECT,
  PUTOBJECT,
  DELETEOBJECT,
  GETDIRECTORY,
  PUTDIRECTORY,
  DELETEDIRECTORY;

  private final String word = name().toLowerCase(Locale.ROOT);

  /** Returns null for a method that no rule can allow. */
  public static @Nullable Action of(String method, boolean onObject) {
    return switch (method) {
      case "GET", "HEAD" -> onObject ? GETOBJECT : GETDIRECTORY;
      case "PUT", "POST" -> onObject ? PUTOBJECT : PUTDIRECTORY;
      case "DELETE" -> onObject ? DELETEOBJECT : DELETEDIRECTORY;
      default -> null;
    };
  }

  @Override
  public String toString() {
    return word;
  }
}
