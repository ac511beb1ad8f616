package dev.gatehouse.spring.internal.security;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;

/** Spring MVC looks for an {@code Authentication} in the request, whose principal is ours. */
final class AuthenticationResolver implements HandlerMethodArgumentResolver {
  @Override
  public boolean supportsParameter(MethodParameter parameter) {
    return parameter.getParameterType() == Authentication.class
        && !parameter.hasParameterAnnotation(CurrentSecurityContext.class);
  }

  @Override
  public @Nullable Authentication resolveArgument(
      MethodParameter parameter,
      @Nullable ModelAndViewContainer model,
      NativeWebRequest request,
      @Nullable WebDataBinderFactory binders) {
    Authentication current = SecurityContextHolder.getContext().getAuthentication();
    return current instanceof AnonymousAuthenticationToken ? null : current;
  }
}
