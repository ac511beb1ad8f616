package dev.gatehouse.spring.internal.security;

import dev.gatehouse.Identity;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.Transient;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** The caller of one request. In an HTTP session it would outlive its credential. */
@Transient
final class CallerAuthentication extends AbstractAuthenticationToken {
  private final Identity caller;

  CallerAuthentication(Identity caller, HttpServletRequest request, String rolePrefix) {
    super(rolesOf(caller, request, rolePrefix));
    this.caller = caller;
    setAuthenticated(true);
  }

  /**
   * Spring needs a list of what {@code isUserInRole} would say yes to, which leaves out the
   * account's name. Each has the prefix, so that no group passes for another kind of authority.
   */
  private static List<GrantedAuthority> rolesOf(
      Identity caller, HttpServletRequest request, String prefix) {
    String own = caller.account() + "/";
    Stream<String> inOwnAccount =
        caller.groups().stream()
            .filter(group -> group.startsWith(own))
            .map(group -> "*/" + group.substring(own.length()));
    return Stream.of(caller.groups().stream(), inOwnAccount, Stream.of(".admin"))
        .flatMap(roles -> roles)
        .filter(request::isUserInRole)
        .<GrantedAuthority>map(role -> new SimpleGrantedAuthority(prefix + role))
        .toList();
  }

  @Override
  public Identity getPrincipal() {
    return caller;
  }

  @Override
  public String getCredentials() {
    return "";
  }
}
