package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.http.StorageRefusal;

/** Ends a request with one of S3's error codes. */
final class S3Refusal extends RuntimeException {
  private final int status;
  private final String code;

  S3Refusal(int status, String code, String cause) {
    super(cause, null, false, false);
    this.status = status;
    this.code = code;
  }

  /** Gives a code to a refusal from the code that both faces share. */
  static S3Refusal of(StorageRefusal refusal) {
    String code =
        switch (refusal.status()) {
          case 403 -> "AccessDenied";
          case 404 -> "NoSuchKey";
          case 409 -> "InvalidObjectState";
          case 412 -> "PreconditionFailed";
          case 416 -> "InvalidRange";
          case 500 -> "InternalError";
          case 503 -> "ServiceUnavailable";
          default -> "InvalidArgument";
        };
    return new S3Refusal(refusal.status(), code, String.valueOf(refusal.getMessage()));
  }

  static S3Refusal denied(AclAuthorizer.DeniedException denied) {
    return new S3Refusal(403, "AccessDenied", denied.decision().reason());
  }

  static S3Refusal anotherOwner() {
    return new S3Refusal(
        403, "AccessDenied", "The expected owner is not the id of the bucket's account");
  }

  static S3Refusal invalid(String cause) {
    return new S3Refusal(400, "InvalidArgument", cause);
  }

  static S3Refusal malformedXml(String cause) {
    return new S3Refusal(400, "MalformedXML", cause);
  }

  static S3Refusal noBucket() {
    return new S3Refusal(404, "NoSuchBucket", "There is no such bucket");
  }

  static S3Refusal notImplemented(String what) {
    return new S3Refusal(501, "NotImplemented", "This server does not implement " + what);
  }

  static AuthorizedResource requireBucket(AuthorizedResource target) {
    if (target.container().isEmpty()) {
      throw noBucket();
    }
    return target;
  }

  int status() {
    return status;
  }

  XmlReply describeIn(XmlReply xml) {
    return xml.add("Code", code).add("Message", String.valueOf(getMessage()));
  }
}
