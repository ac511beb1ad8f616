package dev.gatehouse.internal.websocket;

import dev.gatehouse.Identity;
import dev.gatehouse.internal.container.Reflection;
import jakarta.servlet.FilterChain;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.InvocationHandler;
import org.jspecify.annotations.Nullable;

/** Jetty's own WebSocket API reads the principal from an attribute, not from the request. */
record JettyPrincipal(Class<?> stateType) {
  private static final String API = "org.eclipse.jetty.websocket.server.ServerUpgradeRequest";
  private static final String STATE = "org.eclipse.jetty.server.Request$AuthenticationState";

  /** Returns null on a Jetty without that API. */
  static @Nullable JettyPrincipal ifNeeded(ClassLoader jetty) {
    try {
      Class.forName(API, false, jetty);
      return new JettyPrincipal(Class.forName(STATE, false, jetty));
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  FilterChain before(FilterChain chain) {
    return (request, response) -> {
      HttpServletRequest authorized = (HttpServletRequest) request;
      if (authorized.getHeader("Sec-WebSocket-Version") != null
          && authorized.getUserPrincipal() instanceof Identity user) {
        request.setAttribute(STATE, stateOf(user));
      }
      chain.doFilter(request, response);
    };
  }

  private Object stateOf(Identity user) {
    InvocationHandler state =
        (self, method, arguments) ->
            method.getName().equals("getUserPrincipal")
                ? user
                : InvocationHandler.invokeDefault(self, method, arguments);
    return Reflection.implement(stateType, user.getName(), state);
  }
}
