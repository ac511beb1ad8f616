package dev.gatehouse.internal.policy.aws;

import java.util.Arrays;
import java.util.List;

/** The condition keys, which are also the variables. Each has one value at most. */
public enum AwsKey {
  CURRENT_TIME("aws:CurrentTime", Type.DATE),
  EPOCH_TIME("aws:EpochTime", Type.DATE, Type.NUMBER),
  PRINCIPAL_ACCOUNT("aws:PrincipalAccount"),
  PRINCIPAL_ARN("aws:PrincipalArn", Type.ARN),
  PRINCIPAL_TYPE("aws:PrincipalType"),
  REFERER("aws:Referer"),
  SECURE_TRANSPORT("aws:SecureTransport", Type.BOOLEAN),
  SOURCE_IP("aws:SourceIp", Type.ADDRESS),
  USER_AGENT("aws:UserAgent"),
  USER_ID("aws:userid"),
  USER_NAME("aws:username"),
  AUTH_TYPE("s3:authType"),
  DELIMITER("s3:delimiter"),
  MAX_KEYS("s3:max-keys", Type.NUMBER),
  PREFIX("s3:prefix"),
  SIGNATURE_AGE("s3:signatureAge", Type.NUMBER),
  SIGNATURE_VERSION("s3:signatureversion"),
  ACL("s3:x-amz-acl"),
  CONTENT_SHA256("s3:x-amz-content-sha256"),
  COPY_SOURCE("s3:x-amz-copy-source"),
  METADATA_DIRECTIVE("s3:x-amz-metadata-directive"),
  SERVER_SIDE_ENCRYPTION("s3:x-amz-server-side-encryption"),
  STORAGE_CLASS("s3:x-amz-storage-class");

  /** What an operator compares. Every value can be compared as a string. */
  enum Type {
    STRING,
    NUMBER,
    DATE,
    BOOLEAN,
    ADDRESS,
    ARN
  }

  private final String text;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Type> types;

  AwsKey(String text, Type... types) {
    this.text = text;
    this.types = List.of(types);
  }

  static AwsKey named(String name, Element place) {
    return Arrays.stream(values())
        .filter(key -> key.text.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                place.unknown(
                    "condition key", name, Arrays.stream(values()).map(AwsKey::toString).toList()));
  }

  boolean isComparableAs(Type type) {
    return type == Type.STRING || types.contains(type);
  }

  @Override
  public String toString() {
    return text;
  }
}
