package dev.gatehouse.spring.internal;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.KeyType;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.javaapi.JavaApi;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import java.time.Clock;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/**
 * The node lives as long as the application context. A container starts its filters too late for
 * other beans to use it, and MockMvc starts them any number of times.
 */
@Configuration(proxyBeanMethods = false)
public class NodeConfiguration {
  @Bean
  Node gatehouseNode(
      Environment environment, ObjectProvider<ObjectStore> stores, ObjectProvider<KeyType> types) {
    try {
      Config config = GatehouseProperties.read(environment);
      ObjectStore store = config.isSet(Setting.STORE) ? null : stores.getIfAvailable();
      return Node.start(config, store, types.orderedStream().toList(), Clock.systemUTC());
    } catch (IllegalArgumentException | StoreException e) {
      throw new StartFailure(e);
    }
  }

  @Bean
  Gatehouse gatehouse(Node node, ApplicationContext context) {
    JavaApi.Calls calls = node.find(JavaApi.Calls.class).orElse(null);
    return new JavaApi(() -> new JavaApi.Running(calls, contextPathOf(context)));
  }

  @Bean
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  FilterRegistrationBean<Filter> gatehouseFilter(Node node) {
    return NodeFilter.registration(node);
  }

  /** A job that runs without the web server can still make links to it. */
  private static String contextPathOf(ApplicationContext context) {
    return context.containsBean("servletContext")
        ? context.getBean("servletContext", ServletContext.class).getContextPath()
        : context.getEnvironment().getProperty("server.servlet.context-path", "");
  }
}
