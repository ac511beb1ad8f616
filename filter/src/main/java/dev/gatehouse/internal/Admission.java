package dev.gatehouse.internal;

import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.scheme.Dialect;
import dev.gatehouse.internal.scheme.Scheme;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds out who is calling, and refuses a request that must not reach the application. */
final class Admission {
  /**
   * A request that may go on.
   *
   * @param request to pass on in place of the original
   * @param bodyFault says what reading the body has shown to be wrong with it so far
   */
  record Pass(
      RequestAccess access, HttpServletRequest request, Supplier<Optional<Refusal>> bodyFault) {
    Pass(RequestAccess access, HttpServletRequest request) {
      this(access, request, Optional::empty);
    }
  }

  private final List<Scheme> schemes;
  private final List<Dialect> dialects;
  private final Authorizer authorizer;
  private final Issuers issuers;
  private final boolean servletDecides;
  private final boolean routed;
  private final boolean allowOverrides;

  Admission(
      Config config,
      List<Scheme> schemes,
      List<Dialect> dialects,
      Authorizer authorizer,
      Issuers issuers) {
    this.schemes = schemes;
    this.dialects = dialects;
    this.authorizer = authorizer;
    this.issuers = issuers;
    servletDecides = config.delegatesAuthorization();
    routed = !config.text(Setting.ROUTES).isBlank();
    allowOverrides = config.flag(Setting.ALLOW_OVERRIDES);
  }

  /** Returns the dialect whose credential the request carries, good or bad. */
  @Nullable Dialect dialectOf(HttpServletRequest request) {
    for (Dialect dialect : dialects) {
      if (dialect.claims(request)) {
        return isMarkedOverridden(request) ? null : dialect;
      }
    }
    return null;
  }

  /**
   * Admits a request whose path names its resource, or throws a {@link Refusal}.
   *
   * @param outer the access of the dispatch that forwards, includes or resumes this one
   */
  Pass admit(HttpServletRequest request, RequestPath path, @Nullable RequestAccess outer) {
    if (outer != null && outer.dialect() != null && resumes(request, path, outer)) {
      return new Pass(outer, request);
    }
    boolean delegating = delegates(request);
    Target target = Target.of(request, path, delegating);
    boolean overridden = takeOverride(request) || (outer != null && outer.isOverriddenAt(target));
    boolean preflight = target.resource() != null && request.getMethod().equals("OPTIONS");
    Caller caller;
    if (outer != null) {
      caller = outer.caller();
    } else {
      caller = overridden || preflight ? null : identify(request);
    }
    RequestAccess access =
        new RequestAccess(authorizer, issuers, request, target, caller, null, overridden);
    if (target.resource() == null || !delegating) {
      enforce(access.authorize(Acls.NONE));
      Copy.of(request, target)
          .ifPresent(copy -> enforce(access.authorize(copy.method(), copy.otherEnd(), Acls.NONE)));
    }
    return new Pass(access, request);
  }

  /** Admits a request that a dialect has claimed, or throws a {@link Refusal}. */
  Pass admitIn(Dialect dialect, HttpServletRequest sent, RequestPath path) {
    Dialect.Reading reading = dialect.read(sent, path);
    if (sent instanceof ForwardedRequest) {
      ForwardedRequest.requireCheckable(reading);
    }
    boolean delegating = delegates(sent);
    HttpServletRequest request = reading.request();
    Target target = Target.of(request, path, reading, delegating, routed);
    // The path still chooses the servlet, so naming it a bucket must not get around its rule.
    enforce(authorizer.decide(reading.caller(), request.getMethod(), target.path()));
    RequestAccess access =
        new RequestAccess(authorizer, issuers, request, target, reading.caller(), dialect, false);
    if (!delegating) {
      enforce(access.authorize(Acls.NONE));
      if (reading.copySource() != null) {
        enforce(access.authorize("GET", reading.copySource(), Acls.NONE));
      }
    }
    return new Pass(access, request, reading.bodyFault());
  }

  /** Behind a proxy there is no servlet that could ask later. */
  private boolean delegates(HttpServletRequest request) {
    return servletDecides && !(request instanceof ForwardedRequest);
  }

  private static boolean resumes(
      HttpServletRequest request, RequestPath path, RequestAccess outer) {
    return request.getDispatcherType() == DispatcherType.ASYNC
        && path.decoded().equals(outer.target().path());
  }

  /** A mark on a proxy's question says nothing of the request that it asks about. */
  private boolean isMarkedOverridden(HttpServletRequest request) {
    return allowOverrides
        && !(request instanceof ForwardedRequest)
        && request.getAttribute(Attributes.OVERRIDE) != null;
  }

  /** The mark is removed, so that it does not follow a forward to another path. */
  private boolean takeOverride(HttpServletRequest request) {
    if (!isMarkedOverridden(request)) {
      return false;
    }
    request.removeAttribute(Attributes.OVERRIDE);
    return true;
  }

  private @Nullable Caller identify(HttpServletRequest request) {
    for (Scheme scheme : schemes) {
      Scheme.Verdict verdict = scheme.verify(request);
      if (verdict instanceof Scheme.Verified verified) {
        return verified.caller();
      }
      if (verdict instanceof Scheme.Refused refused) {
        throw new Refusal(refused.status(), refused.reason());
      }
    }
    return null;
  }

  private static void enforce(Decision decision) {
    if (decision instanceof Decision.Denied denied) {
      throw new Refusal(denied.status(), denied.reason());
    }
  }
}
