package dev.gatehouse.internal.authz.role;

import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.persistence.StoreFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An account's policies, and the names of those that cannot be read. */
record StoredPolicies(List<Policy> readable, Set<String> damaged) {
  static final StoredPolicies NONE = new StoredPolicies(List.of(), Set.of());

  static StoredPolicies read(AccountDocuments<Policy> policies, String account) {
    if (!Names.isAddressable(account)) {
      return NONE;
    }
    Set<String> damaged = ConcurrentHashMap.newKeySet();
    List<Policy> readable =
        policies.readEach(
            account, name -> policies.readUnlessDamaged(account, name, () -> damaged.add(name)));
    return new StoredPolicies(readable, Set.copyOf(damaged));
  }

  /** A damaged policy may have had one, unless the store is at format 1, which takes none. */
  boolean mayHaveAwsDeny(StoreFormat format) {
    return readable.stream().anyMatch(Policy::hasAwsDeny)
        || (!damaged.isEmpty() && format.isUpgraded());
  }
}
