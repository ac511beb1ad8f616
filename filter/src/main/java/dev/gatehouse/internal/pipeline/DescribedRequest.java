package dev.gatehouse.internal.pipeline;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.text.Text;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

/**
 * A request that another one only tells of, as a container would show it to a filter mapped to
 * {@code /*}.
 */
abstract class DescribedRequest extends HttpServletRequestWrapper {
  private final RequestLine line;

  private final String client;

  DescribedRequest(HttpServletRequest teller, RequestLine line, String client) {
    super(teller);
    this.line = line;

    this.client = client;
  }

  @Override
  public DispatcherType getDispatcherType() {
    return DispatcherType.REQUEST;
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

  /** Every container drops {@code ;parameters}. */
  @Override
  public String getPathInfo() {
    String path = line.path();
    return Text.percentDecodeOrKeep(path.contains(";") ? path.replaceAll(";[^/]*", "") : path);
  }

  @Override
  public int getContentLength() {
    return getContentLengthLong() > Integer.MAX_VALUE ? -1 : (int) getContentLengthLong();
  }

  @Override
  public long getContentLengthLong() {
    return Long.parseLong(requireNonNullElse(getHeader("Content-Length"), "-1"));
  }
}
