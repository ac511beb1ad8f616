package dev.gatehouse.spring.internal.security;

import dev.gatehouse.Identity;
import dev.gatehouse.spring.internal.NodeFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.context.ApplicationContext;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.annotation.web.configurers.LogoutConfigurer;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.context.SecurityContextHolderFilter;

/** Spring Security applies this to every filter chain, the application's own too. */
public final class CallerConfigurer extends AbstractHttpConfigurer<CallerConfigurer, HttpSecurity> {
  /** Spring's own log-out, which {@code request.logout()} then is, must end our session too. */
  @Override
  public void init(HttpSecurity http) {
    @SuppressWarnings("unchecked")
    LogoutConfigurer<HttpSecurity> logout = http.getConfigurer(LogoutConfigurer.class);
    if (logout != null) {
      logout.addLogoutHandler((request, response, authentication) -> signOut(request));
    }
  }

  @Override
  public void configure(HttpSecurity http) {
    String rolePrefix =
        http.getSharedObject(ApplicationContext.class)
            .getBeanProvider(GrantedAuthorityDefaults.class)
            .getIfAvailable(() -> new GrantedAuthorityDefaults("ROLE_"))
            .getRolePrefix();
    http.addFilterAfter(
        new CallerFilter(getSecurityContextHolderStrategy(), rolePrefix),
        SecurityContextHolderFilter.class);
  }

  private static void signOut(HttpServletRequest request) {
    HttpServletRequest ours = NodeFilter.passedOn(request);
    try {
      if (ours.getUserPrincipal() instanceof Identity) {
        ours.logout();
      }
    } catch (ServletException e) {
      throw new IllegalStateException("Cannot end the caller's session", e);
    }
  }

  /** The filter before it clears the context when the dispatch ends. */
  private record CallerFilter(SecurityContextHolderStrategy holder, String rolePrefix)
      implements Filter {
    @Override
    public void doFilter(ServletRequest received, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      HttpServletRequest request = (HttpServletRequest) received;
      if (request.getUserPrincipal() instanceof Identity caller) {
        SecurityContext context = holder.createEmptyContext();
        context.setAuthentication(new CallerAuthentication(caller, request, rolePrefix));
        holder.setContext(context);
      }
      chain.doFilter(request, response);
    }
  }
}
