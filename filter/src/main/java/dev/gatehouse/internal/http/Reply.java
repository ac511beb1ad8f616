package dev.gatehouse.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.concurrent.FairShare.Permit;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An answer that has not been sent yet. */
public final class Reply {
  private static final String JSON = "application/json; charset=utf-8";

  /** In one header, since nginx before 1.23 passes on only the first. */
  public static final String CHALLENGES = "Swift realm=\"Gatehouse\", Bearer realm=\"Gatehouse\"";

  private static final String BASIC_CHALLENGE = "Basic realm=\"Gatehouse\", charset=\"UTF-8\"";

  /** Writes a body too large to hold in memory. */
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  private final int status;
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final List<String> cookies = new ArrayList<>();
  private final Body body;
  private int auditedStatus;
  private @Nullable String reason;
  private Supplier<Permit> memory = () -> () -> {};

  private Reply(int status, Body body) {
    this.status = status;
    this.auditedStatus = status;
    this.body = body;
    headers.put("Cache-Control", "no-store");
    headers.put("X-Content-Type-Options", "nosniff");
  }

  public static Reply empty(int status) {
    return new Reply(status, out -> {});
  }

  public static Reply seeOther(String location) {
    return empty(303).with("Location", location);
  }

  public static Reply bytes(int status, String contentType, byte[] body) {
    return streamed(status, contentType, out -> out.write(body))
        .with("Content-Length", Integer.toString(body.length));
  }

  public static Reply streamed(int status, String contentType, Body body) {
    return new Reply(status, body).with("Content-Type", contentType);
  }

  public static Reply json(JsonNode value) {
    return json(200, value);
  }

  public static Reply json(int status, JsonNode value) {
    return bytes(status, JSON, Json.bytes(value));
  }

  public static Reply json(Body body) {
    return streamed(200, JSON, body);
  }

  /** A refusal, with its cause as one line of plain text. */
  public static Reply error(int status, String cause) {
    Reply reply =
        bytes(status, "text/plain; charset=utf-8", (cause + "\n").getBytes(UTF_8)).because(cause);
    return switch (status) {
      case 401 -> reply.with("WWW-Authenticate", CHALLENGES);
      case 503 -> reply.with("Retry-After", "2");
      default -> reply;
    };
  }

  /**
   * Has the 401 that follows offer Basic authentication too, if the request is marked for that.
   * Whoever sends it, such as the application, need not know.
   */
  public static void offerBasic(HttpServletRequest request, HttpServletResponse response) {
    if (request.getAttribute(Attributes.OFFER_BASIC) instanceof BooleanSupplier offered
        && offered.getAsBoolean()) {
      response.setHeader("WWW-Authenticate", BASIC_CHALLENGE);
    }
  }

  /** Tells the audit log the cause of a refusal. */
  public Reply because(String cause) {
    reason = cause;
    return this;
  }

  /** Has a redirect logged and counted as the refusal that it stands for. */
  public Reply insteadOf(Refusal refusal) {
    auditedStatus = refusal.status();
    return because(refusal.reason());
  }

  public int auditedStatus() {
    return auditedStatus;
  }

  public int status() {
    return status;
  }

  public @Nullable String reason() {
    return reason;
  }

  /** Sets a header, whose text is sent as UTF-8. */
  public Reply with(String header, String value) {
    headers.put(header, Text.toHeader(value));
    return this;
  }

  /** Adds a {@code Set-Cookie} header for each value. */
  public Reply withCookies(List<String> values) {
    cookies.addAll(values);
    return this;
  }

  /** Returns the size of a body that is held whole. */
  long bufferedBytes() {
    return Long.parseLong(headers.getOrDefault("Content-Length", "0"));
  }

  /**
   * Has {@link #send} take a permit first, which may refuse the request, and hold it to the end.
   */
  Reply holding(Supplier<Permit> permit) {
    memory = permit;
    return this;
  }

  @SuppressWarnings("try") // The permit is only held.
  public void send(HttpServletResponse response) throws IOException {
    try (Permit held = memory.get()) {
      write(response);
    }
  }

  /** Leaves the body to the container, which shows the application's error page if it has one. */
  public void sendAsError(HttpServletResponse response) throws IOException {
    headers.entrySet().stream()
        .filter(header -> !header.getKey().startsWith("Content-"))
        .forEach(header -> response.setHeader(header.getKey(), header.getValue()));
    response.sendError(status, reason);
  }

  private void write(HttpServletResponse response) throws IOException {
    // A wrapper may act on the status when its stream is taken, and taking it may reset the status.
    response.setStatus(status);
    OutputStream out = streamOf(response);
    boolean offersBasic = BASIC_CHALLENGE.equals(response.getHeader("WWW-Authenticate"));
    response.setStatus(status);
    headers.forEach(response::setHeader);
    if (offersBasic && headers.containsKey("WWW-Authenticate")) {
      // First, since some clients read only one scheme in a header.
      response.setHeader(
          "WWW-Authenticate", BASIC_CHALLENGE + ", " + headers.get("WWW-Authenticate"));
    }
    cookies.forEach(cookie -> response.addHeader("Set-Cookie", cookie));
    body.writeTo(out);
  }

  /** Only a reset takes the writer back from a servlet, and that also clears the headers. */
  private static OutputStream streamOf(HttpServletResponse response) throws IOException {
    try {
      return response.getOutputStream();
    } catch (IllegalStateException writerTaken) {
      Map<String, List<String>> kept = new LinkedHashMap<>();
      response
          .getHeaderNames()
          .forEach(name -> kept.put(name, List.copyOf(response.getHeaders(name))));
      response.reset();
      kept.forEach(
          (name, values) -> {
            values.stream().limit(1).forEach(first -> response.setHeader(name, first));
            values.stream().skip(1).forEach(next -> response.addHeader(name, next));
          });
      return response.getOutputStream();
    }
  }
}
