package dev.gatehouse.internal.credential.tempurl;

import dev.gatehouse.internal.http.HeaderSpellings;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A request without its query, and with only some of its headers. */
abstract class NarrowedRequest extends HttpServletRequestWrapper {
  final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Gives {@code kept} each header's name in lower case, and with hyphens. */
  NarrowedRequest(HttpServletRequest request, Predicate<String> kept) {
    super(request);
    for (String name : Collections.list(request.getHeaderNames())) {
      if (kept.test(HeaderSpellings.canonical(name))) {
        headers.put(name, Collections.list(request.getHeaders(name)));
      }
    }
  }

  @Override
  public @Nullable String getHeader(String name) {
    List<String> values = headers.getOrDefault(name, List.of());
    return values.isEmpty() ? null : values.get(0);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return Collections.enumeration(headers.getOrDefault(name, List.of()));
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(headers.keySet());
  }

  @Override
  public int getIntHeader(String name) {
    String value = getHeader(name);
    return value == null ? -1 : Integer.parseInt(value);
  }

  @Override
  public long getDateHeader(String name) {
    return headers.containsKey(name) ? super.getDateHeader(name) : -1;
  }

  @Override
  public @Nullable String getQueryString() {
    return null;
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    return Map.of();
  }

  @Override
  public @Nullable String getParameter(String name) {
    return null;
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return null;
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return Collections.emptyEnumeration();
  }
}
