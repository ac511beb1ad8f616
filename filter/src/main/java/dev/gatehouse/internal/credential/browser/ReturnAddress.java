package dev.gatehouse.internal.credential.browser;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Authority;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides where a browser may be sent after signing in or out: never off the site. */
public final class ReturnAddress {
  /** Percent-encoded, this still fits a container's 8 KB of headers. */
  public static final int MAX_LENGTH = 2000;

  /** Browsers drop white space and read a backslash as a slash, so neither may appear. */
  private static final Pattern FORM =
      Pattern.compile(
          "(?=[!-\\[\\]-~]+\\z)(?:(?<scheme>https?)://(?<host>[A-Za-z0-9.-]+)(?<port>:[0-9]{1,5})?)?"
              + "(?<path>/[^?#]*)(?:[?#].*)?");

  private static final Pattern EMPTY_OR_DOT_SEGMENT =
      Pattern.compile("//|/(?:\\.|%2[Ee]){1,2}(?:/|$)");

  private final @Nullable String domain;

  public ReturnAddress(Config config) {
    domain = config.find(Setting.COOKIE_DOMAIN).orElse(null);
  }

  /** Returns the path and query that the request asked for. */
  public static String of(HttpServletRequest request) {
    String query = request.getQueryString();
    // A browser leaves a backslash in a query as it is.
    return request.getRequestURI() + (query == null ? "" : "?" + query.replace("\\", "%5C"));
  }

  /**
   * Returns the address if it is a path, or a URL of the request's own host or of one under {@code
   * cookie_domain}.
   */
  public Optional<String> check(@Nullable String address, HttpServletRequest request) {
    if (address == null || address.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    Matcher parts = FORM.matcher(address);
    return parts.matches()
            && !EMPTY_OR_DOT_SEGMENT.matcher(parts.group("path")).find()
            && (parts.group("host") == null || isOnSite(parts, request))
        ? Optional.of(address)
        : Optional.empty();
  }

  private boolean isOnSite(Matcher url, HttpServletRequest request) {
    String host = url.group("host").toLowerCase(Locale.ROOT);
    String authority = host + requireNonNullElse(url.group("port"), "");
    return (url.group("scheme").equals("https") || !request.isSecure())
        && (authority.equalsIgnoreCase(Authority.of(request))
            || (domain != null && ("." + host).endsWith("." + domain)));
  }
}
