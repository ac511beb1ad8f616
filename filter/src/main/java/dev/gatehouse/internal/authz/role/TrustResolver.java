package dev.gatehouse.internal.authz.role;

import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Binds the trusts of a role to the providers that have those names now. */
record TrustResolver(Providers providers) {
  private static final int MAX_PER_ROLE = 100;

  /** A trust that the role had keeps its id, and so its keys. The account's lease is held. */
  List<Trust> resolve(Actor actor, String account, List<Trust.Terms> wanted, List<Trust> before) {
    if (wanted.size() > MAX_PER_ROLE) {
      throw Refusal.badRequest("A role can have " + MAX_PER_ROLE + " trusts");
    }
    Map<String, Provider> named = new HashMap<>();
    return wanted.stream()
        .distinct()
        .map(
            terms -> {
              Provider provider =
                  named.computeIfAbsent(terms.provider(), name -> require(account, name));
              return before.stream()
                  .filter(old -> old.terms().equals(terms) && old.isIn(provider))
                  .findAny()
                  .orElseGet(() -> create(actor, provider, terms));
            })
        .toList();
  }

  boolean isVoid(String account, Trust trust) {
    return read(account, trust.terms().provider()).filter(trust::isIn).isEmpty();
  }

  private static Trust create(Actor actor, Provider provider, Trust.Terms terms) {
    // It could name the actor's own workload, which would outlast the actor's credential.
    actor.requireMayObtainCredentials();
    return new Trust(UUID.randomUUID(), provider.uuid(), terms);
  }

  private Provider require(String account, String name) {
    return read(account, name)
        .orElseThrow(
            () -> Refusal.badRequest("The account has no provider " + Text.printable(name)));
  }

  private Optional<Provider> read(String account, String name) {
    return Names.isAddressable(name) ? providers.read(account, name) : Optional.empty();
  }
}
