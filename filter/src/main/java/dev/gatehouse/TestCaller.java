package dev.gatehouse;

import dev.gatehouse.internal.javaapi.StandInAccess;
import dev.gatehouse.internal.javaapi.StandInRequest;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;

/**
 * Gives a unit test a caller, with no filter, store or server:
 *
 * <pre>{@code
 * servlet.doGet(TestCaller.user("acme:alice", "editors").on(request), response);
 * }</pre>
 *
 * <p>{@link Identity#of}, {@link Access#of}, {@code getRemoteUser}, {@code getUserPrincipal} and
 * {@code isUserInRole} then answer as they do behind the filter. The account's id is {@code
 * AUTH_<account>}. No {@code routes} apply, and no credential can be minted.
 *
 * <p>It is also a filter, to take the place of {@link AuthFilter} in a mock chain such as Spring's
 * {@code MockMvc}. Only code can make one: no setting or request does, and {@code AuthFilter} does
 * not believe it.
 */
public final class TestCaller implements Filter {
  private final StandInAccess.Profile profile;

  private TestCaller(StandInAccess.Profile profile) {
    this.profile = profile;
  }

  /**
   * Returns a caller that is no admin.
   *
   * @param name {@code account:user}
   * @param groups of its own account, by their short names, such as {@code editors}
   * @throws IllegalArgumentException if a name is malformed
   */
  public static TestCaller user(String name, String... groups) {
    return new TestCaller(StandInAccess.Profile.of(name, false, List.of(groups)));
  }

  /** Like {@link #user}, for an admin of the account. */
  public static TestCaller admin(String name, String... groups) {
    return new TestCaller(StandInAccess.Profile.of(name, true, List.of(groups)));
  }

  /** Returns a caller like this one, for whom {@link Access#can} is also true of just this pair. */
  public TestCaller allowedTo(String action, String resource) {
    return new TestCaller(profile.allowedTo(action, resource));
  }

  /** Returns the caller, for code that takes an {@link Identity}. */
  public Identity identity() {
    return profile.caller();
  }

  /** Returns the request as this caller's. The given one, which may be a mock, is not changed. */
  public HttpServletRequest on(HttpServletRequest request) {
    return new StandInRequest(request, profile);
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    chain.doFilter(on((HttpServletRequest) request), response);
  }
}
