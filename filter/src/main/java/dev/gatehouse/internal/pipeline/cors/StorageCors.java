package dev.gatehouse.internal.pipeline.cors;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.bucket.BucketPolicies;
import dev.gatehouse.internal.authz.bucket.ContainerCors;
import dev.gatehouse.internal.authz.cors.CorsConfiguration;
import dev.gatehouse.internal.authz.cors.CorsRule;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.s3.S3Authenticator;
import dev.gatehouse.internal.credential.s3.UnsignedRequests;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * CORS for the buckets in the store: by a container's metadata under Swift's paths, and by a
 * bucket's configuration for S3. It tells browsers what a page may read, and authorizes nothing.
 */
public final class StorageCors implements Cors {
  private static final String ORIGIN = "Origin";
  private static final String ASKED_METHOD = "Access-Control-Request-Method";
  private static final String ASKED_HEADERS = "Access-Control-Request-Headers";

  /** Each is compared with every pattern of the bucket. */
  private static final int MAX_ASKED_HEADERS = 100;

  /** Any page can post a form without asking, so this allows nothing new. */
  private static final CorsRule ANY_FORM =
      new CorsRule(List.of("*"), List.of("POST"), List.of("*"), List.of(), null);

  private final Authorizer authorizer;
  private final UnsignedRequests unsigned;
  private final S3Authenticator s3;
  private final BucketPolicies buckets;
  private final ContainerCors containers;

  public StorageCors(
      Config config,
      Authorizer authorizer,
      S3Authenticator s3,
      BucketPolicies buckets,
      ContainerCors containers) {
    this.authorizer = authorizer;
    this.unsigned = new UnsignedRequests(config, authorizer);
    this.s3 = s3;
    this.buckets = buckets;
    this.containers = containers;
  }

  @Override
  public Optional<Reply> preflight(HttpServletRequest request, RequestPath path) {
    if (!request.getMethod().equals("OPTIONS") || !isFromPage(request)) {
      return Optional.empty();
    }
    String method = requireNonNullElse(request.getHeader(ASKED_METHOD), "");
    if (authorizer.isStorage(path.decoded())) {
      return Optional.of(
          answer(request, method, swiftRules(path))
              .orElseThrow(() -> Refusal.unauthorized("The container does not allow this origin")));
    }
    if (!unsigned.isBucketPath(request, "OPTIONS") || !unsigned.isBucketPath(request, method)) {
      return Optional.empty();
    }
    Optional<Resource> bucket = s3.claimedBuckets().of(request, path);
    boolean unknowable = bucket.isEmpty() && !s3.claimedBuckets().areGlobal();
    // A page that shows a form's progress asks first, and only the form names its access key.
    List<CorsRule> rules =
        unknowable && s3.forms().isAddress(request, path) ? List.of(ANY_FORM) : s3Rules(bucket);
    String cause =
        "No CORS rule of the bucket allows this origin, method and headers"
            + (s3.claimedBuckets().areGlobal()
                ? ""
                : ". Without bucket_names = global, only a presigned URL leads to the rules");
    return Optional.of(
        answer(request, method, rules)
            .orElseThrow(() -> new S3Error(403, "AccessForbidden", cause)));
  }

  private static Optional<Reply> answer(
      HttpServletRequest request, String method, List<CorsRule> rules) {
    String origin = request.getHeader(ORIGIN);
    List<String> headers =
        Text.commaList(String.join(",", Collections.list(request.getHeaders(ASKED_HEADERS))));
    if (headers.size() > MAX_ASKED_HEADERS || !headers.stream().allMatch(CorsRule::isHeaderName)) {
      throw Refusal.badRequest(
          ASKED_HEADERS + " must name at most " + MAX_ASKED_HEADERS + " headers");
    }
    return rules.stream()
        .filter(rule -> rule.allows(origin, method, headers))
        .findFirst()
        .map(rule -> allowing(rule, origin, headers));
  }

  private static Reply allowing(CorsRule rule, String origin, List<String> headers) {
    Reply reply =
        Reply.empty(200)
            .with("Access-Control-Allow-Origin", CorsResponse.allowedOrigin(rule, origin))
            .with("Access-Control-Allow-Methods", String.join(", ", rule.methods()))
            .with("Vary", String.join(", ", ORIGIN, ASKED_METHOD, ASKED_HEADERS));
    if (!headers.isEmpty()) {
      reply = reply.with("Access-Control-Allow-Headers", String.join(", ", headers));
    }
    return rule.maxAge() == null
        ? reply
        : reply.with("Access-Control-Max-Age", rule.maxAge().toString());
  }

  @Override
  public HttpServletResponse forSwift(
      HttpServletRequest request, RequestPath path, HttpServletResponse response) {
    return isFromPage(request) && authorizer.isStorage(path.decoded())
        ? open(request, response, () -> swiftRules(path), true)
        : response;
  }

  @Override
  public HttpServletResponse forS3(
      HttpServletRequest request, @Nullable Resource resource, HttpServletResponse response) {
    if (!isFromPage(request)) {
      return response;
    }
    Supplier<Optional<Resource>> claimed =
        () -> s3.claimedBuckets().of(request, RequestPath.of(request));
    return open(request, response, () -> s3Rules(Optional.ofNullable(resource).or(claimed)), false);
  }

  private static boolean isFromPage(HttpServletRequest request) {
    return request.getHeader(ORIGIN) != null
        && request.getDispatcherType() == DispatcherType.REQUEST;
  }

  private static HttpServletResponse open(
      HttpServletRequest request,
      HttpServletResponse response,
      Supplier<List<CorsRule>> source,
      boolean exposesMetadata) {
    List<CorsRule> rules;
    try {
      rules = source.get();
    } catch (Refusal | StoreException e) {
      // The request gets its own answer, which the page then cannot read.
      return response;
    }
    String origin = request.getHeader(ORIGIN);
    if (!rules.isEmpty()) {
      CorsResponse.varyByOrigin(response);
    }
    return rules.stream()
        .filter(rule -> rule.allows(origin, request.getMethod(), List.of()))
        .findFirst()
        .<HttpServletResponse>map(rule -> new CorsResponse(response, rule, origin, exposesMetadata))
        .orElse(response);
  }

  @Override
  public void served(HttpServletRequest request, @Nullable Resource resource) {
    if (resource != null
        && resource.object() == null
        && resource.container() != null
        && !request.getMethod().equals("GET")
        && !request.getMethod().equals("HEAD")) {
      containers.forget(resource);
    }
  }

  private List<CorsRule> s3Rules(Optional<Resource> bucket) {
    return bucket
        .map(found -> buckets.rulesOf(found, null).cors())
        .map(CorsConfiguration::rules)
        .orElse(List.of());
  }

  private List<CorsRule> swiftRules(RequestPath path) {
    List<String> names = path.segments();
    return names.size() < 3
        ? List.of()
        : containers.ruleOf(new Resource(names.get(1), names.get(2), null)).stream().toList();
  }
}
