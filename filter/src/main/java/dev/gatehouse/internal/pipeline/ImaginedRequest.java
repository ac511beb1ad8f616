package dev.gatehouse.internal.pipeline;

import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The request that an admin asks about. It has none of the headers of the admin's own. */
final class ImaginedRequest extends DescribedRequest {
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  ImaginedRequest(
      HttpServletRequest teller, RequestLine line, Map<String, String> headers, String client) {
    super(teller, line, client);
    headers.forEach((name, value) -> this.headers.put(name, Text.toHeader(value)));
  }

  @Override
  public @Nullable String getHeader(String name) {
    return headers.get(name);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    String value = headers.get(name);
    return Collections.enumeration(value == null ? List.of() : List.of(value));
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(headers.keySet());
  }
}
