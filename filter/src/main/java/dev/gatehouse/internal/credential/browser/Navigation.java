package dev.gatehouse.internal.credential.browser;

import jakarta.servlet.http.HttpServletRequest;

/** Tells a browser that is loading a page from every other client. It reads only headers. */
public final class Navigation {
  private Navigation() {}

  /** Returns whether a person opened the address, and so can be sent to sign in and back. */
  public static boolean is(HttpServletRequest request) {
    return request.getMethod().equals("GET") && showsAnswer(request);
  }

  /** Like {@link #is}, for any method, so that a form's submission counts. */
  public static boolean showsAnswer(HttpServletRequest request) {
    String mode = request.getHeader("Sec-Fetch-Mode");
    if (mode != null) {
      return mode.equals("navigate");
    }
    // Browsers send the mode only to HTTPS and localhost. Accept alone would match Java's client.
    String accept = request.getHeader("Accept");
    return "1".equals(request.getHeader("Upgrade-Insecure-Requests"))
        && accept != null
        && accept.contains("text/html");
  }
}
