package dev.gatehouse.internal.pipeline;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Utf8;
import dev.gatehouse.internal.text.Alphabet;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Enumeration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The method and the target of the request that a proxy asks about.
 *
 * @param path still percent-encoded
 */
record RequestLine(String method, String path, @Nullable String query) {
  private static final List<String> METHOD_HEADERS =
      List.of("X-Forwarded-Method", "X-Original-Method");
  private static final List<String> TARGET_HEADERS =
      List.of("X-Forwarded-Uri", "X-Original-URI", "X-Original-URL");
  private static final Pattern ORIGIN = Pattern.compile("^https?://[^/?#]*");

  /** Policies and macaroons would not know a method in lower case, though a service might. */
  private static final Alphabet METHOD = Alphabet.range('A', 'Z').with("-");

  private static final Alphabet VISIBLE = Alphabet.range('!', '~');
  private static final Pattern WHITE_SPACE = Pattern.compile("\\s");
  private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

  /**
   * Each proxy sets some of the headers and passes the others on from its client, and nothing tells
   * which is which. So all that is said must agree.
   *
   * @param appended the target that follows the route's own path, if any: the proxy then also uses
   *     the client's method
   */
  static RequestLine of(HttpServletRequest check, @Nullable String appended) {
    String method =
        agreed(
            check,
            METHOD_HEADERS,
            UnaryOperator.identity(),
            appended == null ? null : check.getMethod());
    String target = agreed(check, TARGET_HEADERS, RequestLine::targetIn, appended);
    if (method.isEmpty() || method.startsWith("-") || !METHOD.spells(method)) {
      throw Refusal.forbidden("The method must be in capital letters");
    }
    int mark = target.indexOf('?');
    String path = mark < 0 ? target : target.substring(0, mark);
    String query = mark < 0 ? null : target.substring(mark + 1);
    // A service would cut the target at a #, and guess at a stray %.
    if (target.contains("#")
        || !path.startsWith("/")
        || !VISIBLE.spells(path)
        || (path.contains("%") && STRAY_PERCENT.matcher(path).find())
        || (query != null && WHITE_SPACE.matcher(query).find())) {
      throw Refusal.forbidden(
          "The path must start with a slash, be percent-encoded, and have no fragment");
    }
    return new RequestLine(method, path, query);
  }

  private static String targetIn(String header) {
    String url = Utf8.asRequestLine(header);
    return url.startsWith("/") ? url : ORIGIN.matcher(url).replaceFirst("");
  }

  private static String agreed(
      HttpServletRequest check,
      List<String> headers,
      UnaryOperator<String> reading,
      @Nullable String own) {
    String said = own;
    for (String header : headers) {
      for (Enumeration<String> values = check.getHeaders(header); values.hasMoreElements(); ) {
        String value = reading.apply(values.nextElement());
        if (said != null && !said.equals(value)) {
          throw Refusal.forbidden(
              "One of " + String.join(", ", headers) + " names another request");
        }
        said = value;
      }
    }
    if (said == null) {
      throw Refusal.badRequest("The proxy must send " + headers.get(0));
    }
    return said;
  }
}
