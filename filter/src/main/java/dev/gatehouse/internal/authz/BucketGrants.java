package dev.gatehouse.internal.authz;

import dev.gatehouse.Buckets.Block;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.bucket.BucketPolicies;
import dev.gatehouse.internal.authz.bucket.BucketRules;
import dev.gatehouse.internal.authz.role.AccountRules;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.policy.aws.S3Action;
import dev.gatehouse.internal.policy.aws.Verdict;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The steps of the {@link Authorizer} that ask a bucket's policy. */
public record BucketGrants(BucketPolicies policies, Roles roles, Clock clock) {
  /** No policy can deny these to an owner, who could otherwise lock itself out. */
  private static final Set<S3Action> ALWAYS_FOR_OWNERS =
      Set.of(S3Action.GET_BUCKET_POLICY, S3Action.PUT_BUCKET_POLICY, S3Action.DELETE_BUCKET_POLICY);

  private static final String DAMAGED =
      "The bucket's policy is damaged; an owner must replace or delete it";

  private static final String BULK =
      "The bucket's policy has a deny, and cannot be checked for a bulk request's objects";

  /** Returns null unless the policy allows each action that the request needs. */
  @Nullable Decision grant(
      BucketRules bucket,
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context) {
    AwsPolicy policy = bucket.policy();
    boolean insider = caller != null && caller.belongsTo(resource.account());
    if (policy == null
        || S3Actions.isBulk(method, resource, context)
        || (!insider && bucket.has(Block.RESTRICT_PUBLIC_BUCKETS) && policy.isPublic())) {
      return null;
    }
    String reason = null;
    for (AwsQuestion question : questions(bucket, caller, method, resource, context)) {
      Verdict verdict = policy.evaluate(question, question.evaluation());
      if (!verdict.allows() && (insider || verdict.effect() != Verdict.Effect.ALLOW_ACCOUNT)) {
        return null;
      }
      reason = verdict.statement() + " of the bucket's policy allows " + question.action();
    }
    return reason != null
            && (insider || caller == null || ownAccountAllows(caller, method, resource, context))
        ? new Decision.Allowed(false, reason)
        : null;
  }

  /** Across accounts both must allow. An admin needs no policy of its own, like AWS's root user. */
  private boolean ownAccountAllows(
      Caller caller, String method, Resource resource, RequestContext context) {
    if (caller.adminLevel().isAtLeast(AdminLevel.ADMIN)) {
      return true;
    }
    AccountRules rules = roles.accountRules(caller.account());
    Set<String> active = rules.heldBy(caller).defaultsAnd(context.roles());
    return new AwsGrants(caller, method, resource, context, clock).byRoles(rules, active)
        instanceof Decision.Allowed;
  }

  /**
   * Returns why the policy refuses the request, whatever else allows it, or else {@code decision}.
   */
  Decision unlessDenied(
      Decision decision,
      BucketRules bucket,
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context) {
    AwsPolicy policy = bucket.policy();
    if (!bucket.damaged() && (policy == null || !policy.hasDeny())) {
      return decision;
    }
    boolean owner = decision instanceof Decision.Allowed allowed && allowed.owner();
    int status = caller == null ? 401 : 403;
    if (S3Actions.isBulk(method, resource, context)) {
      return new Decision.Denied(status, BULK);
    }
    for (AwsQuestion question : questions(bucket, caller, method, resource, context)) {
      if (owner && ALWAYS_FOR_OWNERS.contains(question.action())) {
        continue;
      }
      if (policy == null) {
        return new Decision.Denied(status, DAMAGED);
      }
      Verdict verdict = policy.findDenial(question, question.evaluation());
      if (verdict.denies()) {
        return new Decision.Denied(
            status, verdict.statement() + " of the bucket's policy denies " + question);
      }
    }
    return decision;
  }

  private List<AwsQuestion> questions(
      BucketRules bucket,
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context) {
    List<AwsQuestion> questions = AwsQuestion.allOf(caller, method, resource, context, clock);
    questions.forEach(question -> question.answerTo(bucket.principalsOf(caller)));
    return questions;
  }
}
