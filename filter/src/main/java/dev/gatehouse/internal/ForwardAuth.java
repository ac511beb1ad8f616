package dev.gatehouse.internal;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.http.Call;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.scheme.Dialect;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a proxy whether the filter would let a request through to a servlet, and whose it is. */
final class ForwardAuth {
  private final Admission admission;
  private final Proxies proxies;
  private final Pattern ownPath;

  ForwardAuth(Config config, Admission admission) {
    this.admission = admission;
    this.proxies = new Proxies(config);
    long segments = config.authPrefix().chars().filter(c -> c == '/').count();
    this.ownPath = Pattern.compile("^(?:/[^/]*){" + segments + "}");
  }

  void addTo(Router router) {
    router.mount("check", this::check);
  }

  private Reply check(Call call) {
    HttpServletRequest request = askedAbout(call.request());
    call.visit()
        .note(
            "asked", request.getMethod() + " " + Text.percentDecodeOrKeep(request.getRequestURI()));
    Dialect dialect = admission.dialectOf(request);
    try {
      RequestPath path = RequestPath.of(request);
      Target.requireOneReading(path);
      Admission.Pass pass =
          dialect == null
              ? admission.admit(request, path, null)
              : admission.admitIn(dialect, request, path);
      return allowed(pass.access().caller());
    } catch (Refusal refusal) {
      // To nginx, any other status is a fault of ours.
      boolean passesOn =
          refusal.status() == 401 || refusal.status() == 403 || refusal.status() >= 500;
      Refusal told = passesOn ? refusal : Refusal.forbidden(refusal.reason());
      if (dialect == null) {
        throw told;
      }
      return dialect.word(told);
    }
  }

  private HttpServletRequest askedAbout(HttpServletRequest check) {
    String below = ownPath.matcher(RequestPath.of(check).raw()).replaceFirst("");
    String query = check.getQueryString();
    String appended = below.isEmpty() ? null : below + (query == null ? "" : "?" + query);
    // The proxy's own address would pass for a client inside the network.
    boolean clientIsNamed =
        proxies.isFromProxy(check) && check.getHeader("X-Forwarded-For") != null;
    return new ForwardedRequest(
        check,
        RequestLine.of(check, appended),
        appended == null ? check.getHeader("X-Forwarded-Host") : null,
        clientIsNamed ? proxies.clientAddress(check) : Proxies.UNKNOWN);
  }

  /** Both headers are always sent, so that a proxy replaces those that a client made up. */
  private static Reply allowed(@Nullable Caller caller) {
    List<String> groups = caller == null ? List.of() : caller.groups();
    return Reply.empty(200)
        .with("X-Auth-User", caller == null ? "" : encoded(caller.getName()))
        .with("X-Auth-Groups", groups.stream().map(ForwardAuth::encoded).collect(joining(",")));
  }

  /** No trimming, splitting or wrong charset on the way may turn one name into another. */
  private static String encoded(String name) {
    return Text.percentEncode(name).replace("%3A", ":").replace("%40", "@");
  }
}
