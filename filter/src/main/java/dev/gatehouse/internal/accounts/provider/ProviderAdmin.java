package dev.gatehouse.internal.accounts.provider;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.Json;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What admins do to identity providers. An account's admins see them. Only a reseller admin changes
 * one, since the server calls its URLs.
 */
public record ProviderAdmin(
    Providers providers,
    AccountIds ids,
    Leases leases,
    StoreFormat format,
    Iterable<ProviderListener> listeners) {
  private static final int MAX_PER_ACCOUNT = 20;
  private static final int MAX_BYTES = 128 << 10;

  /**
   * A provider as it was asked for.
   *
   * @param clientSecret null to keep that of the same client at the same issuer; empty for none
   */
  public record Draft(ProviderSettings settings, @Nullable String clientSecret) {
    @Override
    public String toString() {
      return settings.issuer();
    }
  }

  public List<String> names(Actor actor, String account) {
    AdminRights.requireAdminOf(actor, account);
    ids.require(account);
    return providers.names(account);
  }

  public Provider get(Actor actor, String account, String name) {
    AdminRights.requireAdminOf(actor, account);
    return providers.read(account, name).orElseThrow(ProviderAdmin::noSuchProvider);
  }

  /** Creates or replaces a provider, and returns whether it is new. */
  public boolean put(Actor actor, String account, String name, Draft draft, boolean mustBeNew) {
    AdminRights.requireResellerAdmin(actor);
    // Whoever chooses the keys can make tokens.
    actor.requireMayObtainCredentials();
    Names.checkNew("provider", name);
    check(account, draft.settings());
    format.requireUpgraded("Adding an identity provider");
    return leases.call(
        actor,
        account,
        () -> {
          String accountId = ids.require(account);
          List<String> names = providers.names(account);
          boolean isNew = !names.contains(name);
          if (mustBeNew && !isNew) {
            throw new Refusal(412, "The provider exists");
          }
          if (isNew && names.size() >= MAX_PER_ACCOUNT) {
            throw Refusal.conflict(
                "An account can have " + MAX_PER_ACCOUNT + " providers; delete another first");
          }
          Optional<Provider> same =
              providers
                  .readUnlessDamaged(account, name)
                  .filter(old -> old.issuer().equals(draft.settings().issuer()));
          if (!isNew && same.isEmpty()) {
            listeners.forEach(listener -> listener.beforeProviderEnds(account, name));
          } else if (draft.settings().signIn() == null
              && same.map(old -> old.settings().signIn()).isPresent()) {
            listeners.forEach(listener -> listener.beforeSignInEnds(account, name));
          }
          providers.write(
              new Provider(
                  account,
                  accountId,
                  name,
                  same.map(Provider::uuid).orElseGet(UUID::randomUUID),
                  draft.settings(),
                  encryptedSecret(account, name, draft, same)));
          return isNew;
        });
  }

  public void delete(Actor actor, String account, String name) {
    AdminRights.requireResellerAdmin(actor);
    leases.run(
        actor,
        account,
        () -> {
          listeners.forEach(listener -> listener.beforeProviderEnds(account, name));
          if (!providers.delete(account, name)) {
            throw noSuchProvider();
          }
        });
  }

  private static void check(String account, ProviderSettings settings) {
    if (Json.bytes(settings.toJson()).length > MAX_BYTES) {
      throw Refusal.badRequest("A provider's settings cannot be over 128 KB");
    }
    SignInSettings signIn = settings.signIn();
    if (signIn != null) {
      signIn.groups().values().forEach(group -> new AccountGroup(account, group).checkNew());
    }
  }

  /** A secret is never kept for another issuer, to which it would then be sent. */
  private @Nullable String encryptedSecret(
      String account, String name, Draft draft, Optional<Provider> sameIssuer) {
    String given = draft.clientSecret();
    if (given != null) {
      return given.isEmpty() ? null : providers.encrypt(account, name, given);
    }
    return sameIssuer
        .filter(old -> Objects.equals(old.settings().clientId(), draft.settings().clientId()))
        .map(Provider::encryptedSecret)
        .orElse(null);
  }

  private static Refusal noSuchProvider() {
    return Refusal.notFound("No such provider");
  }
}
