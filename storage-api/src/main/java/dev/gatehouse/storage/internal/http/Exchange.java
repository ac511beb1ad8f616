package dev.gatehouse.storage.internal.http;

import dev.gatehouse.Access;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A request and its response, with headers and query parameters as text. */
public final class Exchange {
  /** Over Jetty's own buffer, so that it sends a block without copying it. */
  private static final int BLOCK_BYTES = 64 << 10;

  private static final Set<String> TRUE = Set.of("true", "1", "yes", "on", "t", "y");

  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final Map<String, String> rawHeaders = new HashMap<>();
  private final Map<String, String> parameters = new HashMap<>();

  public Exchange(HttpServletRequest request, HttpServletResponse response) {
    this.request = request;
    this.response = response;
    for (String name : Collections.list(request.getHeaderNames())) {
      // Swift, like any WSGI application, cannot tell an underscore from a hyphen.
      rawHeaders.put(
          name.toLowerCase(Locale.ROOT).replace('_', '-'),
          String.join(",", Collections.list(request.getHeaders(name))));
    }
    // getParameter would swallow a body that is declared to be a form.
    if (request.getQueryString() != null) {
      for (String pair : request.getQueryString().replace('+', ' ').split("&", -1)) {
        String[] parts = pair.split("=", 2);
        parameters.put(
            HttpText.unquote(parts[0], "The query"),
            parts.length == 1 ? "" : HttpText.unquote(parts[1], "The query"));
      }
    }
  }

  public static boolean isTrue(String value) {
    return TRUE.contains(value.toLowerCase(Locale.ROOT));
  }

  public HttpServletRequest request() {
    return request;
  }

  public HttpServletResponse response() {
    return response;
  }

  public Access access() {
    return Access.of(request);
  }

  public String method() {
    return request.getMethod();
  }

  public boolean isHead() {
    return method().equals("HEAD");
  }

  /** Returns the names of the request's headers, in lower case. */
  public Set<String> headerNames() {
    return rawHeaders.keySet();
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(rawHeaders.get(name.toLowerCase(Locale.ROOT)))
        .map(raw -> text(name, raw));
  }

  /** Returns a header that the request has, by its own spelling of the name. */
  public String headerAsSent(String name) {
    return text(name, String.join(",", Collections.list(request.getHeaders(name))));
  }

  public boolean flag(String header) {
    return header(header).filter(Exchange::isTrue).isPresent();
  }

  public boolean isChunked() {
    return header("Transfer-Encoding").isPresent();
  }

  public Set<String> parameterNames() {
    return parameters.keySet();
  }

  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  public void status(int status) {
    response.setStatus(status);
  }

  /** Sends {@code length} bytes of a stored body, in larger steps than {@code transferTo} takes. */
  public void send(InputStream body, long length) throws IOException {
    OutputStream out = response.getOutputStream();
    if (length <= BLOCK_BYTES) {
      body.transferTo(out);
      return;
    }
    byte[] block = new byte[BLOCK_BYTES];
    for (int count = body.read(block); count >= 0; count = body.read(block)) {
      out.write(block, 0, count);
    }
  }

  public void set(String header, String value) {
    response.setHeader(header, HttpText.encode(value));
  }

  public void set(String header, long value) {
    set(header, Long.toString(value));
  }

  private static String text(String name, String raw) {
    if (raw.length() > SwiftLimits.HEADER_SIZE) {
      throw new StorageRefusal(
          400, "The header " + name + " is over " + SwiftLimits.HEADER_SIZE + " bytes");
    }
    String text = HttpText.decode(raw, "The header " + name);
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new StorageRefusal(400, "The header " + name + " has a control character");
    }
    return text;
  }
}
