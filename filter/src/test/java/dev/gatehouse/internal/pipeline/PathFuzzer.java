package dev.gatehouse.internal.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.Resource;
import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.fuzz.Requests;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.Utf8;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A path that is accepted has one reading, whether a client sends it or a proxy asks about it. */
public final class PathFuzzer implements Fuzzer {
  private static final Authorizer NO_ROUTES = authorizer("");

  private static Authorizer authorizer(String routes) {
    Config config = Config.resolve(Map.of("routes", routes), Map.of());
    return new Authorizer(config, new Proxies(config));
  }

  @Override
  public boolean accepts(String input) {
    String uri = Utf8.asRequestLine(input);
    HttpServletRequest check =
        Requests.of(
            "GET",
            "/auth/check",
            null,
            Map.of("X-Forwarded-Method", List.of("GET"), "X-Forwarded-Uri", List.of(input)));
    Fuzzer.unless(Refusal.class, () -> RequestLine.of(check, null))
        .ifPresent(
            line -> {
              assertTrue(
                  uri.endsWith(line.path() + (line.query() == null ? "" : "?" + line.query())));
              assertTrue(
                  line.path().startsWith("/")
                      && line.path().chars().allMatch(c -> c > ' ' && c < 0x7F && c != '#'));
            });
    boolean enforced = target(uri, NO_ROUTES, false).isPresent();
    return target(uri, NO_ROUTES, true).isPresent() || enforced;
  }

  /** Returns whether a request for this decoded path would come before the {@code routes}. */
  public static boolean isRouted(String path, String routes) {
    return target(Text.percentEncode(path).replace("%2F", "/"), authorizer(routes), false)
        .filter(target -> target.resource() == null)
        .isPresent();
  }

  private static Optional<Target> target(String uri, Authorizer authorizer, boolean delegating) {
    HttpServletRequest request = Requests.of("GET", uri, null, Map.of());
    return Fuzzer.unless(
        Refusal.class,
        () -> {
          RequestPath path = RequestPath.of(request);
          checkDecoding(uri, path);
          Target target = Target.of(request, path, authorizer, delegating);
          String shown =
              target.literal() == null ? request.getPathInfo() : target.literal().pathInfo();
          assertEquals(shown, target.path(), "the servlet sees the path that was authorized");
          checkResource(path, target.resource());
          return target;
        });
  }

  private static void checkDecoding(String uri, RequestPath path) {
    String strayEncoded = uri.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    assertEquals(URLDecoder.decode(strayEncoded, UTF_8), path.decoded());
    assertEquals(
        path.decoded(), path.segments().stream().map(name -> "/" + name).collect(joining()));
    for (String segment : path.decoded().split("/", -1)) {
      assertFalse(segment.equals(".") || segment.equals("..") || segment.contains("\0"));
    }
  }

  private static void checkResource(RequestPath path, Resource resource) {
    if (resource == null) {
      assertFalse(path.decoded().contains("//") || path.decoded().contains("\\"));
      return;
    }
    List<String> segments = path.segments();
    assertEquals(segments.get(1), resource.account());
    assertEquals(
        segments.size() > 2 ? segments.get(2) : "", requireNonNullElse(resource.container(), ""));
    assertEquals(
        segments.stream().skip(3).collect(joining("/")), requireNonNullElse(resource.object(), ""));
  }
}
