package dev.gatehouse;

import java.security.Principal;
import java.util.List;

/**
 * A caller whose credential has been verified. Its {@linkplain #getName name} is {@code
 * account:user}. Gatehouse implements this interface, and later releases may add default methods.
 */
public interface Identity extends Principal {
  /** Returns the name of the caller's account, such as {@code test}. */
  String account();

  /** Returns the caller's name within its account. */
  String user();

  /**
   * Returns the groups that ACLs are matched against: {@code account:user}, the account, any
   * others, and last, for an admin, the id of the storage account that it owns.
   */
  List<String> groups();
}
