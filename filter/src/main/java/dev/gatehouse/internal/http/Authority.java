package dev.gatehouse.internal.http;

import jakarta.servlet.http.HttpServletRequest;

/** Stands in for the {@code Host} header, which HTTP/2 lacks. */
public final class Authority {
  private Authority() {}

  public static String of(HttpServletRequest request) {
    int port = request.getServerPort();
    return request.getServerName() + (port == (request.isSecure() ? 443 : 80) ? "" : ":" + port);
  }
}
