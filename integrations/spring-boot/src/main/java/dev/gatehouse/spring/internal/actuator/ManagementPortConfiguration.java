package dev.gatehouse.spring.internal.actuator;

import dev.gatehouse.internal.Node;
import dev.gatehouse.spring.internal.NodeFilter;
import jakarta.servlet.Filter;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;

/** Guards {@code management.server.port}, whose server has none of the application's filters. */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBean(Node.class)
class ManagementPortConfiguration {
  @Bean
  FilterRegistrationBean<Filter> gatehouseManagementFilter(Node node) {
    return NodeFilter.registration(node);
  }
}
