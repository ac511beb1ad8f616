package dev.gatehouse.internal.authz.bucket;

import dev.gatehouse.Buckets;
import dev.gatehouse.Buckets.Block;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.GatehouseException.Kind;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.cors.CorsConfiguration;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.policy.aws.S3Action;
import dev.gatehouse.store.StoreException;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@link Buckets} of one request. */
record RequestBuckets(
    BucketNames names,
    BucketPolicies policies,
    @Nullable Resource resource,
    Optional<Resource> copySource,
    Consumer<String> audit)
    implements Buckets {
  private static final Logger log = LoggerFactory.getLogger(RequestBuckets.class);

  @Override
  public boolean create(Resource bucket, BooleanSupplier creation) {
    try {
      policies.removeOrphan(TenantBucket.of(bucket));
      return names.create(TenantBucket.of(bucket), creation);
    } catch (Refusal refusal) {
      throw translated(refusal, Kind.EXISTS);
    }
  }

  @Override
  public void deleted(Resource bucket) {
    try {
      policies.removeOrphan(TenantBucket.of(bucket));
      names.deleted(TenantBucket.of(bucket));
    } catch (StoreException | Refusal e) {
      // The deletion stands, and what is left holds for no other container.
      log.warn("Cannot tidy up after a deleted bucket; check --repair will: {}", e.getMessage());
    }
  }

  @Override
  public Optional<String> policy() {
    return Optional.ofNullable(rules().policy()).map(AwsPolicy::toString);
  }

  @Override
  public boolean hasPublicPolicy() {
    return Optional.ofNullable(rules().policy()).filter(AwsPolicy::isPublic).isPresent();
  }

  @Override
  public boolean setPolicy(@Nullable String json) {
    return json == null
        ? change(S3Action.DELETE_BUCKET_POLICY, policies::removePolicy)
        : change(S3Action.PUT_BUCKET_POLICY, bucket -> policies.setPolicy(bucket, json));
  }

  @Override
  public Optional<Set<Block>> publicAccessBlock() {
    return Optional.ofNullable(rules().block());
  }

  @Override
  public void setPublicAccessBlock(@Nullable Set<Block> settings) {
    change(S3Action.PUT_BUCKET_PUBLIC_ACCESS_BLOCK, bucket -> policies.setBlock(bucket, settings));
  }

  @Override
  public Optional<String> cors() {
    return Optional.ofNullable(rules().cors()).map(CorsConfiguration::json);
  }

  @Override
  public void setCors(@Nullable String json) {
    change(S3Action.PUT_BUCKET_CORS, bucket -> policies.setCors(bucket, json));
  }

  private boolean change(S3Action action, Consumer<TenantBucket> change) {
    try {
      change.accept(bucket());
    } catch (Refusal refusal) {
      if (refusal.status() == 403) {
        return false;
      }
      throw translated(refusal, Kind.NOT_ALLOWED);
    }
    audit.accept(action + " " + bucket());
    return true;
  }

  private BucketRules rules() {
    BucketRules rules = policies.read(bucket());
    if (rules.damaged()) {
      throw Documents.damaged("policy of " + bucket(), "an owner must replace or delete it");
    }
    return rules;
  }

  private TenantBucket bucket() {
    if (resource == null || resource.container() == null) {
      throw new IllegalStateException("The request names no bucket");
    }
    return TenantBucket.of(resource);
  }

  private static RuntimeException translated(Refusal refusal, Kind conflict) {
    return switch (refusal.status()) {
      case 400 -> new GatehouseException(Kind.INVALID, refusal.reason());
      case 404 -> new GatehouseException(Kind.NOT_FOUND, refusal.reason());
      case 409 -> new GatehouseException(conflict, refusal.reason());
      default -> new StoreException(StoreException.Kind.UNAVAILABLE, refusal.reason());
    };
  }
}
