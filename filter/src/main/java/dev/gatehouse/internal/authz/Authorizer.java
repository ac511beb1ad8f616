package dev.gatehouse.internal.authz;

import static dev.gatehouse.internal.text.Checks.require;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Acls;
import dev.gatehouse.Buckets.Block;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.bucket.BucketRules;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides for every kind of credential. A decision is a pure function of the caller, the request,
 * the ACLs, the roles and the bucket's policy.
 */
public final class Authorizer {
  /** The request is outside what a restricted credential covers. */
  public static final Decision OUT_OF_SCOPE =
      new Decision.Denied(403, "The credential does not cover this method and path");

  /** Stands until whoever holds the keys has checked the locator in the path. */
  public static final Decision NEEDS_LOCATOR =
      new Decision.Denied(401, "This route needs a token, and a locator that is signed for it");

  /** The request has no credential of ours. */
  public static final Decision NEEDS_CREDENTIAL =
      new Decision.Denied(401, "This needs a credential, such as X-Auth-Token");

  static final String NOT_GRANTED = "The caller does not own the account, and no ACL allows this";

  static final Decision GUEST = new Decision.Allowed(false, "The guest setting lets anyone read");

  private static final Logger log = LoggerFactory.getLogger(Authorizer.class);
  private static final Decision PREFLIGHT =
      new Decision.Allowed(false, "OPTIONS needs no credential");
  private static final Decision RESELLER =
      new Decision.Allowed(true, "A reseller admin owns every account");
  private static final Decision SIGNED =
      new Decision.Allowed(false, "A temporary URL key has signed for it");
  private static final Decision OWNER =
      new Decision.Allowed(true, "An admin of the account owns it");

  private final String prefix;
  private final AclGrants aclGrants;
  private final Proxies proxies;
  private final @Nullable RoleGrants roles;
  private final @Nullable BucketGrants buckets;
  private final RouteRules routes;
  private final boolean guest;
  private final boolean hasStoragePaths;

  /** For a node without a store. */
  public Authorizer(Config config, Proxies proxies) {
    this(config, proxies, null, null);
  }

  /**
   * Throws {@link IllegalArgumentException} if {@code routes} is malformed.
   *
   * @param roles null on a node without a store
   * @param buckets null also without {@code bucket_names}
   */
  public Authorizer(
      Config config, Proxies proxies, @Nullable RoleGrants roles, @Nullable BucketGrants buckets) {
    this.buckets = buckets;
    this.roles = roles;
    this.proxies = proxies;
    prefix = config.resellerPrefix();
    aclGrants = new AclGrants(config);
    guest = config.flag(Setting.GUEST);
    hasStoragePaths = config.hasStoragePaths();
    routes = RouteRules.parse(config.text(Setting.ROUTES), prefix, guest);
    routes.warnings().forEach(log::warn);
  }

  public RequestContext contextOf(HttpServletRequest request) {
    return new RequestContext(request, proxies, null, false);
  }

  /** Returns whether Swift's rules decide on the path, and not {@code routes}. */
  public boolean isStorage(String path) {
    return hasStoragePaths
        && (StoragePaths.namesAccountWith(prefix, path)
            || (StoragePaths.matches(path) && !routes.claims(path)));
  }

  /** Returns the path to decide on. A session id is no part of it, except in a storage name. */
  public RequestPath significantPart(HttpServletRequest request, RequestPath path) {
    RequestPath plain = path.withoutSessionId(request);
    return plain.equals(path) || isStorage(plain.decoded()) ? path : plain;
  }

  /** Returns whether a rule of {@code routes} matches. */
  public boolean isRouted(String method, String path) {
    return routes.find(method, path) != null && !isStorage(path);
  }

  /** Returns whether {@code routes} says to read no credential. */
  public boolean isUnchecked(String method, String path) {
    return routes.isUnchecked(method, path) && !isStorage(path);
  }

  /** Decides on a path of the application. */
  public Decision decide(@Nullable Caller caller, String method, String path) {
    return caller == null || (caller.mayAsk(method, path) && !isOnlyForStorage(caller))
        ? routes.decide(caller, method, path)
        : OUT_OF_SCOPE;
  }

  /** An app password with a role may ask under its account's {@code /v1/}, where roles decide. */
  private boolean isOnlyForStorage(Caller caller) {
    return !hasStoragePaths && caller.isRestricted() && caller.secondaryPassword() != null;
  }

  /** Returns whether a rule of {@code routes} opens the path to anyone. */
  public boolean isPublic(String method, String path) {
    Decision decision = routes.decide(null, method, path);
    return decision instanceof Decision.Allowed && !decision.equals(GUEST);
  }

  /** Decides on a storage resource. */
  public Decision decide(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Acls acls) {
    return decide(caller, method, resource, context, acls, rulesOf(resource, caller));
  }

  /** Decides with neither ACLs nor a bucket's policy, for an asker that may not see them. */
  public Decision decideWithoutAcls(
      @Nullable Caller caller, String method, Resource resource, RequestContext context) {
    return decide(caller, method, resource, context, Acls.NONE, BucketRules.NONE);
  }

