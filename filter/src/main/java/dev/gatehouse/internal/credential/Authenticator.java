package dev.gatehouse.internal.credential;

import dev.gatehouse.internal.http.body.BodyCheck;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** One kind of credential. */
public interface Authenticator {
  /** Returns what the audit log and the metrics call it. */
  String name();

  Verdict verify(HttpServletRequest request);

  /** What an authenticator makes of a request. */
  sealed interface Verdict {}

  /** The request carries no credential of this kind, and the next authenticator is asked. */
  enum NotMine implements Verdict {
    INSTANCE
  }

  /**
   * The credential is sent as this kind is, but is plainly another system's. The next authenticator
   * is asked.
   *
   * @param reason what to say if the request turns out to need a credential
   */
  record Foreign(String reason) implements Verdict {}

  /** The credential is ours and is no good. That is final, even on public data. */
  record Refused(int status, String reason) implements Verdict {}

  /** The credential is good for a part of the request, which goes on in place of the whole. */
  record Narrowed(Caller caller, HttpServletRequest request) implements Verdict {}

  /**
   * The credential is good.
   *
   * @param body what the request's body must still pass, if the credential vouches for it
   */
  public record Verified(Caller caller, @Nullable BodyCheck body) implements Verdict {
    public Verified(Caller caller) {
      this(caller, null);
    }
  }
}
