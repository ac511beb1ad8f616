package dev.gatehouse.spring.internal;

import dev.gatehouse.Decision;
import dev.gatehouse.TestCaller;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Takes the place of a credential in a MockMvc request. It travels as an attribute that holds this
 * object, which only code can set.
 */
public record MockedCaller(TestCaller caller) {
  public static final String ATTRIBUTE = "dev.gatehouse.spring.mocked-caller";

  /** The routes still decide, or a test could not show whom they keep out. */
  void handle(
      Authorizer routes, HttpServletRequest request, HttpServletResponse response, FilterChain next)
      throws IOException, ServletException {
    String method = request.getMethod();
    String path = RequestPath.of(request).decoded();
    if (routes.isUnchecked(method, path)) {
      next.doFilter(request, response);
    } else if (routes.decide((Caller) caller.identity(), method, path)
        instanceof Decision.Denied denied) {
      denied.send(response);
    } else {
      caller.doFilter(request, response, next);
    }
  }
}
