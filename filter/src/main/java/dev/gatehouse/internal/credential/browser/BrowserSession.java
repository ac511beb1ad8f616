package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** A browser's session. Its caller bears no token, so it can be traded for no other credential. */
public final class BrowserSession implements Caches.Weighted {
  private static final String ATTRIBUTE = "dev.gatehouse.browser-session";

  final long expires;
  final IdleTimers.IdleTimer timer;

  private final Caller caller;
  private final SignIn signIn;

  BrowserSession(Caller caller, SignIn signIn, long expires, IdleTimers.IdleTimer timer) {
    this.caller = caller;
    this.signIn = signIn;
    this.expires = expires;
    this.timer = timer;
  }

  /** Returns the session that authenticated the request, or that the request has started. */
  public static @Nullable BrowserSession of(HttpServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof BrowserSession session ? session : null;
  }

  void attachTo(HttpServletRequest request) {
    request.setAttribute(ATTRIBUTE, this);
  }

  static void detachFrom(HttpServletRequest request) {
    request.removeAttribute(ATTRIBUTE);
  }

  public Caller caller() {
    return caller;
  }

  public SignIn signIn() {
    return signIn;
  }

  @Override
  public int weight() {
    return caller.weight();
  }
}
