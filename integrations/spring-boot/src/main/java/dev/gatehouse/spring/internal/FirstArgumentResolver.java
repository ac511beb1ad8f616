package dev.gatehouse.spring.internal;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Puts a resolver ahead of Spring's own, which take every kind of {@code Principal} and come before
 * any that a {@code WebMvcConfigurer} adds.
 */
public record FirstArgumentResolver(HandlerMethodArgumentResolver resolver)
    implements BeanPostProcessor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof RequestMappingHandlerAdapter adapter) {
      adapter.setArgumentResolvers(
          Stream.concat(
                  Stream.of(resolver), requireNonNull(adapter.getArgumentResolvers()).stream())
              .toList());
    }
    return bean;
  }
}
