package dev.gatehouse.internal.admin.mahi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.Failures;
import dev.gatehouse.internal.Refusal;
import dev.gatehouse.internal.directory.Actor;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Lookups;
import dev.gatehouse.internal.directory.Rights;
import dev.gatehouse.internal.http.Call;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.monitor.Event;
import dev.gatehouse.internal.monitor.Visit;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Mahi's routes, for the auth prefix or the root of a listener of their own. */
public final class Mahi {
  private record Route(String method, Function<Question, Reply> answer) {}

  private final Failures failures = new Failures();
  private final Map<String, Route> routes;

  public Mahi(Directory directory) {
    Lookups lookups = new Lookups(directory);
    Records records = new Records(lookups, directory.roles());
    LookupRoutes lookup = new LookupRoutes(lookups, records);
    AwsRoutes aws = new AwsRoutes(directory, lookups, records);
    routes =
        Map.of(
            "accounts", json("GET", lookup::account),
            "accounts/{id}", json("GET", lookup::accountById),
            "users", json("GET", lookup::user),
            "users/{id}", json("GET", lookup::userById),
            "roles", json("GET", lookup::role),
            "uuids", json("GET", lookup::uuids),
            "names", json("GET", lookup::names),
            "aws-auth/{id}", json("GET", aws::owner),
            "aws-verify", json("POST", aws::verify),
            "ping", new Route("GET", question -> ping(directory)));
  }

  /** Adds the routes under the auth prefix, where only a service may call them. */
  public void addTo(Router router, Function<Call, Actor> authenticate) {
    routes.forEach(
        (pattern, route) ->
            router.add(
                route.method(),
                pattern,
                call ->
                    worded(
                        () -> {
                          call.visit().is(Event.ACCESS);
                          Rights.requireService(authenticate.apply(call));
                          return route
                              .answer()
                              .apply(new Question(call.request(), call.segments(), call.visit()));
                        })));
  }

  /** Answers a request to the root of a listener, whoever sent it. */
  public Reply answerAnyone(HttpServletRequest request) {
    return worded(
        () -> {
          List<String> segments = RequestPath.of(request).segments();
          Route route = routes.get(patternOf(segments));
          if (route == null) {
            throw Refusal.notFound("No such route");
          }
          if (!route
              .method()
              .equals(request.getMethod().equals("HEAD") ? "GET" : request.getMethod())) {
            return MahiError.word(
                    new MahiError(405, "MethodNotAllowed", "This route takes " + route.method()))
                .with("Allow", route.method());
          }
          return route
              .answer()
              .apply(new Question(request, segments, new Visit(request.getRemoteAddr())));
        });
  }

  private static String patternOf(List<String> segments) {
    return switch (segments.size()) {
      case 1 -> segments.get(0).contains("/") ? "" : segments.get(0);
      case 2 -> segments.get(0) + (segments.get(1).isEmpty() ? "" : "/{id}");
      default -> "";
    };
  }

  private Reply worded(Supplier<Reply> answer) {
    try {
      return answer.get();
    } catch (Refusal refusal) {
      return MahiError.word(refusal);
    } catch (StoreException e) {
      return MahiError.word(failures.explain(e));
    }
  }

  private static Reply ping(Directory directory) {
    directory.documents().store().accountMetadata(directory.documents().layout().authAccount());
    return Reply.empty(204);
  }

  private static Route json(String method, Function<Question, JsonNode> answer) {
    return new Route(method, answer.andThen(Reply::json));
  }
}
