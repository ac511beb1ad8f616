package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What this server can do, and how a request asks for each. A parameter or {@code x-amz-} header
 * that is not known here gets 501: if ignored, {@code PUT /key?tagging} would overwrite the object.
 */
enum S3Operation {
  LIST_BUCKETS("GET", Level.ACCOUNT, "", "prefix max-buckets continuation-token"),
  BUCKET_LOCATION("GET", Level.BUCKET, "location", ""),
  GET_POLICY("GET", Level.BUCKET, "policy", ""),
  PUT_POLICY("PUT", Level.BUCKET, "policy", ""),
  DELETE_POLICY("DELETE", Level.BUCKET, "policy", ""),
  GET_POLICY_STATUS("GET", Level.BUCKET, "policyStatus", ""),
  GET_PUBLIC_ACCESS_BLOCK("GET", Level.BUCKET, "publicAccessBlock", ""),
  PUT_PUBLIC_ACCESS_BLOCK("PUT", Level.BUCKET, "publicAccessBlock", ""),
  DELETE_PUBLIC_ACCESS_BLOCK("DELETE", Level.BUCKET, "publicAccessBlock", ""),
  GET_CORS("GET", Level.BUCKET, "cors", ""),
  PUT_CORS("PUT", Level.BUCKET, "cors", ""),
  DELETE_CORS("DELETE", Level.BUCKET, "cors", ""),
  GET_OWNERSHIP_CONTROLS("GET", Level.BUCKET, "ownershipControls", ""),
  GET_BUCKET_ACL("GET", Level.BUCKET, "acl", ""),
  PUT_BUCKET_ACL("PUT", Level.BUCKET, "acl", ""),
  GET_OBJECT_ACL("GET", Level.OBJECT, "acl", ""),
  PUT_OBJECT_ACL("PUT", Level.OBJECT, "acl", ""),
  GET_BUCKET_TAGGING("GET", Level.BUCKET, "tagging", ""),
  GET_OBJECT_TAGGING("GET", Level.OBJECT, "tagging", ""),
  GET_VERSIONING("GET", Level.BUCKET, "versioning", ""),
  GET_REQUEST_PAYMENT("GET", Level.BUCKET, "requestPayment", ""),
  LIST_UPLOADS(
      "GET",
      Level.BUCKET,
      "uploads",
      "prefix key-marker upload-id-marker max-uploads encoding-type"),
  LIST_OBJECTS_V2(
      "GET",
      Level.BUCKET,
      "list-type",
      "prefix delimiter max-keys encoding-type continuation-token start-after fetch-owner"),
  LIST_OBJECTS("GET", Level.BUCKET, "", "prefix delimiter max-keys encoding-type marker"),
  HEAD_BUCKET("HEAD", Level.BUCKET, "", ""),
  CREATE_BUCKET("PUT", Level.BUCKET, "", ""),
  DELETE_BUCKET("DELETE", Level.BUCKET, "", ""),
  DELETE_OBJECTS("POST", Level.BUCKET, "delete", ""),
  START_UPLOAD("POST", Level.OBJECT, "uploads", ""),
  PUT_PART("PUT", Level.OBJECT, "uploadId", "partNumber"),
  LIST_PARTS("GET", Level.OBJECT, "uploadId", "max-parts part-number-marker"),
  COMPLETE_UPLOAD("POST", Level.OBJECT, "uploadId", ""),
  ABORT_UPLOAD("DELETE", Level.OBJECT, "uploadId", ""),
  GET_OBJECT("GET", Level.OBJECT, "", ObjectHeaders.OVERRIDES),
  HEAD_OBJECT("HEAD", Level.OBJECT, "", ObjectHeaders.OVERRIDES),
  PUT_OBJECT("PUT", Level.OBJECT, "", ""),
  DELETE_OBJECT("DELETE", Level.OBJECT, "", "");

  private enum Level {
    ACCOUNT,
    BUCKET,
    OBJECT
  }

