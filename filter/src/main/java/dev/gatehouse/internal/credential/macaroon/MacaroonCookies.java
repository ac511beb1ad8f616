package dev.gatehouse.internal.credential.macaroon;

import static dev.gatehouse.internal.text.Checks.require;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One cookie for each method, which scripts cannot read and other sites cannot send. */
public final class MacaroonCookies {
  private static final String PREFIX = "gatehouse-";

  /** Browsers drop a cookie of over 4,096 bytes without a word. */
  private static final int MAX_LENGTH = 4000;

  private MacaroonCookies() {}

  /**
   * Returns the values of the {@code Set-Cookie} headers. They also remove the cookies of the other
   * methods, which an earlier user of the browser may have left.
   *
   * @throws IllegalArgumentException for a macaroon that is too long
   */
  public static List<String> headers(
      Map<String, String> macaroons, Duration lifetime, HttpServletRequest request) {
    return MacaroonLimits.METHODS.stream()
        .map(method -> header(method, macaroons.getOrDefault(method, ""), lifetime, request))
        .toList();
  }

  private static String header(
      String method, String macaroon, Duration lifetime, HttpServletRequest request) {
    require(
        macaroon.length() <= MAX_LENGTH, "the " + method + " macaroon is too long for a cookie");
    String context = request.getContextPath();
    return "%s=%s; Path=%s; Max-Age=%s; HttpOnly; SameSite=Strict%s"
        .formatted(
            PREFIX + method,
            macaroon,
            context.isEmpty() ? "/" : context.replace(";", "%3B"),
            macaroon.isEmpty() ? 0 : lifetime.toSeconds(),
            request.isSecure() ? "; Secure" : "");
  }

  public static boolean isIn(HttpServletRequest request) {
    return read(request) != null;
  }

  /** Spares the container the parsing of all the application's cookies. */
  private static boolean mentions(HttpServletRequest request, String name) {
    for (Enumeration<String> headers = request.getHeaders("Cookie"); headers.hasMoreElements(); ) {
      if (headers.nextElement().contains(name)) {
        return true;
      }
    }
    return false;
  }

  static @Nullable String read(HttpServletRequest request) {
    if (request.getHeader("Cookie") == null) {
      return null;
    }
    String name = PREFIX + (request.getMethod().equals("HEAD") ? "GET" : request.getMethod());
    Cookie[] cookies = mentions(request, name) ? request.getCookies() : null;
    if (cookies == null) {
      return null;
    }
    return Arrays.stream(cookies)
        .filter(cookie -> cookie.getName().equals(name))
        .map(Cookie::getValue)
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse(null);
  }
}
