package dev.gatehouse.internal.scheme;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Reads the {@code Authorization} header. */
public final class AuthorizationHeader {
  private AuthorizationHeader() {}

  /**
   * Returns what follows the scheme's name, in any letter case, or null if the header is not of
   * that scheme.
   */
  public static @Nullable String credential(HttpServletRequest request, String scheme) {
    String header = request.getHeader("Authorization");
    int end = scheme.length();
    if (header == null
        || !header.regionMatches(true, 0, scheme, 0, end)
        || (header.length() > end && header.charAt(end) != ' ')) {
      return null;
    }
    return header.substring(end).strip();
  }
}