  /** These sign the request, or stand for headers in a presigned URL. */
  private static final Pattern ANY_OPERATION =
      Pattern.compile("(?i)|x-amz-.*|x-id|AWSAccessKeyId|Expires|Signature|content-(type|md5)");

  private static final Pattern KNOWN_HEADER =
      Pattern.compile(
          "x-amz-(date|content-sha256|decoded-content-length|trailer|(sdk-)?checksum-.*|security-token"
              + "|meta-.*|metadata-directive|tagging-directive|copy-source(-range|-if-.*)?|mp-object-size"
              + "|user-agent|api-version|te|request-payer|optional-object-attributes"
              + "|(source-)?expected-bucket-owner)");

  /** Headers whose feature is missing, with the values that ask for nothing. */
  private static final Map<String, Set<String>> HARMLESS =
      Map.of(
          "x-amz-confirm-remove-self-bucket-access", Set.of("true", "True", "false", "False"),
          "x-amz-tagging", Set.of(""),
          "x-amz-storage-class", Set.of("", "STANDARD"),
          "x-amz-bucket-object-lock-enabled", Set.of("false", "False"));

  private final String method;
  private final Level level;
  private final String selector;
  private final String parameters;

  S3Operation(String method, Level level, String selector, String parameters) {
    this.method = method;
    this.level = level;
    this.selector = selector;
    this.parameters = parameters;
  }

  static S3Operation of(Exchange exchange, Resource resource) {
    Level level =
        resource.object() != null
            ? Level.OBJECT
            : resource.container() != null ? Level.BUCKET : Level.ACCOUNT;
    S3Operation operation =
        Arrays.stream(values())
            .filter(known -> known.level == level && known.method.equals(exchange.method()))
            .filter(
                known -> known.selector.isEmpty() || exchange.parameter(known.selector).isPresent())
            .findFirst()
            .orElseThrow(() -> S3Refusal.notImplemented("this " + exchange.method()));
    exchange.parameterNames().forEach(name -> operation.checkParameter(exchange, name));
    exchange.headerNames().forEach(name -> operation.checkHeader(exchange, name));
    if (expectsAnotherOwner(exchange, "x-amz-expected-bucket-owner", resource)) {
      // Whoever is refused anyway must not learn whose the bucket is.
      throw exchange.access().authorize(Acls.NONE) instanceof Decision.Denied denied
          ? new S3Refusal(403, "AccessDenied", denied.reason())
          : S3Refusal.anotherOwner();
    }
    return operation;
  }

  /** Only an account's id will do, since another account could choose it as a name. */
  static boolean expectsAnotherOwner(Exchange exchange, String header, Resource resource) {
    return exchange.header(header).filter(id -> !id.equals(resource.account())).isPresent();
  }

  private void checkParameter(Exchange exchange, String name) {
    if (DisabledAcls.isHeader(name)) {
      DisabledAcls.check(name, exchange.parameter(name).orElseThrow(), this == CREATE_BUCKET);
    }
    boolean known =
        name.equals(selector)
            || ANY_OPERATION.matcher(name).matches()
            || List.of(parameters.split(" ")).contains(name);
    // S3cmd sends an empty delimiter where it means none.
    if (!known && !(name.equals("delimiter") && exchange.parameter(name).orElseThrow().isEmpty())) {
      throw S3Refusal.notImplemented("?" + HttpText.quote(name) + " here");
    }
  }

  private void checkHeader(Exchange exchange, String name) {
    if (DisabledAcls.isHeader(name)) {
      DisabledAcls.check(name, exchange.header(name).orElseThrow(), this == CREATE_BUCKET);
    } else if (name.startsWith("x-amz-")
        && !KNOWN_HEADER.matcher(name).matches()
        && !HARMLESS.getOrDefault(name, Set.of()).contains(exchange.header(name).orElseThrow())) {
      throw S3Refusal.notImplemented("what the header " + name + " asks for");
    }
  }
}
