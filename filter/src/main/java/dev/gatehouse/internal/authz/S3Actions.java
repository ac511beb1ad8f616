package dev.gatehouse.internal.authz;

import static java.util.Map.entry;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.policy.aws.S3Action;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** Says which of AWS's actions a request needs, on either face. It needs all of them. */
final class S3Actions {
  private static final Map<String, S3Action> ON_BUCKET =
      Map.ofEntries(
          entry("GET location", S3Action.GET_BUCKET_LOCATION),
          entry("GET uploads", S3Action.LIST_BUCKET_MULTIPART_UPLOADS),
          entry("GET policy", S3Action.GET_BUCKET_POLICY),
          entry("PUT policy", S3Action.PUT_BUCKET_POLICY),
          entry("DELETE policy", S3Action.DELETE_BUCKET_POLICY),
          entry("GET policyStatus", S3Action.GET_BUCKET_POLICY_STATUS),
          entry("GET publicAccessBlock", S3Action.GET_BUCKET_PUBLIC_ACCESS_BLOCK),
          entry("PUT publicAccessBlock", S3Action.PUT_BUCKET_PUBLIC_ACCESS_BLOCK),
          entry("DELETE publicAccessBlock", S3Action.PUT_BUCKET_PUBLIC_ACCESS_BLOCK),
          entry("GET acl", S3Action.GET_BUCKET_ACL),
          entry("PUT acl", S3Action.PUT_BUCKET_ACL),
          entry("GET cors", S3Action.GET_BUCKET_CORS),
          entry("PUT cors", S3Action.PUT_BUCKET_CORS),
          entry("DELETE cors", S3Action.PUT_BUCKET_CORS),
          entry("GET tagging", S3Action.GET_BUCKET_TAGGING),
          entry("PUT tagging", S3Action.PUT_BUCKET_TAGGING),
          entry("DELETE tagging", S3Action.PUT_BUCKET_TAGGING),
          entry("GET versioning", S3Action.GET_BUCKET_VERSIONING),
          entry("GET ownershipControls", S3Action.GET_BUCKET_OWNERSHIP_CONTROLS));

  private static final Map<String, S3Action> ON_OBJECT =
      Map.of(
          "GET acl", S3Action.GET_OBJECT_ACL,
          "PUT acl", S3Action.PUT_OBJECT_ACL,
          "GET tagging", S3Action.GET_OBJECT_TAGGING,
          "POST uploads", S3Action.PUT_OBJECT,
          "PUT uploadId", S3Action.PUT_OBJECT,
          "POST uploadId", S3Action.PUT_OBJECT,
          "GET uploadId", S3Action.LIST_MULTIPART_UPLOAD_PARTS,
          "DELETE uploadId", S3Action.ABORT_MULTIPART_UPLOAD);

  /** The parameters with which an S3 request asks for another operation than its method's. */
  private static final Set<String> SUBRESOURCES =
      Set.of(
          """
          accelerate acl analytics attributes cors encryption intelligent-tiering inventory \
          legal-hold lifecycle location logging metrics notification object-lock ownershipControls \
          policy policyStatus publicAccessBlock replication requestPayment restore retention select \
          tagging torrent uploadId uploads versionId versioning versions website"""
              .split(" "));

  private static final Set<String> BULK = Set.of("delete", "bulk-delete", "extract-archive");

  private S3Actions() {}

  static Set<S3Action> of(String method, Resource resource, RequestContext context) {
    Set<S3Action> actions = EnumSet.noneOf(S3Action.class);
    boolean own = context.isFor(resource);
    if (own && context.isS3()) {
      addSubresources(method, resource, context, actions);
    }
    if (actions.isEmpty() || actions.contains(S3Action.OTHER) || context.hasAmbiguousQuery()) {
      // A servlet may ignore a subresource that it does not know, or take it for part of a value.
      actions.add(byMethod(method, resource));
    }
    if (own && !Authorizer.isRead(method) && resource.container() != null && context.shares()) {
      actions.add(resource.object() == null ? S3Action.PUT_BUCKET_ACL : S3Action.PUT_OBJECT_ACL);
    }
    if (own
        && (actions.contains(S3Action.CREATE_BUCKET)
            || actions.contains(S3Action.PUT_BUCKET_TAGGING))) {
      // Swift's PUT also changes a container that exists, and its metadata holds its CORS rules.
      if (context.changes("container-meta-")) {
        actions.add(S3Action.PUT_BUCKET_TAGGING);
      }
      if (context.changes("container-meta-access-control-")) {
        actions.add(S3Action.PUT_BUCKET_CORS);
      }
    }
    return actions;
  }

  /** Returns whether the question covers objects that only the request's body names. */
  static boolean isBulk(String method, Resource resource, RequestContext context) {
    return !Authorizer.isRead(method)
        && context.isFor(resource)
        && context.parameters().anyMatch(parameter -> BULK.contains(parameter.name()));
  }

  private static void addSubresources(
      String method, Resource resource, RequestContext context, Set<S3Action> actions) {
    Map<String, S3Action> known =
        resource.object() != null ? ON_OBJECT : resource.container() != null ? ON_BUCKET : Map.of();
    context
        .parameters()
        .map(RequestContext.Parameter::name)
        .filter(SUBRESOURCES::contains)
        // A servlet asks about each step of a multipart upload as a PUT, whatever its method.
        // A GET beside it is a read of the object, as a part's source or for If-Match.
        .filter(
            name ->
                method.equals(context.method())
                    || (name.equals("uploadId") && method.equals("PUT")))
        .forEach(
            name -> actions.add(known.getOrDefault(context.method() + " " + name, S3Action.OTHER)));
  }

  private static S3Action byMethod(String method, Resource resource) {
    if (resource.container() == null) {
      return Authorizer.isRead(method) ? S3Action.LIST_ALL_MY_BUCKETS : S3Action.OTHER;
    }
    boolean onObject = resource.object() != null;
    return switch (method) {
      case "GET", "HEAD" -> onObject ? S3Action.GET_OBJECT : S3Action.LIST_BUCKET;
      case "PUT" -> onObject ? S3Action.PUT_OBJECT : S3Action.CREATE_BUCKET;
      case "POST" -> onObject ? S3Action.PUT_OBJECT : S3Action.PUT_BUCKET_TAGGING;
      case "DELETE" -> onObject ? S3Action.DELETE_OBJECT : S3Action.DELETE_BUCKET;
      default -> S3Action.OTHER;
    };
  }
}
