package dev.gatehouse.internal;

import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.scheme.Scheme;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way of a request: parse the path, then route it, or verify, decide and pass it on. */
public final class Gate {
  private final @Nullable Router router;
  private final List<Scheme> schemes;
  private final Authorizer authorizer;
  private final Failures failures = new Failures();
  private final boolean delegating;
  private final boolean allowOverrides;

  Gate(Config config, @Nullable Router router, List<Scheme> schemes, Authorizer authorizer) {
    this.router = router;
    this.schemes = schemes;
    this.authorizer = authorizer;
    delegating = config.delegatesAuthorization();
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
    RequestAccess access;
    try {
      RequestPath path = RequestPath.of(request);
      if (router != null && router.owns(path)) {
        router.route(request, path).send(response);
        return;
      }
      access = admit(request, path, outer);
    } catch (Refusal | StoreException e) {
      failures.answer(e, request, response);
      return;
    }
    request.setAttribute(Attributes.ACCESS, access);
    try {
      chain.doFilter(new AdmittedRequest(request, response, access), response);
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
    Target target = Target.of(request, path, delegating);
    boolean overridden = takeOverride(request) || (outer != null && outer.isOverriddenAt(target));
    boolean preflight = target.resource() != null && request.getMethod().equals("OPTIONS");
    Caller caller;
    if (outer != null) {
      caller = outer.caller();
    } else {
      caller = overridden || preflight ? null : identify(request);
    }
    RequestAccess access = new RequestAccess(authorizer, request, target, caller, overridden);
    if (target.resource() == null || !delegating) {
      enforce(access.authorize(Acls.NONE));
      Copy.of(request, target)
          .ifPresent(copy -> enforce(access.authorize(copy.method(), copy.otherEnd(), Acls.NONE)));
    }
    return access;
  }

  /** The mark is removed, so that it does not follow a forward to another path. */
  private boolean takeOverride(HttpServletRequest request) {
    if (!allowOverrides || request.getAttribute(Attributes.OVERRIDE) == null) {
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
