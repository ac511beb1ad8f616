package dev.gatehouse.internal.s3;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.http.Authority;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a request that a signature can cover, free of any container.
 *
 * @param path as it was sent, with the context path
 * @param headers by lower-case name, trimmed, repeats joined by commas, one character for each byte
 */
record Message(String method, String path, Query query, Map<String, String> headers) {
  static final String AMZ = "x-amz-";
  static final String SESSION_TOKEN = "x-amz-security-token";

  /** It chooses among the signer's roles, so it counts only if it is signed. */
  static final String ROLE = "role";

  static Message of(HttpServletRequest request) {
    Map<String, String> headers = new HashMap<>(32);
    for (Enumeration<String> names = request.getHeaderNames(); names.hasMoreElements(); ) {
      String name = names.nextElement();
      headers.put(name.toLowerCase(Locale.ROOT), joined(request.getHeaders(name)));
    }
    headers.computeIfAbsent("host", absent -> Authority.of(request));
    return new Message(
        request.getMethod(),
        request.getRequestURI(),
        Query.parse(request.getQueryString()),
        headers);
  }

  @Nullable String header(String name) {
    return headers.get(name);
  }

  /** Returns this message with those of {@code more} that it lacks. */
  Message withDefaults(Map<String, String> more) {
    if (more.isEmpty()) {
      return this;
    }
    Map<String, String> all = new HashMap<>(more);
    all.putAll(headers);
    return new Message(method, path, query, all);
  }

  /** Some servers cannot tell an underscore from a hyphen, so neither may a rule about names. */
  static String hyphenated(String name) {
    return name.replace('_', '-');
  }

  private static String joined(Enumeration<String> values) {
    String first = values.nextElement().trim();
    return values.hasMoreElements()
        ? Collections.list(values).stream().map(String::trim).collect(joining(",", first + ",", ""))
        : first;
  }
}
