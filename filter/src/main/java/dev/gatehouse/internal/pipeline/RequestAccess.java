package dev.gatehouse.internal.pipeline;

import static dev.gatehouse.internal.text.Checks.require;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.Buckets;
import dev.gatehouse.Decision;
import dev.gatehouse.Identity;
import dev.gatehouse.Resource;
import dev.gatehouse.ScopePolicy;
import dev.gatehouse.StorageKeys;
import dev.gatehouse.internal.authz.AclHeaders;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.RequestContext;
import dev.gatehouse.internal.authz.bucket.BucketStore;
import dev.gatehouse.internal.credential.cloud.CloudCredentials;
import dev.gatehouse.internal.credential.cloud.CloudProvider;
import dev.gatehouse.internal.credential.macaroon.MacaroonCookies;
import dev.gatehouse.internal.credential.macaroon.Macaroons;
import dev.gatehouse.internal.credential.tempurl.StorageKeyAdmin;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@link Access} of one dispatch. It outlives the filter's call, for async servlets. */
final class RequestAccess implements Access {
  static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");

  private static final Decision OVERRIDDEN =
      new Decision.Allowed(false, "An earlier filter authorized the request");

  private final Authorizer authorizer;
  private final Issuers issuers;
  private final Authentication asker;
  private final String method;
  private @Nullable HttpServletResponse response;
  private @Nullable String lastWrite;
  private boolean owners;

  RequestAccess(Authorizer authorizer, Issuers issuers, Authentication asker) {
    this.authorizer = authorizer;
    this.issuers = issuers;
    this.asker = asker;
    this.method = asker.request().getMethod();
  }

  Authentication authentication() {
    return asker;
  }

  /** Sets where the id of a denial goes. It comes before the application sees this object. */
  void answerOn(HttpServletResponse answer) {
    response = answer;
  }

  @Override
  public Optional<Identity> identity() {
    return Optional.ofNullable(asker.caller());
  }

  @Override
  public Optional<Resource> resource() {
    return Optional.ofNullable(asker.target().resource());
  }

  @Override
  public Decision authorize(Acls acls) {
    Decision decision = decide(acls);
    if (decision instanceof Decision.Denied denied) {
      recordDenial(denied, asker.target().resource(), null);
    } else {
      asker.decisions().allowed();
      auditWrite(method, asker.target().resource());
    }
    return decision;
  }

  @Override
  public Decision authorize(String method, Resource resource, Acls acls) {
    Decision decision = decide(method, resource, acls);
    if (decision instanceof Decision.Denied denied) {
      recordDenial(denied, resource, describe(method, resource));
    } else {
      asker.decisions().allowed();
      auditWrite(method, resource);
    }
    return decision;
  }

  /** A page may ask only to choose its buttons, so a no is not recorded as a denial. */
  @Override
  public boolean can(String action, String resource) {
    Caller caller = asker.caller();
    Decision decision =
        authorizer.decideAction(caller, action, resource, authorizer.contextOf(asker.request()));
    return decision instanceof Decision.Allowed
        && requireNonNull(caller).mayAsk(method, asker.target().path());
  }

  private void recordDenial(
      Decision.Denied denied, @Nullable Resource resource, @Nullable String asked) {
    asker
        .decisions()
        .denied(
            asker.request(),
            requireNonNull(response),
            asker.caller(),
            asker.otherAccountOf(resource),
            asked,
            denied);
  }

  /** Audits what the filter has allowed by itself, once nothing else can refuse the request. */
  void auditWrites() {
    if (asker.decisions().auditsWrites() && !asker.target().delegated()) {
      ServerSideCopy copy = ServerSideCopy.of(asker);
      if (copy != null && !READS.contains(copy.method())) {
        auditWrite(copy.method(), copy.otherEnd());
      } else {
        auditWrite(method, asker.target().resource());
      }
    }
  }

  /**
   * A servlet that only reads may ask what its caller could write, and may ask twice. A COPY only
   * reads its own path.
   */
  private void auditWrite(String allowed, @Nullable Resource resource) {
    if (!asker.decisions().auditsWrites()
        || READS.contains(method)
        || READS.contains(allowed)
        || (resource != null && allowed.equals("COPY"))) {
      return;
    }
    String write = resource == null ? allowed : describe(allowed, resource);
    if (!write.equals(lastWrite)) {
      lastWrite = write;
      boolean pathSaysIt =
          resource == null
              || (asker.protocol() == Protocol.PLAIN
                  && allowed.equals(method)
                  && resource.equals(asker.target().resource()));
      asker
          .decisions()
          .allowedWrite(
              asker.request(),
              asker.caller(),
              asker.otherAccountOf(resource),
              pathSaysIt ? null : write);
    }
  }

