package dev.gatehouse.internal;

import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.scheme.Dialect;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** Shows the caller and the authorized path through the standard servlet methods. */
final class AdmittedRequest extends HttpServletRequestWrapper {
  private final HttpServletResponse response;
  private final RequestAccess access;

  AdmittedRequest(HttpServletRequest request, HttpServletResponse response, RequestAccess access) {
    super(request);
    this.response = response;
    this.access = access;
  }

  @Override
  public @Nullable Principal getUserPrincipal() {
    Caller caller = access.caller();
    return caller == null ? super.getUserPrincipal() : caller;
  }

  @Override
  public @Nullable String getRemoteUser() {
    Caller caller = access.caller();
    return caller == null ? super.getRemoteUser() : caller.getName();
  }

  @Override
  public boolean isUserInRole(String role) {
    Caller caller = access.caller();
    return caller == null ? super.isUserInRole(role) : caller.hasRole(role);
  }

  @Override
  public @Nullable String getAuthType() {
    Dialect dialect = access.dialect();
    if (dialect != null) {
      return dialect.authType();
    }
    return access.caller() == null ? super.getAuthType() : "GATEHOUSE";
  }

  @Override
  public String getServletPath() {
    Target.Literal literal = literal();
    return literal == null ? super.getServletPath() : literal.servletPath();
  }

  @Override
  public @Nullable String getPathInfo() {
    Target.Literal literal = literal();
    return literal == null ? super.getPathInfo() : literal.pathInfo();
  }

  /** The container's own method would hand the async thread a request without its caller. */
  @Override
  public AsyncContext startAsync() {
    return startAsync(this, response);
  }

  /** Tomcat keeps this wrapper outermost on a forward, where the path is no longer ours to give. */
  private Target.@Nullable Literal literal() {
    Target.Literal literal = access.target().literal();
    return literal != null && literal.requestUri().equals(getRequestURI()) ? literal : null;
  }
}
