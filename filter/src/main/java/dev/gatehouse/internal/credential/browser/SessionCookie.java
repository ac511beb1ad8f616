package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and writes the session's cookie. It reads the header, so a described request will do. */
final class SessionCookie {
  private static final String NAME = "gatehouse-session";

  /** Browsers let no other host, and no page without TLS, set a cookie with this prefix. */
  private static final String HOST_ONLY_NAME = "__Host-" + NAME;

  /** Applications that share a host or a domain each have a cookie of this name. */
  private static final int MOST_READ = 3;

  private final @Nullable String domain;

  SessionCookie(Config config) {
    domain = config.find(Setting.COOKIE_DOMAIN).orElse(null);
  }

  /** Returns the secrets in the browser's order, which puts the longest path first. */
  List<SessionSecret> read(HttpServletRequest request) {
    if (request.getHeader("Cookie") == null) {
      return List.of();
    }
    List<SessionSecret> secrets = new ArrayList<>(1);
    for (String header : Collections.list(request.getHeaders("Cookie"))) {
      int start = 0;
      while (start < header.length() && secrets.size() < MOST_READ) {
        int end = Text.indexOrEnd(header, ';', start);
        String pair = header.substring(start, end).trim();
        if (pair.startsWith(HOST_ONLY_NAME + "=")
            || (pair.startsWith(NAME + "=") && !isHostOnly(request))) {
          secrets.add(new SessionSecret(new Token(pair.substring(pair.indexOf('=') + 1))));
        }
        start = end + 1;
      }
    }
    return secrets;
  }

  /** Returns the value of {@code Set-Cookie}. */
  String set(SessionSecret secret, Duration lifetime, HttpServletRequest request) {
    return header(secret.token().text(), lifetime, request);
  }

  String clear(HttpServletRequest request) {
    return header("", Duration.ZERO, request);
  }

  private String header(String value, Duration lifetime, HttpServletRequest request) {
    String context = request.getContextPath();
    return "%s=%s; Path=%s; Max-Age=%s; HttpOnly; SameSite=Lax%s%s"
        .formatted(
            isHostOnly(request) ? HOST_ONLY_NAME : NAME,
            value,
            context.isEmpty() || domain != null ? "/" : context.replace(";", "%3B"),
            lifetime.toSeconds(),
            request.isSecure() ? "; Secure" : "",
            domain == null ? "" : "; Domain=" + domain);
  }

  private boolean isHostOnly(HttpServletRequest request) {
    return domain == null && request.isSecure() && request.getContextPath().isEmpty();
  }
}
