package dev.gatehouse.spring;

import dev.gatehouse.spring.internal.MvcConfiguration;
import dev.gatehouse.spring.internal.NodeConfiguration;
import dev.gatehouse.spring.internal.actuator.ActuatorConfiguration;
import dev.gatehouse.spring.internal.security.SecurityConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Import;

/**
 * Puts Gatehouse in front of the application, with the settings under {@code gatehouse.*}, and
 * provides a {@link dev.gatehouse.Gatehouse} bean. Boot finds this class itself. Name it only in
 * {@code spring.autoconfigure.exclude}.
 */
@AutoConfiguration(
    beforeName = {
      // Boot 3.5
      "org.springframework.boot.actuate.autoconfigure.security.servlet.ManagementWebSecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.servlet.SecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.servlet.UserDetailsServiceAutoConfiguration",
      // Boot 4
      "org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration"
    })
@Import({
  NodeConfiguration.class,
  MvcConfiguration.class,
  SecurityConfiguration.class,
  ActuatorConfiguration.class
})
public final class GatehouseAutoConfiguration {
  GatehouseAutoConfiguration() {}
}
