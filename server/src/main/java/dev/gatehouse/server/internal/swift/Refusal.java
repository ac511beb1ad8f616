package dev.gatehouse.server.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Ends a request with a status and one line that names the cause. */
final class Refusal extends RuntimeException {
  private final int status;
  private final Map<String, String> headers = new LinkedHashMap<>();

  Refusal(int status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }

  static Refusal noContainer() {
    return new Refusal(404, "There is no such container");
  }

  static Refusal noObject() {
    return new Refusal(404, "There is no such object");
  }

  static Refusal tryAgain(String cause) {
    return new Refusal(503, cause).with("Retry-After", "2");
  }

  /** Runs a check of the client's input, and turns its complaint into a 400. */
  static <T> T unlessValid(Supplier<T> check) {
    try {
      return check.get();
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, String.valueOf(e.getMessage()));
    }
  }

  Refusal with(String header, String value) {
    headers.put(header, value);
    return this;
  }

  void send(HttpServletResponse response) throws IOException {
    response.setStatus(status);
    headers.forEach(response::setHeader);
    if (status != HttpServletResponse.SC_NOT_MODIFIED) {
      byte[] line = (getMessage() + "\n").getBytes(UTF_8);
      response.setContentType("text/plain; charset=utf-8");
      response.setContentLength(line.length);
      response.getOutputStream().write(line);
    }
  }
}
