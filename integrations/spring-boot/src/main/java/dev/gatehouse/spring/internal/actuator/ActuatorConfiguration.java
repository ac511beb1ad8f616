package dev.gatehouse.spring.internal.actuator;

import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.internal.persistence.Journal;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What {@code /auth/ready} and {@code /auth/metrics} tell, through Actuator. */
@Configuration(proxyBeanMethods = false)
public class ActuatorConfiguration {
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(MeterBinder.class)
  static class Meters {
    @Bean
    MeterBinder gatehouseMetrics(Node node) {
      return registry -> node.get(Monitor.class).publishTo(new MicrometerSink(registry));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(ConditionalOnEnabledHealthIndicator.class)
  static class Boot4Health {
    @Bean
    @ConditionalOnMissingBean(name = "gatehouseHealthIndicator")
    @ConditionalOnEnabledHealthIndicator("gatehouse")
    HealthIndicator gatehouseHealthIndicator(Node node) {
      return () -> (isReady(node) ? Health.up() : Health.down()).build();
    }
  }

  /** The same classes, in the packages that they had. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator
          .class)
  static class Boot3Health {
    @Bean
    @ConditionalOnMissingBean(name = "gatehouseHealthIndicator")
    @org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator(
        "gatehouse")
    org.springframework.boot.actuate.health.HealthIndicator gatehouseHealthIndicator(Node node) {
      return () ->
          org.springframework.boot.actuate.health.Health.status(isReady(node) ? "UP" : "DOWN")
              .build();
    }
  }

  /** A node without a store has nothing to wait for. */
  private static boolean isReady(Node node) {
    return node.find(Journal.class).map(Journal::isReachable).orElse(true);
  }
}
