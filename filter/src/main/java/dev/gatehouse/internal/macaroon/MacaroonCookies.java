package dev.gatehouse.internal.macaroon;

import static dev.gatehouse.internal.text.Checks.require;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.Arrays;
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
   * Returns the values of the {@code Set-Cookie} headers. Throws {@link IllegalArgumentException}
   * for one too long.
   */
  public static List<String> headers(
      Map<String, String> macaroons, Duration life, HttpServletRequest request) {
    String attributes =
        "; Path="
            + (request.getContextPath().isEmpty()
                ? "/"
                : request.getContextPath().replace(";", "%3B"))
            + "; Max-Age="
            + life.toSeconds()
            + "; HttpOnly; SameSite=Strict"
            + (request.isSecure() ? "; Secure" : "");
    macaroons.forEach(
        (method, macaroon) ->
            require(
                macaroon.length() <= MAX_LENGTH,
                "the " + method + " macaroon is too long for a cookie"));
    return macaroons.entrySet().stream()
        .map(macaroon -> PREFIX + macaroon.getKey() + "=" + macaroon.getValue() + attributes)
        .toList();
  }

  static @Nullable String read(HttpServletRequest request) {
    Cookie[] cookies = request.getHeader("Cookie") == null ? null : request.getCookies();
    if (cookies == null) {
      return null;
    }
    String name = PREFIX + (request.getMethod().equals("HEAD") ? "GET" : request.getMethod());
    return Arrays.stream(cookies)
        .filter(cookie -> cookie.getName().equals(name))
        .map(Cookie::getValue)
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse(null);
  }
}
