package dev.gatehouse.storage.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** What became of many deletions. As in Swift, the status is 200 and the body has the outcome. */
final class DeletionReport {
  static final int MAX_FAILURES = 1_000;

  private static final int MAX_NAME_CHARS = 1_300;
  private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final Map<Integer, String> REASONS =
      Map.of(
          200, "OK",
          400, "Bad Request",
          401, "Unauthorized",
          403, "Forbidden",
          404, "Not Found",
          409, "Conflict",
          500, "Internal Error",
          502, "Bad Gateway",
          503, "Service Unavailable");

  /** A step towards a deletion, which throws if it fails. */
  interface Step {
    void run() throws IOException;
  }

  private record Failure(String name, int status) {}

  private final Exchange exchange;
  private final ReplyFormat format;
  private final List<Failure> failures = new ArrayList<>();
  private String firstCause = "";
  private int deleted;
  private int notFound;
  private boolean storeFailed;
  private long lastKeepAlive = System.nanoTime();

  DeletionReport(Exchange exchange) {
    this.exchange = exchange;
    format = ReplyFormat.accepted(exchange).orElse(ReplyFormat.TEXT);
    exchange.set("Content-Type", format.contentType());
  }

  /** Runs a step for this name, unless it is of no use to go on. */
  void attempt(String name, Step step) throws IOException {
    if (hasStopped()) {
      return;
    }
    // Many deletions can take longer than a client waits in silence.
    if (System.nanoTime() - lastKeepAlive > KEEP_ALIVE_NANOS) {
      write(" ");
      exchange.response().flushBuffer();
      lastKeepAlive = System.nanoTime();
    }
    try {
      step.run();
    } catch (AclAuthorizer.DeniedException denied) {
      fail(name, denied.decision().status(), denied.decision().reason());
    } catch (StorageRefusal refusal) {
      fail(name, refusal.status(), String.valueOf(refusal.getMessage()));
    } catch (StoreException failure) {
      StorageRefusal refusal = StorageRefusal.of(failure, exchange.request());
      fail(name, refusal.status(), String.valueOf(refusal.getMessage()));
    }
  }

  void count(boolean existed) {
    if (existed) {
      deleted++;
    } else {
      notFound++;
    }
  }

  int failures() {
    return failures.size();
  }

  void send() throws IOException {
    String status = line(storeFailed ? 502 : failures.isEmpty() ? 200 : 400);
    String cause = firstCause + (hasStopped() ? ". The names after the last were not tried" : "");
    switch (format) {
      case JSON -> sendJson(status, cause);
      case TEXT -> {
        write("Number Deleted: " + deleted + "\nNumber Not Found: " + notFound);
        write("\nResponse Body: " + cause + "\nResponse Status: " + status + "\nErrors:\n");
        for (Failure failure : failures) {
          write(HttpText.quote(failure.name) + ", " + line(failure.status) + "\n");
        }
      }
      case XML, TEXT_XML -> {
        write("<delete>\n" + ReplyFormat.element("number_deleted", deleted));
        write(ReplyFormat.element("number_not_found", notFound));
        write(ReplyFormat.element("response_body", cause));
        write(ReplyFormat.element("response_status", status) + "\n<errors>\n");
        for (Failure failure : failures) {
          write("<object>" + ReplyFormat.element("name", HttpText.quote(failure.name)));
          write(ReplyFormat.element("status", line(failure.status)) + "</object>\n");
        }
        write("</errors>\n</delete>\n");
      }
    }
  }

  private void sendJson(String status, String cause) throws IOException {
    ObjectNode totals =
        JsonNodeFactory.instance
            .objectNode()
            .put("Response Status", status)
            .put("Response Body", cause)
            .put("Number Deleted", deleted)
            .put("Number Not Found", notFound);
    ArrayNode errors = totals.putArray("Errors");
    failures.forEach(it -> errors.addArray().add(HttpText.quote(it.name)).add(line(it.status)));
    ReplyFormat.MAPPER.writeValue(exchange.response().getOutputStream(), totals);
  }

  private boolean hasStopped() {
    return storeFailed || failures.size() >= MAX_FAILURES;
  }

  private void fail(String name, int status, String cause) {
    if (failures.isEmpty()) {
      firstCause = cause;
    }
    storeFailed |= status >= 500;
    failures.add(new Failure(name.substring(0, Math.min(name.length(), MAX_NAME_CHARS)), status));
  }

  private static String line(int status) {
    return status + " " + REASONS.getOrDefault(status, "Error");
  }

  private void write(String text) throws IOException {
    exchange.response().getOutputStream().write(text.getBytes(UTF_8));
  }
}
