package dev.gatehouse;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.container.SecurityConstraints;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.javaapi.JavaApi;
import dev.gatehouse.internal.pipeline.Pipeline;
import dev.gatehouse.internal.websocket.UpgradeOrder;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives the application behind it accounts, logins and access control. Map it to {@code /*}.
 *
 * <p>It answers requests under {@code /auth/} itself. For any other it verifies the credential,
 * decides, and passes the request on with an {@link Access}. Settings come from {@code
 * config_file}, then {@link Settings}, then init-params, then {@code GATEHOUSE_<NAME>} variables;
 * the last wins.
 */
public final class AuthFilter implements Filter {
  private final Settings settings;
  private volatile @Nullable Node node;
  private volatile @Nullable Pipeline pipeline;
  private volatile JavaApi.@Nullable Running api;
  private final JavaApi gatehouse = new JavaApi(() -> api);
  private volatile UpgradeOrder upgradeOrder = UpgradeOrder.UNWATCHED;

  /** Creates a filter for {@code web.xml}. */
  public AuthFilter() {
    this(Settings.builder().build());
  }

  /** Creates a filter for an embedded server. */
  public AuthFilter(Settings settings) {
    this.settings = requireNonNull(settings);
  }

  /** Checks the settings, opens the store, and prepares it if it is new. */
  @Override
  public void init(FilterConfig filterConfig) throws ServletException {
    Map<String, String> given = new LinkedHashMap<>(settings.values);
    for (String name : Collections.list(filterConfig.getInitParameterNames())) {
      given.put(name, filterConfig.getInitParameter(name).strip());
    }
    try {

      Config config = Config.resolve(given, System.getenv());
      upgradeOrder = UpgradeOrder.enforce(filterConfig);
      node = Node.start(config, settings.store, settings.keyTypes, settings.clock);
      pipeline = node.get(Pipeline.class);
      api =
          new JavaApi.Running(
              node.find(JavaApi.Calls.class).orElse(null),
              filterConfig.getServletContext().getContextPath());
    } catch (IllegalArgumentException | StoreException e) {
      upgradeOrder.close();
      throw new ServletException("Gatehouse cannot start: " + e.getMessage(), e);
    }
    SecurityConstraints.warnOf(filterConfig.getServletContext());
    filterConfig.getServletContext().setAttribute(Attributes.NODE, node);
    filterConfig.getServletContext().setAttribute(Attributes.JAVA_API, gatehouse);
  }

  /**
   * Returns this filter's Java API, for code that has the filter and no {@code ServletContext}. It
   * can be called before the filter starts, and the result works while the filter runs.
   */
  public Gatehouse gatehouse() {
    return gatehouse;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Pipeline running = pipeline;
    if (running == null) {
      throw new ServletException("AuthFilter is not running");
    }
    running.handle(
        (HttpServletRequest) request, (HttpServletResponse) response, upgradeOrder.before(chain));
  }

  /** Stops the background work, and closes the store if this filter opened it. */
  @Override
  public void destroy() {
    Node running = node;
    node = null;
    pipeline = null;
    api = null;
    upgradeOrder.close();
    if (running != null) {
      running.close();
    }
  }
}
