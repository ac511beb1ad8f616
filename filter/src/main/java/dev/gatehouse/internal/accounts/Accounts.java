package dev.gatehouse.internal.accounts;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Cluster;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.StoreException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Creates, finds and deletes accounts.
 *
 * <p>An account is several objects. While they are written or removed, a marker keeps the account
 * out of listings and remembers its id, so that the next request for that name can clear the
 * remains.
 */
public final class Accounts implements ContainerOwner {
  /** An account's id and endpoints. */
  public record Account(String id, Services services) {}

  /** Stands in for {@code default_swift_cluster} where there is no request to take a URL from. */
  public static final String DEFAULT_APPLICATION_URL = "http://127.0.0.1:8080";

  static final String SERVICES = ".services";

  private final Config config;
  private final Documents documents;

  private final AccountIds ids;
  private final UuidIndex index;
  private final StorageAccounts storage;
  private final Iterable<UserListener> listeners;
  private final Leases leases;
  private final Journal journal;
  private final TrustedCache<String, Services> servicesCache;

  public Accounts(
      Config config,
      Documents documents,
      AccountIds ids,
      UuidIndex index,
      StorageAccounts storage,
      Iterable<UserListener> listeners,
      Leases leases,
      Journal journal) {
    this.config = config;
    this.documents = documents;

    this.ids = ids;
    this.index = index;
    this.storage = storage;
    this.listeners = listeners;
    this.leases = leases;
    this.journal = journal;
    this.servicesCache = journal.newCache();
  }

  @Override
  public void prepare() {
    documents.prepare(AccountIds.NAMES_BY_ID);
  }

  /** Lists the accounts' names, lazily. */
  public Stream<String> names(Actor actor, Page first) {
    AdminRights.requireResellerAdmin(actor);
    Set<String> pending =
        documents
            .objects(documents.container(AccountIds.PENDING))
            .map(ObjectInfo::name)
            .collect(Collectors.toSet());
    return documents
        .containers(first)
        .filter(
            name ->
                !name.startsWith(".") && (!pending.contains(name) || ids.find(name).isPresent()));
  }

  public Account get(Actor actor, String name, String applicationUrl) {
    AdminRights.requireAdminOf(actor, name);
    return new Account(ids.require(name), readServices(name).at(cluster(applicationUrl)));
  }

  /**
   * Returns the endpoints for a user who has logged in, from memory if possible.
   *
   * @param applicationUrl stands in for {@code default_swift_cluster} when that is not set
   */
  public Services servicesOf(String account, String applicationUrl) {
    if (account.equals(UserName.SUPER_ADMIN.account())) {
      return Services.initial(cluster(applicationUrl), documents.authAccount());
    }
    return servicesCache
        .get(
            account,
            name -> {
              CacheFreshness.Stamp stamp = journal.stamp(tagOf(name));
              return findServices(name).map(services -> new Stamped<>(services, stamp));
            })
        .orElseThrow(() -> Refusal.unauthorized("The account has been deleted"))
        .at(cluster(applicationUrl));
  }

  /**
   * Creates the account unless it exists, and returns whether it did.
   *
   * @param suffix of the account's id, or null for a random one
   */
  public boolean create(Actor actor, String name, @Nullable String suffix, String applicationUrl) {
    return create(
        actor,
        name,
        suffix,
        applicationUrl,
        id -> {
          storage.clearIfEmpty(id);
          storage.create(id);
        });
  }

  /**
   * Like {@link #create}, for a tenant that may have been {@linkplain #release released} from
   * another name.
   */
  public void createOrRename(Actor actor, String name, UUID tenant) {
    create(actor, name, tenant.toString(), DEFAULT_APPLICATION_URL, storage::create);
  }

  private boolean create(
      Actor actor,
      String name,
      @Nullable String suffix,
      String applicationUrl,
      Consumer<String> createStorage) {
    AdminRights.requireResellerAdmin(actor);
    String prefix = config.resellerPrefix();
    Names.checkUnlessStored(
        () -> Names.checkNewAccount(name, prefix), () -> ids.find(name).isPresent());
    if (suffix != null) {
      Names.checkUnlessStored(
          () -> Names.checkSuffix(suffix, prefix),
          () -> ids.find(name).filter((prefix + suffix)::equals).isPresent());
    }
    String id = prefix + requireNonNullElse(suffix, UUID.randomUUID().toString());
    if (id.equals(name)) {
      // Swift would take each of its users for an owner. An imported account has always been so.
      throw Refusal.conflict("Without a reseller_prefix, an account's id cannot equal its name");
    }
    return establish(
        actor, name, id, initialServices(id, applicationUrl), () -> createStorage.accept(id));
  }

  /** Like {@link #create}, for a storage account that another auth system has been guarding. */
  public void adopt(String name, String id, Services services) {
    establish(Actor.OPERATOR, name, id, services, () -> {});
  }

  private boolean establish(
      Actor actor, String name, String id, Services services, Runnable createStorage) {
    return leases.call(
        actor,
        name,
        () -> {
          if (ids.find(name).isPresent()) {
            ids.unmark(name);
            return false;
          }
          if (!clearRemains(name) && !hasUsers(name)) {
            // Swauth deletes an account without what it does not know of.
            listeners.forEach(listener -> listener.clearAccount(name));
          }
          if (config.resellerPrefix().isEmpty()) {
            checkNameAndIdDiffer(name, id);
          }
          ids.markPending(name, id);
          if (!ids.claim(id, name)) {
            ids.unmark(name);
            throw Refusal.conflict("Another account has the id " + id);
          }
          createOrGiveUp(name, createStorage);
          documents.store().putContainer(ids.containerOf(name), Map.of());
          writeServices(name, services);
          journal.change(tagOf(name), () -> ids.publish(name, id));
          ids.unmark(name);
          return true;
        });
  }

