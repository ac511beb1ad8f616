package dev.gatehouse;

import java.security.Principal;
import java.util.List;
import java.util.Optional;

/**
 * A caller whose credential has been verified. Its {@linkplain #getName name} is {@code
 * account:user}. Gatehouse implements this interface, and later releases may add default methods.
 */
public interface Identity extends Principal {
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

  /** Returns the caller's name within its account. */
  String user();

  /**
   * Returns the groups that ACLs are matched against: {@code account:user}, the account, any
   * others, and last, for an admin, the id of the storage account that it owns.
   */
  List<String> groups();
}
