package dev.gatehouse.jetty;

import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.util.Attributes;
import org.jspecify.annotations.Nullable;

/** What a container would give the filter: no init-params, and a context without servlets. */
final class CoreFilterConfig implements FilterConfig {
  private final Attributes attributes = new Attributes.Mapped();
  private final ServletContext context =
      Unsupported.allBut(
          ServletContext.class,
          (self, method, arguments) ->
              switch (method.getName()) {
                case "getAttribute" -> attributes.getAttribute((String) arguments[0]);
                case "setAttribute" -> attributes.setAttribute((String) arguments[0], arguments[1]);
                case "removeAttribute" -> attributes.removeAttribute((String) arguments[0]);
                case "getContextPath" -> contextPath();
                case "getServletRegistrations" -> Map.of();
                default -> throw Unsupported.failure(method.getName());
              });

  /** The filter asks as it starts, when the thread is in the context around the handler, if any. */
  private static String contextPath() {
    ContextHandler around = ContextHandler.getCurrentContextHandler();
    return around == null || around.getContextPath().equals("/") ? "" : around.getContextPath();
  }

  @Override
  public String getFilterName() {
    return "gatehouse";
  }

  @Override
  public ServletContext getServletContext() {
    return context;
  }

  @Override
  public @Nullable String getInitParameter(String name) {
    return null;
  }

  @Override
  public Enumeration<String> getInitParameterNames() {
    return Collections.emptyEnumeration();
  }
}