  /** Nobody repeats a request that was refused for good, so it must not keep its id claimed. */
  private void createOrGiveUp(String name, Runnable createStorage) {
    try {
      createStorage.run();
    } catch (StoreException e) {
      if (e.kind() == StoreException.Kind.REJECTED) {
        clearRemains(name);
      }
      throw e;
    }
  }

  /** Deletes an account that has neither users nor data. */
  public void delete(Actor actor, String name) {
    AdminRights.requireResellerAdmin(actor);
    leases.run(
        actor,
        name,
        () -> {
          Optional<String> id = ids.find(name);
          if (id.isPresent()) {
            if (hasUsers(name)) {
              throw Refusal.conflict("The account still has users; delete them first");
            }
            if (storage.delete(id.get()) == Removal.NOT_EMPTY) {
              throw Refusal.conflict(
                  "The storage account " + id.get() + " still has containers; delete them first");
            }
            withdraw(name, id.get());

            index.remove(index.ofAccount(id.get()), Entity.ofAccount(name));
          }
          if (!clearRemains(name)) {
            throw AccountIds.noSuchAccount();
          }
        });
  }

  /** Frees the name if it has this id. The storage account stays, for another name. */
  public void release(String name, String id, BooleanSupplier isInUse) {
    leases.run(
        Actor.OPERATOR,
        name,
        () -> {
          Optional<String> current = ids.find(name);
          if (current.equals(Optional.of(id))) {
            if (hasUsers(name) || isInUse.getAsBoolean()) {
              throw Refusal.conflict("It still has other users, roles or policies");
            }
            withdraw(name, id);
          }
          if (current.stream().allMatch(id::equals)) {
            clearRemains(name);
          }
        });
  }

  private void withdraw(String name, String id) {
    ids.markPending(name, id);
    journal.change(tagOf(name), () -> ids.withdraw(name));
  }

  boolean hasUsers(String name) {
    return documents
        .objects(ids.containerOf(name), Page.first(100))
        .anyMatch(object -> !object.name().startsWith("."));
  }

  /** Merges endpoints into the account's, and returns the result. */
  public Services mergeServices(
      Actor actor, String name, ObjectNode changes, String applicationUrl) {
    AdminRights.requireResellerAdmin(actor);
    return leases.call(
        actor,
        name,
        () -> {
          ids.require(name);
          Services merged =
              Documents.unlessDamaged(() -> Optional.of(readServices(name)))
                  .orElse(Services.NONE)
                  .merge(changes);
          journal.change(tagOf(name), () -> writeServices(name, merged));
          return merged.at(cluster(applicationUrl));
        });
  }

  /**
   * With no prefix to tell them apart, an account named like another's id would be in its owners'
   * group.
   */
  private void checkNameAndIdDiffer(String name, String id) {
    if (ids.claimant(name).isPresent() || ids.find(id).isPresent()) {
      throw Refusal.conflict("Without a reseller_prefix, no account name may equal another's id");
    }
  }

  /** Removes the remains of a missing account, and returns whether it had a marker. */
  boolean clearRemains(String name) {
    Optional<String> id = ids.pendingId(name);
    if (id.isPresent()) {
      listeners.forEach(listener -> listener.clearAccount(name));
      deleteContainer(name);
      ids.release(id.get(), name);
      ids.unmark(name);
    }
    return id.isPresent();
  }

  /** Removes the container of an account that has no users. */
  void deleteContainer(String account) {
    documents.store().delete(servicesPath(account));
    documents.store().delete(ids.containerOf(account).object(AccountStatuses.OBJECT));
    documents.store().deleteContainer(ids.containerOf(account));
  }

  ObjectPath servicesPath(String account) {
    return ids.containerOf(account).object(SERVICES);
  }

  private Services readServices(String name) {
    return findServices(name).orElseThrow(AccountIds::noSuchAccount);
  }

  /** Returns nothing if the account has been deleted since the caller saw it or its user. */
  private Optional<Services> findServices(String name) {
    ObjectPath path = servicesPath(name);
    Optional<Services> services = documents.readWithMetadata(path, Services::parse);
    if (services.isEmpty() && ids.find(name).isPresent()) {
      throw Documents.damaged(path, "it is missing");
    }
    return services;
  }

  void writeServices(String name, Services services) {
    documents.write(servicesPath(name), services.toJson(), services.metadata());
  }

  public Services initialServices(String id, String applicationUrl) {
    Services services = Services.initial(cluster(applicationUrl), id);
    return config.isSet(Setting.DEFAULT_SWIFT_CLUSTER) ? services : services.asGuessFor(id);
  }

  public Cluster cluster(String applicationUrl) {
    return config
        .cluster()
        .orElseGet(() -> new Cluster(Services.LOCAL, applicationUrl + "/v1", null));
  }

  public static CacheTag tagOf(String account) {
    return CacheTag.of("account", account).in(account);
  }
}
