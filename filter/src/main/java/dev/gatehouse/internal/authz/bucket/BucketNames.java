package dev.gatehouse.internal.authz.bucket;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the claims of {@code bucket_names = global}. A claim is written before its container, under
 * the name's lease, and counts only while that container exists. So a crash takes no name for good.
 */
public final class BucketNames implements ContainerOwner {
  static final Container BUCKET_NAMES = new Container(".bucket_names");

  /** Present while every container was created with a claim, or has been offered one since. */
  private static final String COMPLETE = "complete";

  private static final String CLAIMS = "claims/";

  private final boolean global;
  private final Documents documents;
  private final Accounts accounts;
  private final AccountIds ids;
  private final Leases leases;
  private final Journal journal;

  /** The account that a name leads to, by the name and the asker's account, which may be empty. */
  private final TrustedCache<TenantBucket, String> cache;

  public BucketNames(
      Config config,
      Documents documents,
      Accounts accounts,
      AccountIds ids,
      Leases leases,
      Journal journal) {
    global = areGlobal(config);
    this.documents = documents;
    this.accounts = accounts;
    this.ids = ids;
    this.leases = leases;
    this.journal = journal;
    cache = journal.newCache();
  }

  public static boolean areGlobal(Config config) {
    return config.find(Setting.BUCKET_NAMES).filter("global"::equals).isPresent();
  }

  public boolean areGlobal() {
    return global;
  }

  /** Claims the names of existing containers, before a node with global names serves. */
  public void start(Config config, StoreFormat format) {
    require(
        !config.isSet(Setting.BUCKET_NAMES) || config.delegatesAuthorization(),
        "bucket_names needs authorization = delegate");
    if (!global) {
      return;
    }
    require(
        format.isUpgraded(),
        "bucket_names = global needs store format 2; start without it. "
            + StoreFormat.HOW_TO_UPGRADE);
    if (!isComplete()) {
      allBuckets().forEach(this::claimIfFree);
      documents.write(documents.object(BUCKET_NAMES, COMPLETE), Json.object());
    }
  }

  /**
   * Returns the resource in the account whose bucket it names. The caller's own comes first, so
   * that a namesake from before names were global never draws its requests to another tenant.
   *
   * @return nothing only for an anonymous caller, if no account has the bucket
   */
  public Optional<Resource> locate(Resource named, @Nullable Caller caller) {
    String name = named.container();
    if (!global || name == null || !TenantBucket.isPossible(name)) {
      return caller == null ? Optional.empty() : Optional.of(named);
    }
    TenantBucket own = new TenantBucket(named.account(), name);
    Optional<String> account =
        caller == null
            ? LookupLimit.get(cache, own, asked -> load(asked, null))
            : cache.get(own, asked -> load(asked, caller));
    return account.map(id -> new Resource(id, name, named.object()));
  }

  private Optional<Stamped<String>> load(TenantBucket own, @Nullable Caller caller) {
    CacheFreshness.Stamp stamp =
        journal.stamp(tagOf(own.name()).in(caller == null ? "" : caller.account()));
    Optional<String> account =
        own.existsIn(documents.store()) ? Optional.of(own.account()) : holderOf(own.name());
    return account
        .or(() -> Optional.ofNullable(caller).map(known -> own.account()))
        .map(id -> new Stamped<>(id, stamp));
  }

  /** Throws a {@link Refusal} with 409 if another account holds the name. */
  boolean create(TenantBucket bucket, BooleanSupplier creation) {
    if (!global) {
      if (isComplete()) {
        documents.store().delete(documents.object(BUCKET_NAMES, COMPLETE));
      }
      return creation.getAsBoolean();
    }
    return locked(
        bucket.name(),
        () -> {
          if (!holderOf(bucket.name()).stream().allMatch(bucket.account()::equals)) {
            throw Refusal.conflict("Another account has a bucket of this name; choose another");
          }
          boolean[] created = {false};
          journal.change(
              tagOf(bucket.name()),
              () -> {
                writeClaim(bucket);
                created[0] = creation.getAsBoolean();
              });
          return created[0];
        });
  }

