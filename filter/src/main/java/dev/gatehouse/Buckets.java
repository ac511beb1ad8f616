package dev.gatehouse;

import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What Gatehouse keeps for S3 buckets, which are the containers in its store. {@link
 * Access#authorize} applies it. Nothing here authorizes: the servlet does so first, and shows or
 * changes a policy or a public access block only for an {@link Decision.Allowed#owner owner}. Those
 * are of the bucket that the request names.
 *
 * <p>Any method may throw {@link dev.gatehouse.store.StoreException}. Gatehouse implements this
 * interface, and later releases may add default methods.
 */
public interface Buckets {
  /** The settings of S3's public access block. */
  enum Block {
    /** {@link Access#cleanAcl} refuses a read ACL with a referrer rule. */
    BLOCK_PUBLIC_ACLS,
    /** Referrer rules and the {@code guest} setting allow nothing. */
    IGNORE_PUBLIC_ACLS,
    /** {@link #setPolicy} refuses a public policy. */
    BLOCK_PUBLIC_POLICY,
    /** A public policy allows nothing outside the bucket's account. */
    RESTRICT_PUBLIC_BUCKETS
  }

  /** Returns what an S3 request copies from, which may be in another account. */
  Optional<Resource> copySource();

  /**
   * Runs {@code creation}, which puts a new container into the store, and returns its result.
   *
   * @throws GatehouseException {@code EXISTS} if names are global and another account has this one
   */
  boolean create(Resource bucket, BooleanSupplier creation);

  /** Removes the policy, and frees the name, of a container that has been deleted. */
  void deleted(Resource bucket);

  /** Returns the bucket's policy, as JSON. */
  Optional<String> policy();

  /** Returns whether the bucket has a policy that allows anything to everyone. */
  boolean hasPublicPolicy();

  /**
   * Replaces the bucket's policy, or with null removes it.
   *
   * @return false, having changed nothing, if the public access block forbids this policy
   * @throws GatehouseException {@code INVALID} with the place of the error, {@code NOT_FOUND} for
   *     the bucket, or {@code NOT_ALLOWED} until the store has been upgraded
   */
  boolean setPolicy(@Nullable String json);

  /** Returns the settings that are on, if the bucket has a public access block. */
  Optional<Set<Block>> publicAccessBlock();

  /**
   * Replaces the bucket's public access block, or with null removes it.
   *
   * @throws GatehouseException as {@link #setPolicy} does
   */
  void setPublicAccessBlock(@Nullable Set<Block> settings);

  /** Returns the bucket's CORS rules, in the JSON of {@code aws s3api get-bucket-cors}. */
  Optional<String> cors();

  /**
   * Replaces the bucket's CORS rules, or with null removes them. The filter applies them.
   *
   * @throws GatehouseException {@code INVALID} with the rule's number, or {@code NOT_FOUND}
   */
  void setCors(@Nullable String json);
}
