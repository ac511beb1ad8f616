package dev.gatehouse.internal;

import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.scheme.Dialect;
import dev.gatehouse.internal.scheme.Scheme;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The way of a request: parse the path, then route it, or verify, decide and pass it on. */
public final class Gate {
  private final @Nullable Router router;
  private final List<Scheme> schemes;
  private final List<Dialect> dialects;
  private final Authorizer authorizer;
  private final Issuers issuers;
  private final Failures failures = new Failures();
  private final boolean delegating;
  private final boolean routed;
  private final boolean allowOverrides;

  Gate(
      Config config,
      @Nullable Router router,
      List<Scheme> schemes,
      List<Dialect> dialects,
      Authorizer authorizer,
      Issuers issuers) {
    this.issuers = issuers;
    this.router = router;
    this.schemes = schemes;
    this.dialects = dialects;
    this.authorizer = authorizer;
    delegating = config.delegatesAuthorization();
    routed = !config.text(Setting.ROUTES).isBlank();
    allowOverrides = config.flag(Setting.ALLOW_OVERRIDES);
  }

  public void handle(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    RequestAccess outer =
        request.getAttribute(Attributes.ACCESS) instanceof RequestAccess earlier ? earlier : null;
    if (request.getDispatcherType() == DispatcherType.ERROR) {
      // The application chose its error page, and a refusal here would hide the error.
      chain.doFilter(
          outer == null ? request : new AdmittedRequest(request, response, outer), response);
      return;
    }
    Dialect dialect = outer == null ? dialectOf(request) : outer.dialect();
    Dialect.Reading reading = null;
    RequestAccess access;
    try {
      RequestPath path = RequestPath.of(request);
      // A proxy that asks about a signed request sends its signature along, so routes come first.
      if (router != null && router.owns(path) && (dialect == null || router.hasRoute(path))) {
        dialect = null;
        router.route(request, path).send(response);
        return;
      }
      if (dialect != null && outer == null) {
        reading = dialect.read(request, path);
        access = admit(dialect, reading, path);
      } else {
        access = admit(request, path, outer);
      }
    } catch (Refusal | StoreException e) {
      failures.answer(e, dialect, request, response);
      return;
    }
    request.setAttribute(Attributes.ACCESS, access);
    try {
      if (reading == null) {
        chain.doFilter(new AdmittedRequest(request, response, access), response);
      } else {
        passOn(reading, access, response, chain);
      }
    } finally {
      if (outer != null && request.getDispatcherType() != DispatcherType.ASYNC) {
        request.setAttribute(Attributes.ACCESS, outer);
      }
    }
  }

  /**
   * Returns the access of a request that may go on.
   *
   * @param outer the access of the dispatch that forwards, includes or resumes this one
   */
  private RequestAccess admit(
      HttpServletRequest request, RequestPath path, @Nullable RequestAccess outer) {
    if (outer != null && outer.dialect() != null && resumes(request, path, outer)) {
      return outer;
    }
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
    return access;
  }

  private RequestAccess admit(Dialect dialect, Dialect.Reading reading, RequestPath path) {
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
    return access;
  }

  /** However the servlet took a body that failed its check, the client is told the cause. */
  private void passOn(
      Dialect.Reading reading,
      RequestAccess access,
      HttpServletResponse response,
      FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest request = reading.request();
    try {
      chain.doFilter(new AdmittedRequest(request, response, access), response);
    } catch (IOException | ServletException | RuntimeException e) {
      if (reading.bodyFault().get().isEmpty()
          || response.isCommitted()
          || request.isAsyncStarted()) {
        throw e;
      }
    }
    Optional<Refusal> fault = reading.bodyFault().get();
    if (fault.isPresent() && !response.isCommitted() && !request.isAsyncStarted()) {
      response.reset();
      failures.answer(fault.get(), access.dialect(), request, response);
    }
  }

  private static boolean resumes(
      HttpServletRequest request, RequestPath path, RequestAccess outer) {
    return request.getDispatcherType() == DispatcherType.ASYNC
        && path.decoded().equals(outer.target().path());
  }

  private @Nullable Dialect dialectOf(HttpServletRequest request) {
    for (Dialect dialect : dialects) {
      if (dialect.claims(request)) {
        return isMarkedOverridden(request) ? null : dialect;
      }
    }
    return null;
  }

  private boolean isMarkedOverridden(HttpServletRequest request) {
    return allowOverrides && request.getAttribute(Attributes.OVERRIDE) != null;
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
