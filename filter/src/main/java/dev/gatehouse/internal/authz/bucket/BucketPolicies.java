package dev.gatehouse.internal.authz.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.gatehouse.Buckets.Block;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.cors.CorsConfiguration;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.policy.aws.AwsPrincipal;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectPath;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Stores each bucket's {@link BucketRules} at {@code <account id>/<bucket>}, with the identity of
 * the container. They hold for no other, so what a crash or a race leaves behind does no harm.
 */
public final class BucketPolicies implements ContainerOwner {
  static final Container BUCKET_POLICIES = new Container(".bucket_policies");

  /** An account's buckets that have rules, so that no other name costs a read. */
  private record Index(Set<String> buckets) implements Caches.Weighted {
    @Override
    public int weight() {
      return buckets.size() / 4;
    }
  }

  private record Stored(String identity, BucketRules rules) {}

  private final Documents documents;
  private final Principals principals;
  private final Leases leases;
  private final Journal journal;
  private final StoreFormat format;
  private final TrustedCache<String, Index> indexes;
  private final TrustedCache<TenantBucket, BucketRules> cache;

  public BucketPolicies(
      Documents documents,
      Principals principals,
      Leases leases,
      Journal journal,
      StoreFormat format) {
    this.documents = documents;
    this.principals = principals;
    this.leases = leases;
    this.journal = journal;
    this.format = format;
    indexes = journal.newCache();
    cache = journal.newCache();
  }

  /** Returns the rules of the resource's bucket, from memory if possible. */
  public BucketRules rulesOf(Resource resource, @Nullable Caller caller) {
    String name = resource.container();
    if (name == null) {
      return BucketRules.NONE;
    }
    Stamped<Index> cached = indexes.peek(resource.account());
    Index index =
        cached != null
            ? cached.value()
            : indexes.get(resource.account(), id -> loadIndex(id, caller)).orElseThrow();
    return index.buckets().contains(name)
        ? cache.get(TenantBucket.of(resource), bucket -> load(bucket, caller)).orElseThrow()
        : BucketRules.NONE;
  }

  private Optional<Stamped<Index>> loadIndex(String account, @Nullable Caller caller) {
    CacheFreshness.Stamp stamp = stamp(account, caller);
    Set<String> buckets =
        TenantBucket.isPossible(account)
            ? documents
                .namesUnder(documents.object(BUCKET_POLICIES, account, ""))
                .collect(toUnmodifiableSet())
            : Set.of();
    return Optional.of(new Stamped<>(new Index(buckets), stamp));
  }

  private Optional<Stamped<BucketRules>> load(TenantBucket bucket, @Nullable Caller caller) {
    CacheFreshness.Stamp stamp = stamp(bucket.account(), caller);
    return Optional.of(new Stamped<>(read(bucket), stamp));
  }

  /** An entry counts against whoever asked, since anyone can make up the ids of accounts. */
  private CacheFreshness.Stamp stamp(String account, @Nullable Caller caller) {
    return journal.stamp(tagOf(account).in(caller == null ? "" : caller.account()));
  }

  /** Reads the store, so that an owner sees at once what it has set on another node. */
  BucketRules read(TenantBucket bucket) {
    return read(bucket, bucket.identitiesIn(documents.store()));
  }

  private BucketRules read(TenantBucket bucket, List<String> identities) {
    if (identities.isEmpty()) {
      return BucketRules.NONE;
    }
    return Documents.unlessDamaged(
            () ->
                Optional.of(
                    stored(bucket)
                        .filter(stored -> identities.contains(stored.identity()))
                        .map(Stored::rules)
                        .orElse(BucketRules.NONE)))
        .orElse(BucketRules.DAMAGED);
  }

  private Optional<Stored> stored(TenantBucket bucket) {
    return documents.read(
        pathOf(bucket),
        json -> new Stored(Json.text(json, "container"), BucketRules.parse(json, bucket.name())));
  }

