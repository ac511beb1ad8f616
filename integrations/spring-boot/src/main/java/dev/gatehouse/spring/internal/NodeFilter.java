package dev.gatehouse.spring.internal;

import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.container.SecurityConstraints;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.javaapi.JavaApi;
import dev.gatehouse.internal.pipeline.Pipeline;
import dev.gatehouse.internal.websocket.UpgradeOrder;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.boot.web.servlet.FilterRegistrationBean;

/** What {@code AuthFilter} does, for a node that is already running. */
public final class NodeFilter implements Filter {
  /**
   * After {@code HiddenHttpMethodFilter} (-10000), so that routes see the method that the
   * controller will. Before {@code FormContentFilter}, which would eat the bodies of our routes: it
   * has the same order, and Boot puts a registration ahead of a plain filter bean.
   */
  private static final int ORDER = -9999;

  private static final String REQUEST = "dev.gatehouse.spring.request";

  private final Node node;
  private final Pipeline pipeline;
  private volatile UpgradeOrder upgradeOrder = UpgradeOrder.UNWATCHED;

  private NodeFilter(Node node) {
    this.node = node;
    pipeline = node.get(Pipeline.class);
  }

  public static FilterRegistrationBean<Filter> registration(Node node) {
    FilterRegistrationBean<Filter> bean = new FilterRegistrationBean<>(new NodeFilter(node));
    bean.setName("gatehouse");
    bean.setOrder(ORDER);
    bean.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR);
    return bean;
  }

  /** Returns the request as Gatehouse passed it on, before Spring Security hid its principal. */
  public static HttpServletRequest passedOn(HttpServletRequest request) {
    return request.getAttribute(REQUEST) instanceof HttpServletRequest ours ? ours : request;
  }

  /** Answers as a route for authenticated users would: with the sign-in page, or with 401. */
  public static void challenge(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    if (passedOn(request).authenticate(response)) {
      // Someone is signed in, but not as the application wants.
      response.sendError(HttpServletResponse.SC_FORBIDDEN);
    }
  }

  @Override
  public void init(FilterConfig config) {
    upgradeOrder = UpgradeOrder.enforce(config);
    ServletContext context = config.getServletContext();
    SecurityConstraints.warnOf(context);
    JavaApi.Running running =
        new JavaApi.Running(node.find(JavaApi.Calls.class).orElse(null), context.getContextPath());
    context.setAttribute(Attributes.JAVA_API, new JavaApi(() -> running));
  }

  @Override
  public void doFilter(ServletRequest received, ServletResponse answer, FilterChain chain)
      throws IOException, ServletException {
    FilterChain rest = upgradeOrder.before(chain);
    FilterChain next =
        (admitted, reply) ->
            passOn((HttpServletRequest) admitted, (HttpServletResponse) reply, rest);
    HttpServletRequest request = (HttpServletRequest) received;
    HttpServletResponse response = (HttpServletResponse) answer;
    if (request.getAttribute(MockedCaller.ATTRIBUTE) instanceof MockedCaller mocked) {
      mocked.handle(node.get(Authorizer.class), request, response, next);
    } else {
      pipeline.handle(request, response, next);
    }
  }

  private static void passOn(
      HttpServletRequest admitted, HttpServletResponse response, FilterChain rest)
      throws IOException, ServletException {
    admitted.setAttribute(REQUEST, admitted);
    // In a later dispatch, the header may be the application's own.
    boolean isFirst = admitted.getDispatcherType() == DispatcherType.REQUEST;
    rest.doFilter(
        new RequestWithoutAccountRole(admitted),
        isFirst ? PrivateByDefaultResponse.of(response) : response);
  }

  @Override
  public void destroy() {
    upgradeOrder.close();
  }
}
