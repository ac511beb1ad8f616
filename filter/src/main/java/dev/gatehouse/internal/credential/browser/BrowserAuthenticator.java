package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.http.RequestPath;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;

/**
 * The session's cookie. A browser sends it unasked, so it comes after every other credential, and
 * one that has ended counts as none: it must bar neither public pages nor signing in again.
 */
public record BrowserAuthenticator(BrowserSessions sessions, Authorizer authorizer)
    implements Authenticator {
  private static final Verdict ENDED = new Foreign("The session has ended; sign in again");
  private static final Verdict FORGED = new Refused(403, CrossOrigin.REASON);

  @Override
  public String name() {
    return sessions.kind();
  }

  @Override
  public Verdict verify(HttpServletRequest request) {
    List<SessionSecret> secrets = sessions.secretsIn(request);
    // A page that someone has uploaded must not act on the storage of whoever opens it.
    if (secrets.isEmpty() || isStorage(request)) {
      return NotMine.INSTANCE;
    }
    try {
      for (SessionSecret secret : secrets) {
        Optional<BrowserSession> session = sessions.find(secret);
        if (session.isPresent()) {
          return CrossOrigin.isForged(request) ? FORGED : admit(session.get(), request);
        }
      }
      return ENDED;
    } catch (Suspended suspended) {
      return new Foreign(suspended.reason());
    }
  }

  private Verdict admit(BrowserSession session, HttpServletRequest request) {
    sessions.noteUse(session);
    session.attachTo(request);
    return new Verified(session.caller());
  }

  private boolean isStorage(HttpServletRequest request) {
    return authorizer.isStorage(
        authorizer.significantPart(request, RequestPath.of(request)).decoded());
  }
}
