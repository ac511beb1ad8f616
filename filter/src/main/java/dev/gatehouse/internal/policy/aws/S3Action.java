package dev.gatehouse.internal.policy.aws;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The actions that a request can ask for. */
public enum S3Action {
  LIST_ALL_MY_BUCKETS("ListAllMyBuckets"),
  CREATE_BUCKET("CreateBucket"),
  DELETE_BUCKET("DeleteBucket"),
  LIST_BUCKET("ListBucket"),
  LIST_BUCKET_MULTIPART_UPLOADS("ListBucketMultipartUploads"),
  GET_BUCKET_LOCATION("GetBucketLocation"),
  GET_BUCKET_POLICY("GetBucketPolicy"),
  PUT_BUCKET_POLICY("PutBucketPolicy"),
  DELETE_BUCKET_POLICY("DeleteBucketPolicy"),
  GET_BUCKET_POLICY_STATUS("GetBucketPolicyStatus"),
  GET_BUCKET_PUBLIC_ACCESS_BLOCK("GetBucketPublicAccessBlock"),
  PUT_BUCKET_PUBLIC_ACCESS_BLOCK("PutBucketPublicAccessBlock"),
  GET_BUCKET_ACL("GetBucketAcl"),
  PUT_BUCKET_ACL("PutBucketAcl"),
  GET_BUCKET_CORS("GetBucketCORS"),
  PUT_BUCKET_CORS("PutBucketCORS"),
  GET_BUCKET_TAGGING("GetBucketTagging"),
  PUT_BUCKET_TAGGING("PutBucketTagging"),
  GET_BUCKET_VERSIONING("GetBucketVersioning"),
  GET_BUCKET_OWNERSHIP_CONTROLS("GetBucketOwnershipControls"),
  GET_OBJECT("GetObject"),
  PUT_OBJECT("PutObject"),
  DELETE_OBJECT("DeleteObject"),
  GET_OBJECT_ACL("GetObjectAcl"),
  PUT_OBJECT_ACL("PutObjectAcl"),
  GET_OBJECT_TAGGING("GetObjectTagging"),
  LIST_MULTIPART_UPLOAD_PARTS("ListMultipartUploadParts"),
  ABORT_MULTIPART_UPLOAD("AbortMultipartUpload"),

  /** Whatever has no name here. Only {@code s3:*}, {@code *} and {@code NotAction} cover it. */
  OTHER("*");

  /** Policies that were written for Amazon name these. No request here is taken for one. */
  private static final String NEVER_ASKED =
      """
      BypassGovernanceRetention DeleteBucketWebsite DeleteObjectTagging DeleteObjectVersion
      DeleteObjectVersionTagging GetAccelerateConfiguration GetAccountPublicAccessBlock
      GetAnalyticsConfiguration GetBucketLogging GetBucketNotification
      GetBucketObjectLockConfiguration GetBucketRequestPayment GetBucketWebsite
      GetEncryptionConfiguration GetIntelligentTieringConfiguration GetInventoryConfiguration
      GetLifecycleConfiguration GetMetricsConfiguration GetObjectAttributes GetObjectLegalHold
      GetObjectRetention GetObjectTorrent GetObjectVersion GetObjectVersionAcl
      GetObjectVersionAttributes GetObjectVersionForReplication GetObjectVersionTagging
      GetObjectVersionTorrent GetReplicationConfiguration ListAccessPoints ListBucketVersions
      ObjectOwnerOverrideToBucketOwner PutAccelerateConfiguration PutAccountPublicAccessBlock
      PutAnalyticsConfiguration PutBucketLogging PutBucketNotification
      PutBucketObjectLockConfiguration PutBucketOwnershipControls PutBucketRequestPayment
      PutBucketVersioning PutBucketWebsite PutEncryptionConfiguration
      PutIntelligentTieringConfiguration PutInventoryConfiguration PutLifecycleConfiguration
      PutMetricsConfiguration PutObjectLegalHold PutObjectRetention PutObjectTagging
      PutObjectVersionAcl PutObjectVersionTagging PutReplicationConfiguration ReplicateDelete
      ReplicateObject ReplicateTags RestoreObject""";

  /** Every name that a policy may use. */
  static final List<String> NAMES =
      Stream.concat(
              Arrays.stream(values()).map(S3Action::toString),
              Arrays.stream(NEVER_ASKED.split("\\s+")).map(name -> "s3:" + name))
          .toList();

  private final String text;

  S3Action(String name) {
    text = "s3:" + name;
  }

  public boolean isOnObject() {
    return compareTo(GET_OBJECT) >= 0 && this != OTHER;
  }

  @Override
  public String toString() {
    return text;
  }
}
