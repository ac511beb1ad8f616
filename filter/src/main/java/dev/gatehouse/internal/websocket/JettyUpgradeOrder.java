package dev.gatehouse.internal.websocket;

import static dev.gatehouse.internal.container.Reflection.call;
import static dev.gatehouse.internal.container.Reflection.field;
import static dev.gatehouse.internal.container.Reflection.get;
import static dev.gatehouse.internal.container.Reflection.isInstance;
import static dev.gatehouse.internal.container.Reflection.list;

import dev.gatehouse.internal.container.Reflection;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Jetty puts its upgrade filter before all others: at start-up for Jakarta's API, and with the
 * first endpoint, which may come at any time, for its own.
 */
final class JettyUpgradeOrder implements UpgradeOrder {
  private static final Pattern CONTEXT = Pattern.compile("org\\.eclipse\\.jetty\\.ee\\d\\d\\..+");
  private static final String UPGRADE_FILTER = ".websocket.servlet.WebSocketUpgradeFilter";
  private static final String ENDPOINTS =
      "org.eclipse.jetty.websocket.core.server.WebSocketMappings";
  private static final String UPGRADE_HANDLER =
      "org.eclipse.jetty.websocket.server.WebSocketUpgradeHandler";
  private static final String LISTENER = "org.eclipse.jetty.util.component.Container$Listener";

  private final Object servletHandler;
  private final String filterName;
  private final Object listener;
  private final @Nullable JettyPrincipal principal;

  private JettyUpgradeOrder(Object contextHandler, String filterName) {
    this.servletHandler = get(contextHandler, "getServletHandler");
    this.filterName = filterName;
    this.listener = newListener();
    this.principal = JettyPrincipal.ifNeeded(servletHandler.getClass().getClassLoader());
  }

  static boolean appliesTo(ServletContext context) {
    return CONTEXT.matcher(context.getClass().getName()).matches();
  }

  static UpgradeOrder enforce(FilterConfig filter) {
    ServletContext context = filter.getServletContext();
    if (hasEndpoints(context)) {
      UpgradeOrder.requireUrlPattern(filter);
    }
    JettyUpgradeOrder order =
        new JettyUpgradeOrder(get(context, "getContextHandler"), filter.getFilterName());
    order.refuseUpgradeHandlers();
    order.reorder();
    call(order.servletHandler, "addEventListener", order.listener);
    return order;
  }

  static boolean hasEndpoints(ServletContext context) {
    Object endpoints = context.getAttribute(ENDPOINTS);
    return endpoints != null && hasAny(() -> endpoints);
  }

  /** A handler runs before any filter. */
  private void refuseUpgradeHandlers() {
    Object server = call(servletHandler, "getServer");
    for (Object handler : server == null ? List.of() : list(server, "getDescendants")) {
      if (isInstance(handler, UPGRADE_HANDLER)
          && list(handler, "getDescendants").contains(servletHandler)
          && hasAny(() -> field(get(handler, "getServerWebSocketContainer"), "mappings"))) {
        throw UpgradeOrder.unguarded(
            "Jetty's WebSocketUpgradeHandler runs before every filter. Add the endpoints with"
                + " JettyWebSocketServletContainerInitializer.configure, or, if they need no"
                + " guard, move the handler to a context of its own");
      }
    }
  }

  /**
   * Moves the upgrade filter to just behind ours, or to the end if ours runs inside another filter.
   */
  private void reorder() {
    List<Object> mappings = new ArrayList<>(list(servletHandler, "getFilterMappings"));
    int ours = mappings.stream().map(JettyUpgradeOrder::nameOf).toList().lastIndexOf(filterName);
    List<Object> ahead = mappings.subList(0, ours < 0 ? mappings.size() : ours + 1);
    List<Object> upgrades = ahead.stream().filter(this::isUpgrade).toList();
    if (upgrades.isEmpty()) {
      return;
    }
    ahead.removeAll(upgrades);
    ahead.addAll(upgrades);
    Object[] array = (Object[]) Array.newInstance(upgrades.get(0).getClass(), mappings.size());
    call(servletHandler, "setFilterMappings", (Object) mappings.toArray(array));
  }

  private boolean isUpgrade(Object mapping) {
    String name = nameOf(mapping);
    Object holder = call(servletHandler, "getFilter", name);
    return name.endsWith(UPGRADE_FILTER)
        || (holder != null
            && String.valueOf(call(holder, "getClassName")).endsWith(UPGRADE_FILTER));
  }

  private static String nameOf(Object mapping) {
    return String.valueOf(call(mapping, "getFilterName"));
  }

  /** Jetty announces a new mapping before any request can meet it. */
  private Object newListener() {
    InvocationHandler onEvent =
        (self, method, arguments) -> {
          if (method.getName().equals("beanAdded")
              && arguments[1].getClass().getSimpleName().equals("FilterMapping")) {
            reorder();
          }
          return null;
        };
    try {
      Class<?> type = Class.forName(LISTENER, false, servletHandler.getClass().getClassLoader());
      return Reflection.implement(type, "Gatehouse's WebSocket guard", onEvent);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Jetty has no method that lists endpoints. Where its field is closed to us, there may be some.
   */
  private static boolean hasAny(Supplier<Object> endpoints) {
    try {
      return ((Iterable<?>) field(endpoints.get(), "mappings")).iterator().hasNext();
    } catch (IllegalStateException unknown) {
      return true;
    }
  }

  @Override
  public FilterChain before(FilterChain chain) {
    return principal == null ? chain : principal.before(chain);
  }

  @Override
  public void close() {
    call(servletHandler, "removeEventListener", listener);
  }
}
