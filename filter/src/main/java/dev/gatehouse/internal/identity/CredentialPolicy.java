package dev.gatehouse.internal.identity;

import dev.gatehouse.internal.policy.aws.AwsPolicy;

/**
 * A policy that comes with a credential, which can then do only what both it and its user allow.
 *
 * @param name for a decision's reason, such as "the session policy"
 */
public record CredentialPolicy(String name, AwsPolicy document) {
  public static CredentialPolicy ofAccessKey(AwsPolicy document) {
    return new CredentialPolicy("the access key's policy", document);
  }

  public static CredentialPolicy ofSession(AwsPolicy document) {
    return new CredentialPolicy("the session policy", document);
  }
}
