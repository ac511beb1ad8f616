package dev.gatehouse.spring.internal;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.jspecify.annotations.Nullable;

/**
 * Makes a session's {@code Cache-Control: private} yield to Spring's value. Spring writes its own
 * only where there is none, so pages would lose {@code no-store} and show again after a sign-out.
 */
final class PrivateByDefaultResponse extends HttpServletResponseWrapper {
  private static final String CACHE_CONTROL = "Cache-Control";

  private volatile boolean replaced;

  private PrivateByDefaultResponse(HttpServletResponse response) {
    super(response);
  }

  static HttpServletResponse of(HttpServletResponse response) {
    return "private".equals(response.getHeader(CACHE_CONTROL))
        ? new PrivateByDefaultResponse(response)
        : response;
  }

  @Override
  public boolean containsHeader(String name) {
    return !isDefault(name) && super.containsHeader(name);
  }

  @Override
  public @Nullable String getHeader(String name) {
    return isDefault(name) ? null : super.getHeader(name);
  }

  @Override
  public void addHeader(String name, String value) {
    if (isDefault(name)) {
      setHeader(name, value);
    } else {
      super.addHeader(name, value);
    }
  }

  @Override
  public void setHeader(String name, String value) {
    if (isDefault(name)) {
      replaced = true;
    }
    super.setHeader(name, value);
  }

  private boolean isDefault(String name) {
    return !replaced && CACHE_CONTROL.equalsIgnoreCase(name);
  }
}