  /** Returns the bucket policy's denial if there is one, and otherwise the given decision. */
  public Decision unlessBucketDenies(
      Decision decision,
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context) {
    return buckets == null
        ? decision
        : buckets.unlessDenied(
            decision, rulesOf(resource, caller), caller, method, resource, context);
  }

  private BucketRules rulesOf(Resource resource, @Nullable Caller caller) {
    return buckets == null ? BucketRules.NONE : buckets.policies().rulesOf(resource, caller);
  }

  private Decision decide(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Acls acls,
      BucketRules bucket) {
    Decision decision = withinRestriction(caller, method, resource, context, acls, bucket);
    // Each end of a COPY has been here already.
    if (decision instanceof Decision.Denied || method.equals("OPTIONS") || method.equals("COPY")) {
      return decision;
    }
    if (caller != null && roles != null) {
      decision = requireNonNullElse(roles.veto(caller, method, resource, context), decision);
    }
    return buckets == null
        ? decision
        : buckets.unlessDenied(decision, bucket, caller, method, resource, context);
  }

  private Decision withinRestriction(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Acls acls,
      BucketRules bucket) {
    if (caller == null || !caller.isRestricted()) {
      return bySwiftsSteps(caller, method, resource, context, acls, bucket);
    }
    if (!caller.mayAsk(method, pathOf(resource))) {
      return OUT_OF_SCOPE;
    }
    if (caller.hasSignedScope()) {
      return SIGNED;
    }
    // An owner could write ACLs and read sync keys, which would outlast and outreach the
    // credential.
    Decision decision = bySwiftsSteps(caller, method, resource, context, acls, bucket);
    return decision instanceof Decision.Allowed
        ? new Decision.Allowed(false, decision.reason())
        : decision;
  }

  /**
   * Decides on an action of the application, by the policies of the caller's own account alone.
   *
   * @throws IllegalArgumentException if the action is blank, or the resource is no path
   */
  public Decision decideAction(
      @Nullable Caller caller, String action, String resource, RequestContext context) {
    require(!action.isBlank(), "The action must be a name, such as approve");
    require(resource.startsWith("/"), "The resource must start with a slash, as in /invoices/7");
    return caller == null || roles == null
        ? deny(caller, "A node without a store has no policies")
        : roles.decideAction(caller, action, resource, context);
  }

  /** The first step that applies decides. */
  private Decision bySwiftsSteps(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Acls acls,
      BucketRules bucket) {
    if (method.equals("OPTIONS")) {
      return PREFLIGHT;
    }
    if (method.equals("COPY")) {
      // A servlet that asks only once must not let a reader write, or a writer read.
      Decision read = decide(caller, "GET", resource, context, acls, bucket);
      return read instanceof Decision.Denied
          ? read
          : decide(caller, "PUT", resource, context, acls, bucket);
    }
    String account = resource.account();
    if (!account.startsWith(prefix)) {
      return notOurAccount(caller);
    }
    if (caller != null
        && caller.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN)
        && !isReserved(account)) {
      return RESELLER;
    }
    if (caller != null && caller.owns(account) && !createsOrDeletesAccount(method, resource)) {
      return OWNER;
    }
    Optional<Decision> byAcl = aclGrants.grant(caller, method, resource, context, acls, bucket);
    if (byAcl.isPresent()) {
      return byAcl.get();
    }
    Decision byPolicy =
        buckets == null ? null : buckets.grant(bucket, caller, method, resource, context);
    if (byPolicy != null) {
      return byPolicy;
    }
    if (guest && isRead(method) && !isReserved(account) && !bucket.has(Block.IGNORE_PUBLIC_ACLS)) {
      return GUEST;
    }
    Decision byRole =
        caller == null || roles == null ? null : roles.decide(caller, method, resource, context);
    return byRole != null ? byRole : deny(caller, NOT_GRANTED);
  }

  private Decision notOurAccount(@Nullable Caller caller) {
    return new Decision.Denied(
        caller == null ? 401 : 403,
        "The account does not start with "
            + prefix
            + ". If this path is the application's own, a routes rule that starts with /v1/ claims it");
  }

  static boolean isRead(String method) {
    return method.equals("GET") || method.equals("HEAD");
  }

  private static String pathOf(Resource resource) {
    if (resource.object() != null) {
      return "/v1/" + resource.account() + "/" + resource.container() + "/" + resource.object();
    }
    return "/v1/"
        + resource.account()
        + (resource.container() == null ? "" : "/" + resource.container());
  }

  /** The auth account is among these. */
  private boolean isReserved(String account) {
    return account.length() == prefix.length() || account.charAt(prefix.length()) == '.';
  }

  private static boolean createsOrDeletesAccount(String method, Resource resource) {
    return resource.container() == null && (method.equals("PUT") || method.equals("DELETE"));
  }

  static Decision deny(@Nullable Caller caller, String reason) {
    return caller == null ? NEEDS_CREDENTIAL : new Decision.Denied(403, reason);
  }
}
