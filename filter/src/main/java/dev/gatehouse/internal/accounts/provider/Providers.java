package dev.gatehouse.internal.accounts.provider;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.store.ObjectPath;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Stores identity providers, one object each, named {@code <account>/<name>}, and finds them. */
public final class Providers implements UserListener, ContainerOwner {
  private static final Container PROVIDERS = new Container(".providers");

  /** The providers of one account, of which there is at least one. */
  private record Listed(List<Provider> all) implements Caches.Weighted {
    @Override
    public int weight() {
      return Caches.weightOfBytes(
          all.stream().mapToLong(provider -> 2L * Json.bytes(provider.toJson()).length).sum());
    }
  }

  private final Documents documents;
  private final KeyRing ring;
  private final AccountIds ids;
  private final Journal journal;
  private final TrustedCache<String, Listed> cache;
  private final TrustedCache<String, Listed> byNameOrId;

  public Providers(Documents documents, KeyRing ring, AccountIds ids, Journal journal) {
    this.documents = documents;
    this.ring = ring;
    this.ids = ids;
    this.journal = journal;
    this.cache = journal.newCache();
    this.byNameOrId = journal.newCache();
  }

  /** Returns an account's providers, from memory if possible. Anybody may have named it. */
  public List<Provider> of(String account) {
    return Names.isAddressable(account)
        ? LookupLimit.get(cache, account, this::load).map(Listed::all).orElse(List.of())
        : List.of();
  }

  /** Like {@link #of}, for an ARN, which may have the account's id in place of its name. */
  public List<Provider> ofNameOrId(String account) {
    return Names.isAddressable(account)
        ? LookupLimit.get(byNameOrId, account, text -> load(text).or(() -> loadById(text)))
            .map(Listed::all)
            .orElse(List.of())
        : List.of();
  }

  private Optional<Stamped<Listed>> loadById(String id) {
    return ids.claimant(id)
        .filter(Names::isAddressable)
        .flatMap(this::load)
        .filter(listed -> listed.value().all().get(0).accountId().equals(id));
  }

  /** Like {@link #of}, for one provider. */
  public Optional<Provider> find(String account, String name) {
    return of(account).stream().filter(provider -> provider.name().equals(name)).findAny();
  }

  /** Finds a provider by its identity, for a cache entry that must end when it changes. */
  public Optional<Stamped<Provider>> findStamped(String account, UUID uuid) {
    return cache
        .getStamped(account, this::load)
        .flatMap(
            listed ->
                listed.value().all().stream()
                    .filter(provider -> provider.uuid().equals(uuid))
                    .findAny()
                    .map(provider -> new Stamped<>(provider, listed.stamp())));
  }

  private Optional<Stamped<Listed>> load(String account) {
    CacheFreshness.Stamp stamp = journal.stamp(tagOf(account));
    List<Provider> all =
        names(account).stream().flatMap(name -> readUnlessDamaged(account, name).stream()).toList();
    return all.isEmpty() ? Optional.empty() : Optional.of(new Stamped<>(new Listed(all), stamp));
  }

  /** Asks the store, as a change under the account's lease must. */
  public Optional<Provider> read(String account, String name) {
    return documents.read(pathOf(account, name), json -> Provider.parse(account, name, json));
  }

  Optional<Provider> readUnlessDamaged(String account, String name) {
    return Documents.unlessDamaged(() -> read(account, name));
  }

  /** Returns nothing for a public client. */
  public Optional<String> clientSecret(Provider provider) {
    ObjectPath path = pathOf(provider.account(), provider.name());
    try {
      return Optional.ofNullable(provider.encryptedSecret()).map(text -> ring.decrypt(text, path));
    } catch (IllegalArgumentException e) {
      throw Documents.damaged(path, String.valueOf(e.getMessage()));
    }
  }

  String encrypt(String account, String name, String secret) {
    return ring.encrypt(secret, pathOf(account, name));
  }

  List<String> names(String account) {
    return documents
        .namesUnder(documents.object(PROVIDERS, Names.addressable("account", account), ""))
        .filter(Names::isAddressable)
        .toList();
  }

  void write(Provider provider) {
    ObjectPath path = pathOf(provider.account(), provider.name());
    journal.change(tagOf(provider.account()), () -> documents.write(path, provider.toJson()));
  }

  /** Returns whether it was there. */
  boolean delete(String account, String name) {
    return journal.delete(tagOf(account), pathOf(account, name));
  }

  @Override
  public void clearAccount(String account) {
    names(account).forEach(name -> delete(account, name));
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(
        PROVIDERS,
        object -> {
          List<String> parts = List.of(object.name().split("/", 2));
          if (parts.size() == 2 && parts.stream().allMatch(Names::isAddressable)) {
            findings.inAccount(parts.get(0), () -> orphaned(parts.get(0), parts.get(1)));
          } else {
            findings.delete(object, "The provider " + object.name() + " belongs to no account");
          }
        });
  }

  /** An account that has lost only its id can be repaired, and keeps its providers. */
  private Optional<Findings.Finding> orphaned(String account, String name) {
    return read(account, name)
        .filter(
            provider ->
                ids.find(account)
                    .map(id -> !id.equals(provider.accountId()))
                    .orElseGet(() -> !ids.hasContainer(account)))
        .map(
            provider ->
                new Findings.Finding(
                    "The provider " + provider + " belongs to no account",
                    () -> delete(account, name)));
  }

  private static CacheTag tagOf(String account) {
    return CacheTag.of("providers", account).in(account);
  }

  private ObjectPath pathOf(String account, String name) {
    return documents.object(
        PROVIDERS, Names.addressable("account", account), Names.addressable("provider", name));
  }
}
