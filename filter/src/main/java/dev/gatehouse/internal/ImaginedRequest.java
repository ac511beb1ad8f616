package dev.gatehouse.internal;

import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A request that nobody sent, as a container would show it to a filter mapped to {@code /*}. */
final class ImaginedRequest extends HttpServletRequestWrapper {
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private final Explainer.Question question;

  ImaginedRequest(HttpServletRequest real, Explainer.Question question) {
    super(real);
    this.question = question;
    question.headers().forEach((name, value) -> headers.put(name, Text.toHeader(value)));
  }

  @Override
  public DispatcherType getDispatcherType() {
    return DispatcherType.REQUEST;
  }

  @Override
  public String getMethod() {
    return question.method();
  }

  @Override
  public String getRemoteAddr() {
    return question.address();
  }

  @Override
  public long getContentLengthLong() {
    return Long.parseLong(headers.getOrDefault("Content-Length", "-1"));
  }

  @Override
  public String getContextPath() {
    return "";
  }

  @Override
  public String getRequestURI() {
    return question.path().split("\\?", 2)[0];
  }

  @Override
  public @Nullable String getQueryString() {
    String[] parts = question.path().split("\\?", 2);
    return parts.length == 2 ? parts[1] : null;
  }

  @Override
  public String getServletPath() {
    return "";
  }

  @Override
  public String getPathInfo() {
    return RequestPath.asAnyContainerMaps(getRequestURI());
  }

  @Override
  public @Nullable String getHeader(String name) {
    return headers.get(name);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    String value = getHeader(name);
    return Collections.enumeration(value == null ? List.of() : List.of(value));
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(headers.keySet());
  }
}
