package dev.gatehouse.spring.internal;

import dev.gatehouse.Identity;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;

/**
 * Keeps an account's name from being a role. Spring applications ask for bare roles such as {@code
 * ADMIN}, and whoever signs up could choose that name.
 */
final class RequestWithoutAccountRole extends HttpServletRequestWrapper {
  RequestWithoutAccountRole(HttpServletRequest request) {
    super(request);
  }

  @Override
  public boolean isUserInRole(String role) {
    return super.isUserInRole(role) && !isAccountName(role);
  }

  /** An account can be named {@code **}, which is every authenticated user's role. */
  private boolean isAccountName(String role) {
    return getUserPrincipal() instanceof Identity caller
        && caller.account().equals(role)
        && !role.equals("**");
  }
}
