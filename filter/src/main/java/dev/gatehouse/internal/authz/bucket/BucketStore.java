package dev.gatehouse.internal.authz.bucket;

import dev.gatehouse.Buckets;
import dev.gatehouse.Resource;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that is kept for buckets, on a node that serves them. */
public record BucketStore(BucketNames names, BucketPolicies policies) {
  /** The audit takes the description of each change of who may use a bucket. */
  public Buckets forRequest(
      @Nullable Resource resource, @Nullable Resource copySource, Consumer<String> audit) {
    return new RequestBuckets(names, policies, resource, Optional.ofNullable(copySource), audit);
  }
}
