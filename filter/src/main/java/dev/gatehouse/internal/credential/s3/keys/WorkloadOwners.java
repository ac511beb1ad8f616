package dev.gatehouse.internal.credential.s3.keys;

import dev.gatehouse.internal.accounts.KeyOwner;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Workload;
import java.util.Optional;
import java.util.UUID;

/** Finds who holds a temporary key that has a provider behind it, and no user. */
public record WorkloadOwners(Providers providers, Users users) {
  /**
   * Returns nothing if the provider is gone, or would not vouch as it did. Whether the role still
   * trusts it is asked with each request.
   */
  Optional<Stamped<KeyOwner>> find(
      TemporaryKey key, TemporaryKey.RoleSession session, Workload workload) {
    return providers
        .findStamped(workload.account(), UUID.fromString(key.parentId()))
        .filter(provider -> provider.value().settings().honours(key.binding()))
        .map(provider -> of(provider.value(), session).and(provider.stamp()));
  }

  Stamped<KeyOwner> of(Provider provider, TemporaryKey.RoleSession session) {
    return users.ownerWithoutUser(Caller.ofWorkload(session.assumed(), provider.accountId()));
  }
}
