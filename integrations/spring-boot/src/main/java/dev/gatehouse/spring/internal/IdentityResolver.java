package dev.gatehouse.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Identity;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Gives a controller the caller. One that cannot do without is never called with null. */
final class IdentityResolver implements HandlerMethodArgumentResolver {
  private static final class MissingIdentity extends RuntimeException {
    MissingIdentity() {
      super("The controller takes an Identity, and Gatehouse has authenticated nobody");
    }
  }

  /** Asks the client to sign in, before the application's catch-all handler makes a 500 of it. */
  static final class Challenge implements HandlerExceptionResolver, Ordered {
    @Override
    public @Nullable ModelAndView resolveException(
        HttpServletRequest request,
        HttpServletResponse response,
        @Nullable Object handler,
        Exception exception) {
      if (!(exception instanceof MissingIdentity)) {
        return null;
      }
      try {
        NodeFilter.challenge(request, response);
      } catch (IOException | ServletException e) {
        throw new IllegalStateException("Cannot ask the client to sign in", e);
      }
      return new ModelAndView();
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }
  }

  @Override
  public boolean supportsParameter(MethodParameter parameter) {
    return parameter.nestedIfOptional().getNestedParameterType() == Identity.class;
  }

  @Override
  public @Nullable Object resolveArgument(
      MethodParameter parameter,
      @Nullable ModelAndViewContainer model,
      NativeWebRequest web,
      @Nullable WebDataBinderFactory binders) {
    HttpServletRequest request = requireNonNull(web.getNativeRequest(HttpServletRequest.class));
    Identity caller =
        NodeFilter.passedOn(request).getUserPrincipal() instanceof Identity ours ? ours : null;
    if (parameter.getParameterType() == Optional.class) {
      return Optional.ofNullable(caller);
    }
    if (caller == null && !parameter.isOptional() && !hasNullableType(parameter)) {
      throw new MissingIdentity();
    }
    return caller;
  }

  /** Spring 6 does not see JSpecify's annotation, which is on the type. */
  private static boolean hasNullableType(MethodParameter parameter) {
    return Arrays.stream(parameter.getParameter().getAnnotatedType().getAnnotations())
        .anyMatch(Nullable.class::isInstance);
  }
}
