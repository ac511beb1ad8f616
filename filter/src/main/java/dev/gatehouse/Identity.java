package dev.gatehouse;

import jakarta.servlet.ServletRequest;
import java.security.Principal;
import java.util.List;
import java.util.Optional;

/**
 * A caller whose credential has been verified. Its {@linkplain #getName name} is {@code
 * account:user}. Gatehouse implements this interface, and later releases may add default methods.
 */
public interface Identity extends Principal {
  /**
   * Returns the caller of a request that needs one. On a path that is open to anyone, ask {@link
   * Access#identity} instead.
   *
   * @throws IllegalStateException if the request is anonymous, or the filter has not seen it
   */
  static Identity of(ServletRequest request) {
    return Access.of(request)
        .identity()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "This request is anonymous. Guard its path in routes, or ask"
                        + " Access.of(request).identity()"));
  }

  /** Returns the name of the caller's account, such as {@code test}. */
  String account();

  /**
   * Returns the id of the caller's account, such as {@code AUTH_8980f74b…}. Key a tenant's data by
   * it: a later account of the same name gets another id, unless an admin gives it the old one. It
   * is empty only if {@code swauth_remote} vouches for the caller, since that tells no id.
   */
  default Optional<String> accountId() {
    return Optional.empty();
  }

  /**
   * Returns the caller's name within its account. A workload that has taken on a role with a
   * provider's token is no user: it has {@code .role/} and the role's name, and no groups.
   */
  String user();

  /**
   * Returns the groups that ACLs are matched against: {@code account:user}, the account, any
   * others, and last, for an admin, the id of the storage account that it owns.
   */
  List<String> groups();
}
