package dev.gatehouse.server.internal.serve;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;

/** A filter that starts before Jetty does, since Jetty would log a failure as a stack trace. */
final class EagerFilter implements Filter {
  private final Filter filter;

  EagerFilter(Filter filter) {
    this.filter = filter;
  }

  void start(ServletContext context) throws ServletException {
    filter.init(new NoInitParameters(context));
  }

  void stop() {
    filter.destroy();
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    filter.doFilter(request, response, chain);
  }

  private record NoInitParameters(ServletContext context) implements FilterConfig {
    @Override
    public ServletContext getServletContext() {
      return context;
    }

    @Override
    public String getFilterName() {
      return "gatehouse";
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
}
