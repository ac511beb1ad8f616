package dev.gatehouse.store;

import org.jspecify.annotations.Nullable;

/** A store call failed. The message is fit for an operator's log and holds no secret. */
public final class StoreException extends RuntimeException {
  /** Why the call failed. */
  public enum Kind {
    /** The store is down, slow or full. A write may or may not have happened. */
    UNAVAILABLE,
    /** The store does not let these credentials do that. */
    FORBIDDEN,
    /** An object was written to a container that does not exist. */
    NO_CONTAINER,
    /** The request is past a limit of this store, and would fail again. */
    REJECTED,
    /** What is stored cannot be read. The message names it. */
    DAMAGED
  }

  private final Kind kind;

  /** Reports a failure that has no underlying exception. */
  public StoreException(Kind kind, String message) {
    this(kind, message, null);
  }

  /** Reports a failure. */
  public StoreException(Kind kind, String message, @Nullable Throwable cause) {
    // Names come from users, and must not forge a line of the log.
    super(message.replaceAll("\\p{Cc}", "?"), cause);
    this.kind = kind;
  }

  /** Returns why the call failed. */
  public Kind kind() {
    return kind;
  }
}
