package dev.gatehouse.internal.javaapi;

import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/**
 * A test's request, as it would look behind the filter. It sets nothing, as a mock would forget.
 */
public final class StandInRequest extends HttpServletRequestWrapper {
  private final StandInAccess access;
  private @Nullable Caller caller;

  public StandInRequest(HttpServletRequest request, StandInAccess.Profile profile) {
    super(request);
    this.access = new StandInAccess(request, profile);
    this.caller = profile.caller();
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    return Attributes.ACCESS.equals(name) ? access : super.getAttribute(name);
  }

  @Override
  public @Nullable Principal getUserPrincipal() {
    return caller;
  }

  @Override
  public @Nullable String getRemoteUser() {
    return caller == null ? null : caller.getName();
  }

  @Override
  public @Nullable String getAuthType() {
    return caller == null ? null : "GATEHOUSE";
  }

  @Override
  public boolean isUserInRole(String role) {
    return caller != null && ("**".equals(role) || (!"*".equals(role) && caller.hasRole(role)));
  }

  @Override
  public boolean authenticate(HttpServletResponse response) {
    if (caller == null) {
      response.setStatus(HttpServletResponse.SC_UNAUTHORIZED);
    }
    return caller != null;
  }

  @Override
  public void logout() {
    caller = null;
  }
}
