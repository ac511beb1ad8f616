package dev.gatehouse.internal.authz.role;

import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.StoreFormat;
import java.util.Optional;

/**
 * Knows which accounts have an AWS policy that denies, or a damaged one. In all others, a request
 * that ownership or an ACL allows does not wait for the roles to load, nor fail because a role is
 * damaged.
 */
final class AwsDenials {
  private final AccountDocuments<Policy> policies;
  private final TrustedCache<String, AccountRules> loaded;
  private final Journal journal;
  private final StoreFormat format;
  private final TrustedCache<String, Boolean> cache;

  AwsDenials(
      AccountDocuments<Policy> policies,
      TrustedCache<String, AccountRules> loaded,
      Journal journal,
      StoreFormat format) {
    this.policies = policies;
    this.loaded = loaded;
    this.journal = journal;
    this.format = format;
    this.cache = journal.newCache();
  }

  boolean anyIn(String account) {
    Stamped<Boolean> cached = cache.peek(account);
    return cached != null ? cached.value() : cache.get(account, this::load).orElseThrow();
  }

  private Optional<Stamped<Boolean>> load(String account) {
    Stamped<AccountRules> rules = loaded.peek(account);
    if (rules != null) {
      return Optional.of(rules.map(all -> all.storedPolicies().mayHaveAwsDeny(format)));
    }
    CacheFreshness.Stamp stamp = journal.stamp(AccountDocuments.tagOf(account));
    return Optional.of(
        new Stamped<>(StoredPolicies.read(policies, account).mayHaveAwsDeny(format), stamp));
  }
}
