package dev.gatehouse.internal.directory;

import org.jspecify.annotations.Nullable;

/**
 * Who asks for an admin operation.
 *
 * @param keyHolder the user as it was when its key was checked; null if only a token was shown
 */
public record Actor(UserName name, Rank rank, @Nullable User keyHolder) {
  /** Returns whether the request carried the user's key, and not only a token. */
  public boolean showedKey() {
    return keyHolder != null;
  }
}
