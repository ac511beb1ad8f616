package dev.gatehouse.internal.throttle;

import dev.gatehouse.internal.http.Refusal;

/** A 503 that tells nothing about the password that was sent, and so is no failed login. */
public final class NotChecked extends Refusal {
  public NotChecked(String cause) {
    super(503, cause);
  }

  /** Returns the same answer, for a try that may have told something after all. */
  public Refusal counted() {
    return new Refusal(status(), reason());
  }
}
