package dev.gatehouse;

import static java.util.Objects.requireNonNull;

/**
 * {@link Gatehouse} has refused a call. The message is one English sentence, such as "The password
 * must have at least 12 characters". It holds no secret, and is fit to show beside a form once it
 * has been escaped like any text.
 */
public final class GatehouseException extends RuntimeException {
  /** Why the call was refused. Later releases may add kinds. */
  public enum Kind {
    /** A name, password or lifetime breaks a rule. */
    INVALID,
    /** The account or user that was to be created is there already. */
    EXISTS,
    /** There is no such account or user. */
    NOT_FOUND,
    /** The state of things forbids it: the account still has users, say, or one is suspended. */
    NOT_ALLOWED,
    /** Too many passwords are waiting to be hashed. The same call may work in a moment. */
    BUSY
  }

  private final Kind kind;

  /** Reports a refusal. An application needs this only to stand in for Gatehouse in a test. */
  public GatehouseException(Kind kind, String message) {
    super(requireNonNull(message, "message"));
    this.kind = kind;
  }

  /** Returns the sentence to show, which is never null. */
  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }

  /** Returns why the call was refused. */
  public Kind kind() {
    return kind;
  }
}
