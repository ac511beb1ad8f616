package dev.gatehouse.internal.monitor;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.store.ObjectStore;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** The one place where an answer becomes an audit line and a count. */
public final class Monitor implements AutoCloseable {
  /** The scheme of a request that brought no credential, or was refused before that was read. */
  public static final String NO_SCHEME = "none";

  private final Metrics metrics = new Metrics();
  private final Metrics.Family<Metrics.Counter> decisions =
      metrics.counters("decisions_total", "Decisions on requests to the application.");
  private final Metrics.Family<Metrics.Counter> logins =
      metrics.counters("logins_total", "Logins on every route.");
  private final Metrics.Family<Metrics.Counter> routes =
      metrics.counters("route_requests_total", "Requests to the filter's own routes.");
  private final Proxies proxies;
  private final AuditLog audit;
  private final boolean auditsWrites;

  /** Throws {@link IllegalArgumentException} if {@code audit_log} cannot be opened. */
  public Monitor(Config config, Proxies proxies, Clock clock) {
    this.proxies = proxies;
    audit = new AuditLog(config, metrics, clock);
    auditsWrites = config.flag(Setting.AUDIT_WRITES);
    // Prometheus sees no increase in a series that first appears with a count.
    for (Outcome outcome : Outcome.values()) {
      logins.with("outcome", outcome.word);
    }
  }

  /** Gives every audit line to the sink too, whatever {@code audit_log} is. */
  public void copyAuditTo(AuditSink sink) {
    audit.copyTo(sink);
    metrics.reading(
        "activity_lines_lost_total",
        "counter",
        "Lines of activity that were dropped while they waited for the store.",
        sink::overflowed);
  }

  /** Tells the sink of every series, now and as they appear. */
  public void publishTo(MetricsSink sink) {
    metrics.publishTo(sink);
  }

  public RequestTrace trace(HttpServletRequest request) {
    return RequestTrace.of(request, proxies);
  }

  /** Returns the recorder for one kind of credential, to be kept from start-up. */
  public Decisions decisions(String scheme) {
    for (Outcome outcome : Outcome.values()) {
      decisions(scheme, outcome);
    }
    return new Decisions(this, scheme, decisions(scheme, Outcome.ALLOWED), auditsWrites);
  }

  /** Returns a store that passes each call on to this one, and times it. */
  public ObjectStore timed(ObjectStore store) {
    return TimedStore.around(store, metrics);
  }

  /** Records the answer before it is sent, so that no client sees one that has no line yet. */
  public void answering(
      HttpServletRequest request,
      HttpServletResponse response,
      int status,
      @Nullable String reason) {
    RequestTrace trace = trace(request);
    Outcome outcome = Outcome.of(status);
    count(trace, outcome);
    if (trace.event() != AuditEvent.ACCESS || outcome != Outcome.ALLOWED) {
      response.setHeader("X-Request-Id", trace.id());
      audit.write(trace, request, status, reason);
    }
    if (status == 401) {
      Reply.offerBasic(request, response);
    }
    if (trace.retryAfterSeconds() > 0) {
      response.setHeader("Retry-After", Long.toString(trace.retryAfterSeconds()));
    }
  }

  /** Records a call of the Java API, under the method and path of the route that does the same. */
  public void called(
      RequestTrace trace, String method, String path, int status, @Nullable String reason) {
    audit.write(trace, method, path, status, reason);
  }

  /** Gives a route its series before its first request. */
  void expect(String route) {
    routes.with("route", route, "outcome", Outcome.ALLOWED.word);
  }

  AuditLog audit() {
    return audit;
  }

  Metrics metrics() {
    return metrics;
  }

  private void count(RequestTrace trace, Outcome outcome) {
    if (trace.isDecision()) {
      decisions(requireNonNullElse(trace.scheme(), NO_SCHEME), outcome).increment();
    }
    String route = trace.route();
    if (route != null) {
      routes.with("route", route, "outcome", outcome.word).increment();
    }
    if (trace.event() == AuditEvent.LOGIN) {
      logins.with("outcome", outcome.word).increment();
    }
  }

  private Metrics.Counter decisions(String scheme, Outcome outcome) {
    return decisions.with("scheme", scheme, "outcome", outcome.word);
  }

  @Override
  public void close() {
    audit.close();
  }
}
