package dev.gatehouse.spring.internal.security;

import dev.gatehouse.spring.internal.FirstArgumentResolver;
import dev.gatehouse.spring.internal.NodeFilter;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.security.authentication.AuthenticationManagerResolver;
import org.springframework.security.authentication.ProviderNotFoundException;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.SecurityFilterChain;

/** Replaces Boot's defaults for Spring Security. Each part yields to the application's own. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({EnableWebSecurity.class, SecurityFilterChain.class})
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public class SecurityConfiguration {
  /** Nothing calls this. A bean of its type is what stops Boot from generating a user. */
  @Bean
  @ConditionalOnMissingBean
  @Conditional(NoConfiguredUser.class)
  AuthenticationManagerResolver<HttpServletRequest> gatehouseInPlaceOfGeneratedUser() {
    return request ->
        authentication -> {
          throw new ProviderNotFoundException("Gatehouse authenticates this application's users");
        };
  }

  static final class NoConfiguredUser implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      return !context.getEnvironment().containsProperty("spring.security.user.password");
    }
  }

  /** Without this, the annotations would look like guards and be none. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnMissingBean(
      name = {
        "preAuthorizeAuthorizationMethodInterceptor",
        "jsr250AuthorizationMethodInterceptor",
        "securedAuthorizationMethodInterceptor"
      })
  @EnableMethodSecurity(jsr250Enabled = true, securedEnabled = true)
  static class MethodSecurity {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnMissingBean(SecurityFilterChain.class)
  @EnableWebSecurity
  static class DefaultChain {
    /**
     * Gatehouse has decided on the path and refused forged requests by now, and it does the signing
     * in and out. What is left to Spring is its response headers and method security's refusals.
     */
    @Bean
    SecurityFilterChain gatehouseSecurityFilterChain(HttpSecurity http) throws Exception {
      return http.csrf(AbstractHttpConfigurer::disable)
          .logout(AbstractHttpConfigurer::disable)
          .requestCache(AbstractHttpConfigurer::disable)
          .servletApi(AbstractHttpConfigurer::disable)
          .exceptionHandling(
              handling ->
                  handling.authenticationEntryPoint(
                      (request, response, cause) -> NodeFilter.challenge(request, response)))
          .build();
    }

    @Bean
    @ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
    static FirstArgumentResolver gatehouseAuthenticationResolver() {
      return new FirstArgumentResolver(new AuthenticationResolver());
    }
  }
}