  private static String describe(String method, Resource resource) {
    return Stream.of(resource.account(), resource.container(), resource.object())
        .filter(Objects::nonNull)
        .collect(joining("/", method + " ", ""));
  }

  /** Like {@link #authorize}, for the filter itself, which records a refusal as it answers it. */
  Decision decide(Acls acls) {
    Target target = asker.target();
    if (target.resource() != null) {
      return decide(method, target.resource(), acls);
    }
    if (asker.overridden()) {
      return OVERRIDDEN;
    }
    Decision decision = authorizer.decide(asker.caller(), method, target.path());
    return decision.equals(Authorizer.NEEDS_LOCATOR)
        ? issuers.locators().decide(asker.caller(), target.path())
        : decision;
  }

  Decision decide(String method, Resource resource, Acls acls) {
    RequestContext context =
        authorizer
            .contextOf(asker.request())
            .naming(asker.target().resource(), asker.protocol() == Protocol.S3);
    if (asker.overridden()
        && method.equals(this.method)
        && resource.equals(asker.target().resource())) {
      return authorizer.unlessBucketDenies(OVERRIDDEN, asker.caller(), method, resource, context);
    }
    StorageKeyAdmin keys = issuers.keys();
    Acls all =
        keys != null && asker.target().delegated()
            ? keys.withSyncKey(acls, asker.request(), resource)
            : acls;
    return authorizer.decide(asker.caller(), method, resource, context, all);
  }

  /** For an owner's request on which the filter has decided by itself. */
  void admitOwner() {
    owners = true;
    StorageKeyAdmin keys = issuers.keys();
    Resource resource = asker.target().resource();
    if (keys != null && resource != null) {
      keys.takeFrom(asker.request(), resource);
    }
  }

  boolean isOwners() {
    return owners;
  }

  @Override
  public Optional<StorageKeys> storageKeys() {
    return Optional.ofNullable(issuers.keys());
  }

  @Override
  public String cleanAcl(String header, String value) {
    String cleaned = AclHeaders.clean(header, value);
    BucketStore buckets = issuers.buckets();
    Resource resource = asker.target().resource();
    if (buckets != null && resource != null && AclHeaders.isPublic(header, cleaned)) {
      require(
          !buckets
              .policies()
              .rulesOf(resource, asker.caller())
              .has(Buckets.Block.BLOCK_PUBLIC_ACLS),
          "The ACL has a referrer rule, and the container's public access block has BlockPublicAcls");
    }
    return cleaned;
  }

  @Override
  public Optional<Buckets> buckets() {
    Resource resource = asker.target().resource();
    Consumer<String> audit =
        change ->
            asker
                .decisions()
                .allowedWrite(
                    asker.request(), asker.caller(), asker.otherAccountOf(resource), change);
    return Optional.ofNullable(issuers.buckets())
        .map(buckets -> buckets.forRequest(resource, asker.copySource(), audit));
  }

  @Override
  public Map<String, String> mintMacaroons(ScopePolicy policy) {
    Macaroons macaroons = issuers.macaroons();
    if (macaroons == null) {
      throw new IllegalStateException("A node without a store cannot mint macaroons");
    }
    return macaroons.mint(bearer(), policy);
  }

  @Override
  public void setMacaroonCookies(ScopePolicy policy, HttpServletResponse response) {
    MacaroonCookies.headers(mintMacaroons(policy), policy.life(), asker.request())
        .forEach(cookie -> response.addHeader("Set-Cookie", cookie));
  }

  @Override
  public String signLocator(String locator) {
    return issuers.locators().sign(locator, bearer().token().orElseThrow());
  }

  @Override
  public Optional<String> cloudCredentials(String provider) {
    CloudProvider named = CloudProvider.named(provider);
    CloudCredentials cloud = issuers.cloud();
    Caller caller = asker.caller();
    return caller == null || cloud == null || !caller.policies().isEmpty()
        ? Optional.empty()
        : cloud.find(caller, named);
  }

  /** A macaroon or a presigned URL must never be traded for something wider. */
  private Caller bearer() {
    Caller caller = asker.caller();
    if (caller == null || caller.token().isEmpty()) {
      throw new IllegalStateException("The caller has no token that could be traded for this");
    }
    return caller;
  }
}
