package dev.gatehouse.internal.monitor;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.cache.MonotonicClock;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes one JSON line for a request, to the file that {@code audit_log} names or to SLF4J. */
final class AuditLog implements AutoCloseable {
  private static final Logger lines = LoggerFactory.getLogger("dev.gatehouse.audit");
  private static final Logger log = LoggerFactory.getLogger(AuditLog.class);

  /** No name can then hold what a viewer takes for a line end or a terminal's command. */
  private static final ObjectWriter ASCII =
      new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);

  /** Unauthenticated clients get 10,000 lines, then 20 a second, so they cannot fill the disk. */
  private static final long ANONYMOUS_BURST = 10_000;

  private static final long ANONYMOUS_MILLIS = 50;

  private final AtomicLong anonymousClearAt = new AtomicLong(Long.MIN_VALUE);
  private final AtomicLong skipped = new AtomicLong();
  private final Metrics.Counter flooded;
  private final Metrics.Counter unwritten;
  private final Clock clock;
  private final MonotonicClock monotonic;
  private final boolean off;
  private final @Nullable AuditFile file;
  private volatile @Nullable AuditSink sink;
  private volatile boolean failing;

  AuditLog(Config config, Metrics metrics, Clock clock) {
    this.clock = clock;
    this.monotonic = MonotonicClock.beside(clock);
    Metrics.Family<Metrics.Counter> lost =
        metrics.counters("audit_lines_lost_total", "Audit lines that were not written.");
    flooded = lost.with("cause", "flood");
    unwritten = lost.with("cause", "write_failed");
    Optional<String> place = config.find(Setting.AUDIT_LOG);
    off = place.filter("none"::equalsIgnoreCase).isPresent();
    try {
      file = off || place.isEmpty() ? null : new AuditFile(Path.of(place.get()), clock);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "audit_log cannot be opened; its folder must exist and be writable: " + e.getMessage(),
          e);
    }
  }

  void copyTo(AuditSink other) {
    sink = other;
  }

  void write(RequestTrace trace, HttpServletRequest request, int status, @Nullable String reason) {
    write(trace, request.getMethod(), pathOf(request), status, reason);
  }

  void write(RequestTrace trace, String method, String path, int status, @Nullable String reason) {
    if (!admits(trace)) {
      return;
    }
    long now = clock.millis();
    ObjectNode line = begin(trace, now, trace.event(), Outcome.of(status)).put("status", status);
    boolean changed = trace.event() == AuditEvent.CHANGE && Outcome.of(status) == Outcome.ALLOWED;
    describe(line, trace, method, path, trace.details(), changed);
    // A 400 quotes what was wrong with the input, and that can be anything.
    putRedacted(line, "reason", status == 400 ? null : reason);
    publish(trace, line, now);
  }

  /** The line has no status, as the application has yet to answer. */
  void writeAllowed(RequestTrace trace, HttpServletRequest request, @Nullable String asked) {
    if (admits(trace)) {
      long now = clock.millis();
      ObjectNode line = begin(trace, now, AuditEvent.WRITE, Outcome.ALLOWED);
      describe(
          line,
          trace,
          request.getMethod(),
          pathOf(request),
          Collections.singletonMap("asked", asked),
          false);
      publish(trace, line, now);
    }
  }

  private boolean isLogged() {
    return !off && (file != null || lines.isInfoEnabled());
  }

  private boolean admits(RequestTrace trace) {
    AuditSink other = sink;
    if (other == null && !isLogged()) {
      return false;
    }
    if (!trace.isFreeToRepeat() || mayWriteAnonymous()) {
      return true;
    }
    flooded.increment();
    skipped.incrementAndGet();
    if (other != null) {
      other.skip(trace, clock.millis());
    }
    return false;
  }

  private void publish(RequestTrace trace, ObjectNode line, long now) {
    AuditSink other = sink;
    if (other != null) {
      other.add(trace, line, now);
    }
    if (!isLogged()) {
      return;
    }
    long before = skipped.getAndSet(0);
    if (before > 0) {
      line.put("skipped", before);
    }
    try {
      emit(ASCII.writeValueAsString(line));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ObjectNode begin(RequestTrace trace, long now, AuditEvent event, Outcome outcome) {
    return Json.object()
        .put("time", AuditTime.format(now))
        .put("request_id", trace.id())
        .put("event", event.word)
        .put("outcome", outcome.word);
  }

  private static void describe(
      ObjectNode line,
      RequestTrace trace,
      String method,
      String path,
      Map<String, @Nullable String> details,
      boolean changed) {
    line.put("address", trace.address());
    // A stored name is no secret, and one in the shape of a credential must not hide its owner.
    if (trace.user() != null) {
      line.put("user", trace.user());
    }
    boolean hidesName = trace.nameMayBePassword();
    String claimed = trace.claimedUser();
    if (claimed != null && !claimed.equals(trace.user())) {
      putRedacted(line, "claimed_user", hidesName ? Redaction.withoutUser(claimed) : claimed);
    }
    putRedacted(line, "scheme", trace.scheme());
    putRedacted(line, "method", method);
    UnaryOperator<String> redaction = changed ? Redaction::ofStoredNames : Redaction::of;
    // A password in place of the name may have kept the path from its route.
    boolean hidesPath = hidesName || RequestTrace.UNKNOWN_ROUTE.equals(trace.route());
    line.put("path", redaction.apply(hidesPath ? Redaction.withoutLoginName(path) : path));
    details.forEach(
        (field, value) -> {
          if (value != null) {
            line.put(field, redaction.apply(value));
          }
        });
  }

  private static String pathOf(HttpServletRequest request) {
    return Text.percentDecodeOrKeep(request.getRequestURI());
  }

  private static void putRedacted(ObjectNode line, String field, @Nullable String text) {
    if (text != null) {
      line.put(field, Redaction.of(text));
    }
  }

  private boolean mayWriteAnonymous() {
    long now = monotonic.millis();
    long limit = now + ANONYMOUS_BURST * ANONYMOUS_MILLIS;
    return anonymousClearAt.getAndUpdate(
            at -> at < limit ? Math.max(at, now) + ANONYMOUS_MILLIS : at)
        < limit;
  }

  private void emit(String line) {
    if (file == null) {
      lines.info(line);
      return;
    }
    try {
      file.append(line);
      failing = false;
    } catch (IOException e) {
      unwritten.increment();
      if (!failing) {
        log.error("Cannot write audit_log, and will keep trying: {}", e.toString());
      }
      failing = true;
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      log.warn("Cannot close audit_log: {}", e.toString());
    }
  }
}
