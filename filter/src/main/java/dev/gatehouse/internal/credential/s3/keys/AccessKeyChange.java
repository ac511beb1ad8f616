package dev.gatehouse.internal.credential.s3.keys;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.policy.aws.AwsPolicy;
import org.jspecify.annotations.Nullable;

/**
 * What to change in an access key. A null description or switch stays as it is.
 *
 * @param setsPolicy whether {@code policy} replaces the key's own, which null then removes
 */
public record AccessKeyChange(
    @Nullable String description,
    @Nullable Boolean enabled,
    boolean setsPolicy,
    @Nullable AwsPolicy policy) {
  AccessKey applyTo(AccessKey key) {
    return key.withDescription(requireNonNullElse(description, key.description()))
        .withEnabled(requireNonNullElse(enabled, key.enabled()))
        .withPolicy(setsPolicy ? policy : key.policy());
  }
}
