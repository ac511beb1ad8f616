package dev.gatehouse.internal.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request as its client sent it to the proxy: under that scheme, host and port. */
final class ProxiedRequest extends HttpServletRequestWrapper {
  private static final Pattern SCHEME = Pattern.compile("https?");
  private static final Pattern PORT = Pattern.compile("[1-9][0-9]{0,4}");
  private static final Pattern AUTHORITY =
      Pattern.compile("([a-z0-9._-]{1,253}|\\[[0-9a-f:.]{2,45}])(?::(" + PORT + "))?");
  private static final int MAX_PORT = 0xFFFF;

  private final String proxy;

  ProxiedRequest(HttpServletRequest request, String proxy) {
    super(request);
    this.proxy = proxy;
  }

  /** Jetty spells the address anew for each call. */
  @Override
  public String getRemoteAddr() {
    return proxy;
  }

  @Override
  public String getScheme() {
    return first("X-Forwarded-Proto", SCHEME).map(Matcher::group).orElseGet(super::getScheme);
  }

  @Override
  public boolean isSecure() {
    return first("X-Forwarded-Proto", SCHEME).isPresent()
        ? getScheme().equals("https")
        : super.isSecure();
  }

  @Override
  public String getServerName() {
    return authority().map(host -> host.group(1)).orElseGet(super::getServerName);
  }

  @Override
  public int getServerPort() {
    Optional<Matcher> authority = authority();
    return authority
        .map(host -> host.group(2))
        .or(() -> first("X-Forwarded-Port", PORT).map(Matcher::group))
        .map(Integer::parseInt)
        .filter(port -> port <= MAX_PORT)
        .orElseGet(() -> authority.isPresent() ? usualPort() : super.getServerPort());
  }

  @Override
  @SuppressWarnings("JdkObsolete") // The servlet API's type.
  public StringBuffer getRequestURL() {
    return new StringBuffer(getScheme() + "://" + Authority.of(this) + getRequestURI());
  }

  private int usualPort() {
    return isSecure() ? 443 : 80;
  }

  private Optional<Matcher> authority() {
    return first("X-Forwarded-Host", AUTHORITY).or(() -> first("Host", AUTHORITY));
  }

  /** In a chain of proxies, the first entry is from the one that met the client. */
  private Optional<Matcher> first(String header, Pattern shape) {
    return Optional.ofNullable(getHeader(header))
        .map(list -> shape.matcher(list.split(",", 2)[0].strip().toLowerCase(Locale.ROOT)))
        .filter(Matcher::matches);
  }
}
