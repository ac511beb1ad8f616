package dev.gatehouse;

import dev.gatehouse.internal.http.Reply;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Whether a request may go on, and why. */
public sealed interface Decision {
  /** Returns the rule that decided, in words that may be shown to the caller. */
  String reason();

  /**
   * The request may go on.
   *
   * @param owner whether the caller may see and set privileged headers, such as the ACLs
   */
  record Allowed(boolean owner, String reason) implements Decision {}

  /**
   * The request must stop.
   *
   * @param status 401 for an anonymous caller, 403 for a known one, 409 for a {@code Role} that it
   *     does not hold
   */
  record Denied(int status, String reason) implements Decision {
    /**
     * Answers the request with this status, the reason as plain text, and a challenge for a 401.
     */
    public void send(HttpServletResponse response) throws IOException {
      Reply.error(status, reason).send(response);
    }
  }
}
