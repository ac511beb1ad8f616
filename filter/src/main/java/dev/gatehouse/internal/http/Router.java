package dev.gatehouse.internal.http;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of routes under the auth prefix. It is filled at start-up and only read afterwards. */
public final class Router {
  /** Answers a call, or throws a {@link Refusal}. */
  public interface Handler {
    Reply handle(ApiCall call) throws IOException;
  }

  private record Route(String method, List<String> pattern, Handler handler) {
    String name() {
      return method + " " + String.join("/", pattern);
    }

    /**
     * A leading period marks a reserved word, so no variable matches one and routes never overlap.
     */
    Optional<Map<String, String>> match(List<String> segments) {
      if (segments.size() != pattern.size()) {
        return Optional.empty();
      }
      Map<String, String> params = new HashMap<>();
      for (int i = 0; i < pattern.size(); i++) {
        String expected = pattern.get(i);
        String actual = segments.get(i);
        if (expected.startsWith("{") && !actual.isEmpty() && !actual.startsWith(".")) {
          params.put(expected.substring(1, expected.length() - 1), actual);
        } else if (!expected.equals(actual)) {
          return Optional.empty();
        }
      }
      return Optional.of(params);
    }
  }

  private record RootRoute(String name, Predicate<HttpServletRequest> takes, Handler handler) {}

  private record Diversion(Predicate<ApiCall> test, Handler handler) {}

  private final List<Diversion> diversions = new ArrayList<>();
  private final List<Route> routes = new ArrayList<>();
  private final Map<String, Handler> mounts = new HashMap<>();
  private final BodyBudget budget;
  private final String prefix;
  private final String barePrefix;
  private final int prefixSegments;
  private final boolean hasSuperAdmin;
  private @Nullable RootRoute root;
  private Handler fallback = call -> Reply.error(404, "No such route");

  public Router(Config config, Clock clock) {
    budget = new BodyBudget(clock);
    prefix = config.authPrefix();
    barePrefix = prefix.substring(0, prefix.length() - 1);
    prefixSegments = (int) barePrefix.chars().filter(c -> c == '/').count();
    hasSuperAdmin = config.isSet(Setting.SUPER_ADMIN_KEY);
  }

  /** Adds a route such as {@code v2/{account}/.groups}. A GET route answers HEAD too. */
  public void add(String method, String pattern, Handler handler) {
    routes.add(new Route(method, List.of(pattern.split("/")), handler));
  }

  /** Has one handler answer every method, at this segment and at every path below it. */
  public void mount(String segment, Handler handler) {
    mounts.put(segment, handler);
  }

  /** Has a handler answer some requests for {@code /}, which is outside the prefix. */
  public void addAtRoot(String name, Predicate<HttpServletRequest> takes, Handler handler) {
    root = new RootRoute(name, takes, handler);
  }

  public boolean takesAtRoot(HttpServletRequest request, RequestPath path) {
    return root != null && path.raw().equals("/") && root.takes().test(request);
  }

  /** Has a handler answer, before any route, the calls that pass a quick test. */
  public void divert(Predicate<ApiCall> test, Handler handler) {
    diversions.add(new Diversion(test, handler));
  }

  /** Sets what answers the paths that have no route and are not under {@code v2}. */
  public void otherwise(Handler handler) {
    fallback = handler;
  }

  /** Lists each route as {@code METHOD pattern}, and each mount by its segment. */
  public List<String> names() {
    return Stream.concat(routes.stream().map(Route::name), mounts.keySet().stream()).toList();
  }

  public boolean owns(RequestPath path) {
    return path.decoded().startsWith(prefix) || path.decoded().equals(barePrefix);
  }

  /** Returns whether a path that this router owns has a route, for any method. */
  public boolean hasRoute(RequestPath path) {
    return hasRoute(belowPrefix(path));
  }

  /** The same for the segments below the prefix. */
  public boolean hasRoute(List<String> segments) {
    return mountAt(segments) != null
        || routes.stream().anyMatch(route -> route.match(segments).isPresent());
  }

  public Reply route(HttpServletRequest request, RequestPath path) throws IOException {
    if (path.decoded().equals(barePrefix)) {
      return Reply.empty(301).with("Location", request.getContextPath() + path.raw() + "/");
    }
    ApiCall.checkBodySize(request.getContentLengthLong());
    if (root != null && takesAtRoot(request, path)) {
      ApiCall call = new ApiCall(request, List.of(), Map.of(), budget);
      call.trace().setRoute(request.getMethod() + " " + root.name());
      return answer(root.handler(), call);
    }
    List<String> segments = belowPrefix(path);
    ApiCall unrouted = new ApiCall(request, segments, Map.of(), budget);
    Handler mounted = mountAt(segments);
    if (mounted != null) {
      unrouted.trace().setRoute(segments.get(0));
      return answer(mounted, unrouted);
    }
    for (Diversion diversion : diversions) {
      if (diversion.test().test(unrouted)) {
        return answer(diversion.handler(), unrouted);
      }
    }
    boolean admin = !segments.isEmpty() && segments.get(0).equals("v2");
    if (admin && !hasSuperAdmin) {
      return Reply.error(404, "The admin API is off, because super_admin_key is not set");
    }
    String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
    Set<String> allowed = new TreeSet<>();
    for (Route route : routes) {
      Optional<Map<String, String>> params = route.match(segments);
      if (params.isPresent()) {
        if (route.method().equals(method)) {
          ApiCall call = new ApiCall(request, segments, params.get(), budget);
          call.trace().setRoute(route.name());
          if (admin && params.get().containsKey("account")) {
            call.trace().setAccount(RequestTrace.AccountRef.named(call.param("account")));
          }
          // A handler says so itself if it is a login, or only answers a question.
          call.trace().setEvent(method.equals("GET") ? AuditEvent.ACCESS : AuditEvent.CHANGE);
          return answer(route.handler(), call);
        }
        allowed.add(route.method());
      }
    }
    if (!allowed.isEmpty()) {
      // Swauth's admin API answers 400 to every request that it has no handler for.
      String methods = String.join(", ", allowed);
      return Reply.error(admin ? 400 : 405, "This route takes " + methods).with("Allow", methods);
    }
    return admin
        ? Reply.error(400, "No such admin route; a name cannot be empty or start with a period")
        : answer(fallback, unrouted);
  }

  private Reply answer(Handler handler, ApiCall call) throws IOException {
    try (call) {
      return budget.charge(call, handler.handle(call));
    }
  }

  private @Nullable Handler mountAt(List<String> segments) {
    return segments.isEmpty() ? null : mounts.get(segments.get(0));
  }

  private List<String> belowPrefix(RequestPath path) {
    List<String> all = path.segments();
    int end = all.get(all.size() - 1).isEmpty() ? all.size() - 1 : all.size();
    if (end < prefixSegments
        || !barePrefix.equals("/" + String.join("/", all.subList(0, prefixSegments)))) {
      throw Refusal.badRequest("The auth prefix has an encoded slash");
    }
    return all.subList(prefixSegments, end);
  }
}
