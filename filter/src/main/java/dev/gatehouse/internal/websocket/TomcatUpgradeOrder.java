package dev.gatehouse.internal.websocket;

import static dev.gatehouse.internal.container.Reflection.call;
import static dev.gatehouse.internal.container.Reflection.field;
import static dev.gatehouse.internal.container.Reflection.get;
import static dev.gatehouse.internal.container.Reflection.list;
import static java.util.Objects.requireNonNull;

import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import java.util.List;

/**
 * Tomcat's upgrade filter follows those of {@code web.xml}, but not one that a listener appends.
 */
final class TomcatUpgradeOrder {
  private static final String RESOURCES = "org.apache.catalina.resources";
  private static final String ENDPOINTS = "jakarta.websocket.server.ServerContainer";
  private static final String UPGRADE_FILTER = "org.apache.tomcat.websocket.server.WsFilter";

  private TomcatUpgradeOrder() {}

  static boolean appliesTo(ServletContext context) {
    return context.getAttribute(RESOURCES) != null && context.getAttribute(ENDPOINTS) != null;
  }

  static void enforce(FilterConfig filter) {
    ServletContext context = filter.getServletContext();
    if (hasEndpoints(context)) {
      UpgradeOrder.requireUrlPattern(filter);
    }
    Object tomcat = get(requireNonNull(context.getAttribute(RESOURCES)), "getContext");
    List<?> mappings = list(tomcat, "findFilterMaps");
    List<String> names = mappings.stream().map(map -> (String) get(map, "getFilterName")).toList();
    for (int i = 0; i < names.lastIndexOf(filter.getFilterName()); i++) {
      if (UPGRADE_FILTER.equals(context.getFilterRegistration(names.get(i)).getClassName())) {
        call(tomcat, "removeFilterMap", mappings.get(i));
        call(tomcat, "addFilterMap", mappings.get(i));
      }
    }
  }

  static boolean hasEndpoints(ServletContext context) {
    try {
      return appliesTo(context)
          && (Boolean) field(context.getAttribute(ENDPOINTS), "endpointsRegistered");
    } catch (IllegalStateException unknown) {
      return true;
    }
  }
}
