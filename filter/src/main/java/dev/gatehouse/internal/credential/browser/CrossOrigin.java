package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.http.Authority;
import dev.gatehouse.internal.http.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Stops cross-site request forgery by headers that a page cannot set, so that forms need no token.
 * {@code SameSite} alone would trust every other host and port of the site.
 */
public final class CrossOrigin {
  static final String REASON = "The request comes from a page of another origin";

  private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");
  private static final Pattern ORIGIN = Pattern.compile("(https?)://([^/?#]+)");

  private CrossOrigin() {}

  /** Returns whether another origin's page asks for a change, or for a WebSocket. */
  public static boolean isForged(HttpServletRequest request) {
    return (!SAFE_METHODS.contains(request.getMethod()) || isWebSocket(request)) && is(request);
  }

  /** Refuses a request from another origin's page, whatever its method. */
  public static void refuse(HttpServletRequest request) {
    if (is(request)) {
      throw Refusal.forbidden(REASON);
    }
  }

  /** A request with none of these headers is no browser's, so nobody else's cookie is on it. */
  private static boolean is(HttpServletRequest request) {
    String site = request.getHeader("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = request.getHeader("Origin");
    String page = origin != null ? origin : request.getHeader("Referer");
    return page != null && !isOwn(page, request);
  }

  /** A request that looks plain may have come over TLS, to a proxy that does not say so. */
  private static boolean isOwn(String page, HttpServletRequest request) {
    Matcher origin = ORIGIN.matcher(page);
    return origin.lookingAt()
        && (origin.group(1).equals("https") || !request.isSecure())
        && (origin.group(2).equalsIgnoreCase(request.getHeader("Host"))
            || origin.group(2).equalsIgnoreCase(Authority.of(request)));
  }

  /** A proxy's question and HTTP/2 lack {@code Upgrade}, but have the version. */
  private static boolean isWebSocket(HttpServletRequest request) {
    return request.getHeader("Sec-WebSocket-Version") != null
        || "websocket".equalsIgnoreCase(request.getHeader("Upgrade"));
  }
}
