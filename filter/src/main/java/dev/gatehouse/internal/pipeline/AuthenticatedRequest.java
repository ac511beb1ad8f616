package dev.gatehouse.internal.pipeline;

import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.credential.browser.BrowserSession;
import dev.gatehouse.internal.credential.browser.ServletSignIn;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Shows the caller and the authorized path through the standard servlet methods. */
final class AuthenticatedRequest extends HttpServletRequestWrapper {
  private final HttpServletResponse response;
  private final Authentication authentication;
  private final @Nullable ServletSignIn signIn;

  AuthenticatedRequest(
      HttpServletRequest request,
      HttpServletResponse response,
      Authentication authentication,
      @Nullable ServletSignIn signIn) {
    super(request);
    this.response = response;
    this.authentication = authentication;
    this.signIn = signIn;
  }

  @Override
  public @Nullable Principal getUserPrincipal() {
    Caller caller = caller();
    return caller == null ? super.getUserPrincipal() : caller;
  }

  @Override
  public @Nullable String getRemoteUser() {
    Caller caller = caller();
    return caller == null ? super.getRemoteUser() : caller.getName();
  }

  @Override
  public boolean isUserInRole(String role) {
    Caller caller = caller();
    if (caller == null) {
      return super.isUserInRole(role);
    }
    // The specification reserves these two names, which an account could otherwise take.
    return "**".equals(role) || (!"*".equals(role) && caller.hasRole(role));
  }

  /** Challenges an unauthenticated client, unless the container has a login of its own. */
  @Override
  public boolean authenticate(HttpServletResponse reply) throws IOException, ServletException {
    if (getUserPrincipal() != null) {
      return true;
    }
    try {
      if (!super.authenticate(reply)) {
        return false;
      }
    } catch (ServletException e) {
      // Jetty's answer when it has no login mechanism of its own. Tomcat's is true.
      if (reply.isCommitted()) {
        throw e;
      }
    }
    if (getUserPrincipal() != null) {
      return true;
    }
    reply.resetBuffer();
    Reply.offerBasic(this, reply);
    Optional.ofNullable(signIn)
        .filter(any -> authentication.target().resource() == null)
        .flatMap(browsers -> browsers.redirect(this))
        .orElseGet(() -> Reply.error(401, Authorizer.NEEDS_CREDENTIAL.reason()))
        .send(reply);
    return false;
  }

  /** Starts a browser session. A name without an account is offered to the container first. */
  @Override
  public void login(@Nullable String username, @Nullable String password) throws ServletException {
    if (signIn == null || username == null || password == null) {
      super.login(username, password);
    } else if (getUserPrincipal() != null) {
      throw new ServletException("The request already has a caller; call logout() first");
    } else if (username.contains(":") || !containerLogsIn(username, password)) {
      signIn.login(username, password, this, response);
    }
  }

  private boolean containerLogsIn(String username, String password) {
    try {
      super.login(username, password);
      return super.getUserPrincipal() != null;
    } catch (ServletException unknownThere) {
      return false;
    }
  }

  /**
   * Hides the caller for the rest of this request, and ends a browser session. Other credentials
   * stay valid.
   */
  @Override
  public void logout() throws ServletException {
    if (caller() == null) {
      super.logout();
    } else {
      setAttribute(Attributes.LOGGED_OUT, true);
      if (signIn != null && BrowserSession.of(this) != null) {
        signIn.logout(this, response);
      }
    }
  }

  @Override
  public @Nullable String getAuthType() {
    if (caller() == null && !isUnsignedS3()) {
      return super.getAuthType();
    }
    return authentication.protocol() == Protocol.S3 ? "S3" : "GATEHOUSE";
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

  private boolean isUnsignedS3() {
    return authentication.protocol() == Protocol.S3 && authentication.caller() == null;
  }

  private @Nullable Caller caller() {
    BrowserSession session = BrowserSession.of(this);
    if (session != null) {
      // It may have been started since the request was authenticated.
      return session.caller();
    }
    return getAttribute(Attributes.LOGGED_OUT) == null ? authentication.caller() : null;
  }

  /** Tomcat keeps this wrapper outermost on a forward, where the path is no longer ours to give. */
  private Target.@Nullable Literal literal() {
    Target.Literal literal = authentication.target().literal();
    return literal != null && literal.requestUri().equals(getRequestURI()) ? literal : null;
  }
}
