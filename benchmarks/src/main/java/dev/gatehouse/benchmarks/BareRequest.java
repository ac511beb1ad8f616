package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request without a container, for JMH. Like a container's, it has header values that are new
 * strings, whose hashes nobody has computed yet. What it does not implement throws.
 */
final class BareRequest extends HttpServletRequestWrapper {
  /** A filter that refuses the request writes to this, and so fails the run. */
  static final HttpServletResponse NO_RESPONSE = unsupported(HttpServletResponse.class);

  private static final HttpServletRequest NOTHING = unsupported(HttpServletRequest.class);

  /** A request as it lies in a buffer. */
  record Sent(String path, List<String> names, List<byte[]> values) {
    static Sent of(Request request) {
      return new Sent(
          request.path(),
          request.headers().keySet().stream().map(String::intern).toList(),
          request.headers().values().stream().map(value -> value.getBytes(ISO_8859_1)).toList());
    }
  }

  private final Sent sent;
  private final String[] values;
  private final Map<String, Object> attributes = new HashMap<>(4);

  BareRequest(Sent sent) {
    super(NOTHING);
    this.sent = sent;
    values = new String[sent.values().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = new String(sent.values().get(i), ISO_8859_1);
    }
  }

  private static <T> T unsupported(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              throw new UnsupportedOperationException(method.toString());
            }));
  }

  @Override
  public @Nullable String getHeader(String name) {
    for (int i = 0; i < values.length; i++) {
      if (sent.names().get(i).equalsIgnoreCase(name)) {
        return values[i];
      }
    }
    return null;
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    String value = getHeader(name);
    return value == null ? Collections.emptyEnumeration() : Collections.enumeration(List.of(value));
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(sent.names());
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    return attributes.get(name);
  }

  @Override
  public void setAttribute(String name, Object value) {
    attributes.put(name, value);
  }

  @Override
  public void removeAttribute(String name) {
    attributes.remove(name);
  }

  @Override
  public DispatcherType getDispatcherType() {
    return DispatcherType.REQUEST;
  }

  @Override
  public String getMethod() {
    return "GET";
  }

  @Override
  public String getRequestURI() {
    return sent.path();
  }

  @Override
  public String getContextPath() {
    return "";
  }

  @Override
  public String getServletPath() {
    return "";
  }

  @Override
  public String getPathInfo() {
    return sent.path();
  }

  @Override
  public @Nullable String getQueryString() {
    return null;
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return null;
  }

  @Override
  public String getProtocol() {
    return "HTTP/1.1";
  }

  @Override
  public String getServerName() {
    return Request.HOST;
  }

  @Override
  public String getRemoteAddr() {
    return "127.0.0.1";
  }

  @Override
  public long getContentLengthLong() {
    return -1;
  }

  @Override
  public @Nullable HttpSession getSession(boolean create) {
    return null;
  }
}
