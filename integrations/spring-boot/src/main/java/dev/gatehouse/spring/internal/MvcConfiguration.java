package dev.gatehouse.spring.internal;

import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.DispatcherServlet;

/** Lets a controller take an {@code Identity}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(DispatcherServlet.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public class MvcConfiguration {
  @Bean
  static FirstArgumentResolver gatehouseIdentityResolver() {
    return new FirstArgumentResolver(new IdentityResolver());
  }

  @Bean
  IdentityResolver.Challenge gatehouseChallenge() {
    return new IdentityResolver.Challenge();
  }
}
