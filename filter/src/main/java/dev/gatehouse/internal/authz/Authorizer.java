package dev.gatehouse.internal.authz;

import static dev.gatehouse.internal.text.Checks.require;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Network;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides for every kind of credential. A decision is a pure function of the caller, the request,
 * the ACLs and the roles.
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
  private static final Decision OWNER =
      new Decision.Allowed(true, "An admin of the account owns it");
  private static final Decision SYNC =
      new Decision.Allowed(false, "The container's sync key matches");
  private static final Decision REFERRER =
      new Decision.Allowed(false, "A referrer rule of the read ACL allows it");

  private final String prefix;
  private final List<Network> syncHosts;
  private final Proxies proxies;
  private final @Nullable RoleGrants roles;
  private final RouteRules routes;
  private final boolean guest;
  private final boolean hasStoragePaths;

  /**
   * Throws {@link IllegalArgumentException} if {@code routes} is malformed.
   *
   * @param roles null on a node without a store
   */
  public Authorizer(Config config, @Nullable RoleGrants roles) {
    this.roles = roles;
    proxies = new Proxies(config);
    prefix = config.resellerPrefix();
    syncHosts =
        Text.commaList(config.text(Setting.ALLOWED_SYNC_HOSTS)).stream()
            .flatMap(host -> Network.parse(host).stream())
            .toList();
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
    Decision decision = withinRestriction(caller, method, resource, context, acls);
    if (decision instanceof Decision.Denied || caller == null || roles == null) {
      return decision;
    }
    // Each end of a COPY has been here already.
    return method.equals("OPTIONS") || method.equals("COPY")
        ? decision
        : requireNonNullElse(roles.veto(caller, method, resource, context), decision);
  }

  private Decision withinRestriction(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Acls acls) {
    if (caller == null || !caller.isRestricted()) {
      return bySwiftsSteps(caller, method, resource, context, acls);
    }
    if (!caller.mayAsk(method, pathOf(resource))) {
      return OUT_OF_SCOPE;
    }
    // An owner could write ACLs and read sync keys, which would outlast and outreach the
    // credential.
    Decision decision = bySwiftsSteps(caller, method, resource, context, acls);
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
      Acls acls) {
    if (method.equals("OPTIONS")) {
      return PREFLIGHT;
    }
    if (method.equals("COPY")) {
      // A servlet that asks only once must not let a reader write, or a writer read.
      Decision read = decide(caller, "GET", resource, context, acls);
      return read instanceof Decision.Denied
          ? read
          : decide(caller, "PUT", resource, context, acls);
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
    Optional<Decision> byAcl = grant(caller, method, resource, context, acls);
    if (byAcl.isPresent()) {
      return byAcl.get();
    }
    if (guest && isRead(method) && !isReserved(account)) {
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

  private Optional<Decision> grant(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Acls acls) {
    boolean isObject = resource.object() != null;
    boolean reading = isRead(method);
    if (isObject && isSync(context, acls.syncKey())) {
      return Optional.of(SYNC);
    }
    if (reading ? resource.container() != null : isObject) {
      ContainerAcl acl = ContainerAcl.parse(reading ? acls.read() : acls.write());
      if (reading && acl.allowsReferrer(context.referrer()) && (isObject || acl.allowsListings())) {
        return Optional.of(REFERRER);
      }
      Optional<String> group =
          caller == null ? Optional.empty() : caller.firstGroupIn(acl.groups());
      if (group.isPresent()) {
        String which = reading ? "read" : "write";
        return Optional.of(
            new Decision.Allowed(false, "The container's " + which + " ACL names " + group.get()));
      }
    }
    return caller == null
        ? Optional.empty()
        : AccountAcl.parse(acls.account()).grant(caller, reading, resource);
  }

  private boolean isSync(RequestContext context, @Nullable String key) {
    if (key == null || key.isEmpty()) {
      return false;
    }
    String claimed = context.syncKey();
    return claimed != null
        && Network.anyContains(syncHosts, context.address())
        && Secrets.equal(claimed, key);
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
