package dev.gatehouse.internal.authz;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.role.AccountRules;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.policy.Action;
import dev.gatehouse.internal.policy.Budget;
import dev.gatehouse.internal.policy.ConditionKeys;
import dev.gatehouse.internal.policy.Rule;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The step of the {@link Authorizer} that asks the policies of the caller's active roles. */
public record RoleGrants(Roles roles, Clock clock) {
  private static final int MAX_RESOURCE_LENGTH = 4096;
  private static final String ACTIVE_ROLES = "activeRoles";
  private static final String HINT =
      ". The caller holds the role %s, which is not active and would allow this %s; name it in the Role header";

  private static final String DAMAGED =
      "The policy %s, in the role %s, is damaged and may have denied this; an admin must put it again";

  private static final Decision NOT_GRANTED = new Decision.Denied(403, Authorizer.NOT_GRANTED);
  private static final Decision NO_ACTIVE_ROLE =
      new Decision.Denied(403, "The caller has no active role, and only a role allows an action");
  private static final Decision ONLY_STORAGE =
      new Decision.Denied(403, "The credential has an AWS policy, which allows only S3's actions");
  private static final Decision DOT_SEGMENT =
      new Decision.Denied(400, "No rule allows a resource with a . or .. segment");

  /** Returns null if no role has a say. */
  @Nullable Decision decide(
      Caller caller, String method, Resource resource, RequestContext context) {
    Action action = actionOf(method, resource, context);
    if (action == null || !caller.belongsTo(resource.account())) {
      return null;
    }
    AccountRules rules = roles.accountRules(caller.account());
    AwsGrants aws =
        rules.hasAwsPolicies() ? new AwsGrants(caller, method, resource, context, clock) : null;
    Asked asked = new Asked(method, action.toString(), pathOf(resource), action, aws);
    return decide(caller, rules, asked, context);
  }

  /**
   * Returns why AWS policies refuse what is otherwise allowed, even to an owner, or else null. The
   * default roles count even if the Role header leaves them out, or a deny would be voluntary.
   */
  @Nullable Decision veto(Caller caller, String method, Resource resource, RequestContext context) {
    boolean canHoldRoles = caller.uuid() != null || caller.assumedRole() != null;
    boolean mayBeDenied = canHoldRoles && roles.anyAwsDenyIn(caller.account());
    if (!mayBeDenied && caller.policies().isEmpty()) {
      return null;
    }
    AwsGrants aws = new AwsGrants(caller, method, resource, context, clock);
    Decision denial = aws.denialByCredential();
    if (denial != null || !mayBeDenied) {
      return denial;
    }
    AccountRules rules = roles.accountRules(caller.account());
    Set<String> binding = rules.heldBy(caller).defaultsAnd(context.roles());
    for (String role : binding) {
      Optional<String> damaged = rules.damagedPolicyOf(role);
      if (damaged.isPresent()) {
        return new Decision.Denied(403, DAMAGED.formatted(damaged.get(), role));
      }
    }
    return aws.denialBy(rules, binding);
  }

  /** Decides on an action that the application defines. */
  Decision decideAction(Caller caller, String action, String resource, RequestContext context) {
    if (RequestPath.hasDotSegment(resource)) {
      // With an id from the client, /invoices/* would cover /invoices/../payroll.
      return DOT_SEGMENT;
    }
    if (!caller.policies().isEmpty()) {
      return ONLY_STORAGE;
    }
    Asked asked = new Asked(context.method(), action, resource, null, null);
    AccountRules rules = roles.accountRules(caller.account());
    return requireNonNullElse(decide(caller, rules, asked, context), NO_ACTIVE_ROLE);
  }

  private @Nullable Decision decide(
      Caller caller, AccountRules accountRules, Asked asked, RequestContext context) {
    AccountRules.Held held = accountRules.heldBy(caller);
    List<String> named = context.roles();
    Set<String> active = held.defaults();
    if (named.contains("*")) {
      active = held.all();
    } else if (!named.isEmpty()) {
      active = Set.copyOf(named);
      if (!held.all().containsAll(active)) {
        return new Decision.Denied(
            409, "InvalidRole: the Role header names a role that the caller does not hold");
      }
    }
    if (held.all().isEmpty()) {
      return null;
    }
    if (asked.path().length() > MAX_RESOURCE_LENGTH) {
      return active.isEmpty()
          ? null
          : new Decision.Denied(400, "Rules decide on a path of at most 4,096 characters");
    }
    Question question = new Question(caller, asked, context, clock, accountRules, new Budget());
    try {
      Decision decision = question.decideIn(active);
      return decision instanceof Decision.Denied denied
          ? question.withHint(denied, held, active)
          : decision;
    } catch (Budget.Exhausted e) {
      return new Decision.Denied(403, requireNonNull(e.getMessage()));
    }
  }

