package dev.gatehouse.internal;

import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.scheme.Dialect;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The request that a proxy asks about, as a container would show it. Its body never comes here. */
final class ForwardedRequest extends HttpServletRequestWrapper {
  private static final Set<String> BODILESS = Set.of("GET", "HEAD", "DELETE", "OPTIONS");

  private final RequestLine line;
  private final String client;
  private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Takes the headers from {@code check}, the proxy's own request. */
  ForwardedRequest(
      HttpServletRequest check, RequestLine line, @Nullable String host, String client) {
    super(check);
    this.line = line;
    this.client = client;
    Collections.list(check.getHeaderNames())
        .forEach(name -> headers.put(name, Collections.list(check.getHeaders(name))));
    if (host != null) {
      headers.put("Host", List.of(host));
    }
    // The proxy's framing says nothing of the client's body, whose length nobody can vouch for.
    headers.remove("Content-Length");
    headers.remove("Transfer-Encoding");
    if (!BODILESS.contains(line.method())) {
      headers.put("Transfer-Encoding", List.of("chunked"));
    }
    headers.remove("X-Forwarded-For");
  }

  /** Refuses what only a filter that stands in the request's way could keep safe. */
  static void requireCheckable(Dialect.Reading reading) {
    if (reading.checksBody()) {
      throw bodyIsNotHere();
    }
    if (reading.namedByHost()) {
      // The service could not be told, and would take the path's first segment for the bucket.
      throw Refusal.forbidden("Forward auth needs the bucket in the path, not in the host name");
    }
  }

  private static Refusal bodyIsNotHere() {
    return Refusal.forbidden(
        "The signature or a checksum covers the body, which forward auth cannot see");
  }

  @Override
  public ServletInputStream getInputStream() {
    throw bodyIsNotHere();
  }

  @Override
  public int getContentLength() {
    return -1;
  }

  @Override
  public long getContentLengthLong() {
    return -1;
  }

  @Override
  public String getProtocol() {
    return "HTTP/1.1";
  }

  @Override
  public String getRemoteAddr() {
    return client;
  }

  @Override
  public String getMethod() {
    return line.method();
  }

  @Override
  public String getContextPath() {
    return "";
  }

  @Override
  public String getRequestURI() {
    return line.path();
  }

  @Override
  public @Nullable String getQueryString() {
    return line.query();
  }

  @Override
  public String getServletPath() {
    return "";
  }

  @Override
  public String getPathInfo() {
    return RequestPath.asAnyContainerMaps(line.path());
  }

  @Override
  public @Nullable String getHeader(String name) {
    List<String> values = headers.get(name);
    return values == null ? null : values.get(0);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return Collections.enumeration(headers.getOrDefault(name, List.of()));
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(headers.keySet());
  }
}
