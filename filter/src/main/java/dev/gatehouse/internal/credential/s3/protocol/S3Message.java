package dev.gatehouse.internal.credential.s3.protocol;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.http.Authority;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a request that a signature can cover, free of any container.
 *
 * @param path as it was sent, with the context path
 * @param headers by lower-case name, trimmed, repeats joined by commas, one character for each byte
 */
public record S3Message(String method, String path, Query query, Map<String, String> headers) {
  public static final String AMZ = "x-amz-";
  public static final String SESSION_TOKEN = "x-amz-security-token";
  public static final String PAYLOAD_MODE = "x-amz-content-sha256";
  public static final String UNSIGNED_PAYLOAD = "UNSIGNED-PAYLOAD";

  /** It chooses among the signer's roles, so it counts only if it is signed. */
  public static final String ROLE = "role";

  public static S3Message of(HttpServletRequest request) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (Enumeration<String> names = request.getHeaderNames(); names.hasMoreElements(); ) {
      String name = names.nextElement();
      headers.put(name.toLowerCase(Locale.ROOT), joined(request.getHeaders(name)));
    }
    headers.computeIfAbsent("host", absent -> Authority.of(request));
    return new S3Message(
        request.getMethod(),
        request.getRequestURI(),
        Query.parse(request.getQueryString()),
        headers);
  }

  public @Nullable String header(String name) {
    return headers.get(name);
  }

  /** Returns this message with those of {@code more} that it lacks. */
  public S3Message withDefaults(Map<String, String> more) {
    if (more.isEmpty()) {
      return this;
    }
    Map<String, String> all = new HashMap<>(more);
    all.putAll(headers);
    return new S3Message(method, path, query, all);
  }

  /** Some servers cannot tell an underscore from a hyphen, so neither may a rule about names. */
  public static String hyphenated(String name) {
    return name.replace('_', '-');
  }

  private static String joined(Enumeration<String> values) {
    String first = values.nextElement().trim();
    return values.hasMoreElements()
        ? Collections.list(values).stream().map(String::trim).collect(joining(",", first + ",", ""))
        : first;
  }
}