  /** No rule may change the account itself, an ACL, or objects that the path does not name. */
  private static @Nullable Action actionOf(
      String method, Resource resource, RequestContext context) {
    boolean deletesObject = method.equals("DELETE") && resource.object() != null;
    if (!Authorizer.isRead(method)
        && (resource.container() == null || context.overreaches(deletesObject))) {
      return null;
    }
    return Action.of(method, resource.object() != null);
  }

  private static String pathOf(Resource resource) {
    String container = requireNonNullElse(resource.container(), "");
    return resource.object() == null ? "/" + container : "/" + container + "/" + resource.object();
  }

  /**
   * What rules are asked about.
   *
   * @param onStorage the action, unless it is the application's own
   * @param aws null unless AWS policies have a say
   */
  private record Asked(
      String method,
      String action,
      String path,
      @Nullable Action onStorage,
      @Nullable AwsGrants aws) {}

  /** One request, which can be put to several sets of roles on one budget. */
  private record Question(
      Caller caller,
      Asked asked,
      RequestContext context,
      Clock clock,
      AccountRules rules,
      Budget budget) {

    Decision decideIn(Set<String> active) {
      boolean hasAcls = asked.onStorage() != null;
      if (active.isEmpty()) {
        return hasAcls ? NOT_GRANTED : NO_ACTIVE_ROLE;
      }
      AccountRules.Clause clause = rules.decide(active, requestIn(active), budget);
      if (clause != null) {
        return clause.decisionIn(active);
      }
      Decision byStatement = byStatement(active);
      return byStatement != null
          ? byStatement
          : new Decision.Denied(
              403,
              "%s rule of the active roles (%s) allows %s on %s%s"
                  .formatted(
                      hasAcls ? "No ACL allows this, and no" : "No",
                      String.join(", ", new TreeSet<>(active)),
                      asked.action(),
                      asked.path(),
                      asked.aws() == null ? "" : ", and no statement allows " + asked.aws()));
    }

    private @Nullable Decision byStatement(Set<String> active) {
      return asked.aws() == null ? null : asked.aws().byRoles(rules, active);
    }

    /** Names the first inactive role that would allow the request, if the budget lasts that far. */
    Decision withHint(Decision.Denied denied, AccountRules.Held held, Set<String> active) {
      try {
        for (String role : new TreeSet<>(held.all())) {
          budget.forget(ACTIVE_ROLES);
          if (!active.contains(role)
              && (rules.wouldAllow(role, requestIn(Set.of(role)), budget)
                  || byStatement(Set.of(role)) instanceof Decision.Allowed)) {
            return new Decision.Denied(
                denied.status(), denied.reason() + HINT.formatted(role, asked.action()));
          }
        }
        return denied;
      } catch (Budget.Exhausted e) {
        return denied;
      }
    }

    private Rule.Request requestIn(Set<String> active) {
      return new Rule.Request(caller.user(), asked.action(), asked.path(), conditionKeysIn(active));
    }

    private ConditionKeys conditionKeysIn(Set<String> active) {
      return name ->
          switch (name) {
            case "sourceip" ->
                Optional.of(context.address())
                    .filter(address -> !address.equals(Proxies.UNKNOWN))
                    .orElse(null);
            case "date", "day", "time" -> clock.instant();
            case "method" -> asked.method();
            case "owner" -> caller.account();
            case "user-agent" -> context.userAgent();
            case "fromjob" -> false;
            case ACTIVE_ROLES -> active;
            case "size" -> asked.onStorage() == Action.PUTOBJECT ? context.size() : null;
            case "prefix" -> asked.onStorage() == Action.GETDIRECTORY ? context.prefix() : null;
            default -> null;
          };
    }
  }
}
