package dev.gatehouse.internal.pipeline.cors;

import dev.gatehouse.internal.authz.cors.CorsRule;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Keeps a reply readable by the page that asked, even if it is reset to make way for an error. */
final class CorsResponse extends HttpServletResponseWrapper {
  private static final String EXPOSE = "Access-Control-Expose-Headers";
  private static final Pattern SWIFT_METADATA = Pattern.compile("(?i)x-(object|container)-meta-.*");

  private final CorsRule rule;
  private final String origin;
  private final boolean exposesMetadata;
  private final Set<String> exposed;

  CorsResponse(
      HttpServletResponse response, CorsRule rule, String origin, boolean exposesMetadata) {
    super(response);
    this.rule = rule;
    this.origin = origin;
    this.exposesMetadata = exposesMetadata;
    exposed = new LinkedHashSet<>(rule.exposed());
    allow();
  }

  /** Credentials are never allowed, so no page can read what a browser's cookie would open. */
  static String allowedOrigin(CorsRule rule, String origin) {
    return rule.allowsAnyOrigin() ? "*" : origin;
  }

  static void varyByOrigin(HttpServletResponse response) {
    if (!response.getHeaders("Vary").contains("Origin")) {
      response.addHeader("Vary", "Origin");
    }
  }

  private void allow() {
    super.setHeader("Access-Control-Allow-Origin", allowedOrigin(rule, origin));
    varyByOrigin(this);
    expose();
  }

  private void expose() {
    if (!exposed.isEmpty()) {
      super.setHeader(EXPOSE, String.join(", ", exposed));
    }
  }

  @Override
  public void reset() {
    super.reset();
    allow();
  }

  @Override
  public void setHeader(String name, String value) {
    super.setHeader(name, value);
    if (exposesMetadata && SWIFT_METADATA.matcher(name).matches() && exposed.add(name)) {
      expose();
    }
  }
}