  void deleted(TenantBucket bucket) {
    if (global) {
      releaseIfUnused(bucket.name());
    }
  }

  private void releaseIfUnused(String name) {
    locked(
        name,
        () -> {
          // Announced in any case, since the deleted container may be a namesake without the claim.
          journal.change(
              tagOf(name),
              () -> {
                if (holderOf(name).isEmpty()) {
                  documents.store().delete(pathOf(name));
                }
              });
          return true;
        });
  }

  private void claimIfFree(TenantBucket bucket) {
    // Most names are free, and need no lease.
    if (documents.create(pathOf(bucket.name()), claimOf(bucket))) {
      return;
    }
    locked(
        bucket.name(),
        () -> {
          if (Documents.unlessDamaged(() -> holderOf(bucket.name())).isEmpty()) {
            journal.change(tagOf(bucket.name()), () -> writeClaim(bucket));
          }
          return true;
        });
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(BUCKET_NAMES, path -> checkClaim(path, findings));
    if (global || isComplete()) {
      allBuckets().forEach(bucket -> findings.reportDamage(() -> checkBucket(bucket, findings)));
    }
  }

  private void checkClaim(ObjectPath path, Findings findings) {
    if (!path.name().startsWith(CLAIMS)) {
      return;
    }
    String name = path.name().substring(CLAIMS.length());
    if (findings.deleteIfDamaged(path, () -> claimant(name)).isPresent()
        && holderOf(name).isEmpty()) {
      findings.add(
          new Findings.Finding(
              "The name " + Text.printable(name) + " is claimed for a bucket that does not exist",
              () -> releaseIfUnused(name)));
    }
  }

  private void checkBucket(TenantBucket bucket, Findings findings) {
    Optional<String> holder = holderOf(bucket.name());
    if (holder.isEmpty()) {
      findings.add(
          new Findings.Finding(
              "The bucket " + bucket + " has not claimed its name",
              () -> journal.change(tagOf(bucket.name()), () -> claimIfFree(bucket))));
    } else if (!holder.get().equals(bucket.account())) {
      findings.warn(
          "Through S3, only its own account reaches the bucket %s, since %s holds the name"
              .formatted(bucket, Text.printable(holder.get())));
    }
  }

  private Stream<TenantBucket> allBuckets() {
    Page first = Page.first(Page.MAX_LIMIT);
    return accounts
        .names(Actor.OPERATOR, first)
        .filter(Names::isAddressable)
        .flatMap(account -> ids.find(account).stream())
        .flatMap(id -> documents.containersOf(id, first).map(name -> new TenantBucket(id, name)));
  }

  private Optional<String> holderOf(String name) {
    return claimant(name).filter(id -> new TenantBucket(id, name).existsIn(documents.store()));
  }

  private Optional<String> claimant(String name) {
    return documents.read(pathOf(name), json -> Json.text(json, "account_id"));
  }

  private void writeClaim(TenantBucket bucket) {
    documents.write(pathOf(bucket.name()), claimOf(bucket));
  }

  private static JsonNode claimOf(TenantBucket bucket) {
    return Json.object().put("account_id", bucket.account());
  }

  private boolean isComplete() {
    return documents.store().head(documents.object(BUCKET_NAMES, COMPLETE)).isPresent();
  }

  private <T> T locked(String name, Supplier<T> change) {
    return leases.callReserved(
        Actor.OPERATOR, BUCKET_NAMES.name() + "-" + Secrets.sha256(name), change);
  }

  private ObjectPath pathOf(String name) {
    return documents.object(BUCKET_NAMES, CLAIMS + name);
  }

  private static CacheTag tagOf(String name) {
    return CacheTag.of("bucket-name", name);
  }
}