  /** Throws a {@link Refusal}, with 403 if the public access block forbids the policy. */
  void setPolicy(TenantBucket bucket, String json) {
    format.requireUpgraded("A bucket policy");
    AwsPolicy policy;
    Map<AwsPrincipal, String> identities;
    try {
      policy = AwsPolicy.parseForBucket(Json.parseBody(json.getBytes(UTF_8)), bucket.name());
      identities = principals.bind(policy);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The policy is refused: " + e.getMessage());
    }
    edit(
        bucket,
        rules -> {
          if (rules.has(Block.BLOCK_PUBLIC_POLICY) && policy.isPublic()) {
            throw Refusal.forbidden("The public access block forbids a public policy");
          }
          return rules.withPolicy(policy, identities);
        });
  }

  void removePolicy(TenantBucket bucket) {
    edit(bucket, rules -> rules.withPolicy(null, Map.of()));
  }

  void setBlock(TenantBucket bucket, @Nullable Set<Block> block) {
    if (block != null) {
      format.requireUpgraded("A public access block");
    }
    edit(bucket, rules -> undamaged(rules).withBlock(block));
  }

  /** Needs no upgrade: a node that ignores the rules lets no page read anything. */
  void setCors(TenantBucket bucket, @Nullable String json) {
    CorsConfiguration cors;
    try {
      cors = json == null ? null : CorsConfiguration.parse(Json.parseBody(json.getBytes(UTF_8)));
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The CORS configuration is refused: " + e.getMessage());
    }
    edit(bucket, rules -> undamaged(rules).withCors(cors));
  }

  /** Otherwise the loss of a deny would pass unseen. */
  private static BucketRules undamaged(BucketRules rules) {
    if (rules.damaged()) {
      throw Refusal.conflict("The bucket's policy is damaged; replace or delete it first");
    }
    return rules;
  }

  private void edit(TenantBucket bucket, UnaryOperator<BucketRules> change) {
    locked(
        bucket,
        () -> {
          List<String> identities = bucket.identitiesIn(documents.store());
          if (identities.isEmpty()) {
            throw Refusal.notFound("There is no such bucket");
          }
          BucketRules rules = change.apply(read(bucket, identities));
          if (rules.equals(BucketRules.NONE)) {
            journal.delete(tagOf(bucket.account()), pathOf(bucket));
          } else {
            journal.change(
                tagOf(bucket.account()),
                () ->
                    documents.write(
                        pathOf(bucket), rules.toJson().put("container", identities.get(0))));
          }
        });
  }

  /** Removes the rules of an earlier bucket of this name, which a cache may still hold. */
  void removeOrphan(TenantBucket bucket) {
    if (documents.store().head(pathOf(bucket)).isPresent()) {
      locked(
          bucket,
          () -> {
            if (read(bucket).equals(BucketRules.NONE)) {
              journal.delete(tagOf(bucket.account()), pathOf(bucket));
            }
          });
    }
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(BUCKET_POLICIES, path -> check(path, findings));
  }

  private void check(ObjectPath path, Findings findings) {
    String[] names = path.name().split("/", 2);
    if (names.length < 2) {
      findings.delete(path, Text.printable(path.toString()) + " is no bucket's policy");
      return;
    }
    TenantBucket bucket = new TenantBucket(names[0], names[1]);
    BucketRules rules = read(bucket);
    if (rules.damaged()) {
      findings.unrepairable(
          "The policy of the bucket " + bucket + " is damaged; an owner must replace or delete it");
    } else if (rules.equals(BucketRules.NONE)) {
      findings.add(
          new Findings.Finding(
              "A policy is left of a deleted bucket " + bucket, () -> removeOrphan(bucket)));
    }
    if (rules.opensToAnyone()) {
      findings.warn("The policy of the bucket " + bucket + " is public");
    }
    rules
        .identities()
        .forEach(
            (named, identity) -> {
              if (!principals.identityOf(named).equals(Optional.of(identity))) {
                findings.warn(
                    "The policy of the bucket %s names %s, which has been deleted since"
                        .formatted(bucket, Text.printable(named.toString())));
              }
            });
  }

  private void locked(TenantBucket bucket, Runnable change) {
    leases.callReserved(
        Actor.OPERATOR,
        BUCKET_POLICIES.name() + "-" + Secrets.sha256(pathOf(bucket).name()),
        () -> {
          change.run();
          return true;
        });
  }

  private ObjectPath pathOf(TenantBucket bucket) {
    return documents.object(BUCKET_POLICIES, bucket.account(), bucket.name());
  }

  private static CacheTag tagOf(String account) {
    return CacheTag.of("bucket-policies", account);
  }
}
