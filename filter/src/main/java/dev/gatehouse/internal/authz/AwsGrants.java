package dev.gatehouse.internal.authz;

import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.role.AccountRules;
import dev.gatehouse.internal.authz.role.Policy;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.CredentialPolicy;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.policy.aws.Verdict;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the AWS policies of a caller's roles and of its credential say of one storage request. */
final class AwsGrants {
  private static final Decision BULK =
      new Decision.Denied(
          403,
          "An AWS policy limits the caller, and cannot be checked for a bulk request's objects");

  private final Caller caller;
  private final List<AwsQuestion> questions;
  private final boolean bulk;

  AwsGrants(Caller caller, String method, Resource resource, RequestContext context, Clock clock) {
    this.caller = caller;
    questions = AwsQuestion.allOf(caller, method, resource, context, clock);
    bulk = S3Actions.isBulk(method, resource, context);
  }

  /** Returns null unless a statement denies an action, or each action is allowed. */
  @Nullable Decision byRoles(AccountRules rules, Set<String> roles) {
    Decision allowed = null;
    boolean all = true;
    for (AwsQuestion question : questions) {
      Decision decision = byRoles(rules, roles, question, false);
      if (decision instanceof Decision.Denied) {
        return decision;
      }
      all &= decision != null;
      allowed = decision;
    }
    return all ? allowed : null;
  }

  /** Returns null unless a statement denies an action. */
  @Nullable Decision denialBy(AccountRules rules, Set<String> roles) {
    for (AwsQuestion question : questions) {
      Decision denial = byRoles(rules, roles, question, true);
      if (denial != null) {
        return denial;
      }
    }
    return null;
  }

  private @Nullable Decision byRoles(
      AccountRules rules, Set<String> roles, AwsQuestion question, boolean onlyDenials) {
    Decision allowed = null;
    for (String role : roles) {
      for (Policy policy : rules.awsPoliciesOf(role)) {
        AwsPolicy document = Objects.requireNonNull(policy.document());
        if (bulk && document.hasDeny()) {
          return BULK;
        }
        Verdict verdict =
            onlyDenials || allowed != null
                ? document.findDenial(question, question.evaluation())
                : document.evaluate(question, question.evaluation());
        if (verdict.denies() || verdict.allows()) {
          String source = "the policy " + policy.name() + ", in the role " + role + ",";
          if (verdict.denies()) {
            return denied(verdict, source, question);
          }
          allowed =
              new Decision.Allowed(
                  false, verdict.statement() + " of " + source + " allows " + question.action());
        }
      }
    }
    return allowed;
  }

  /** Returns null if each policy of the credential allows each action. */
  @Nullable Decision denialByCredential() {
    for (CredentialPolicy policy : caller.policies()) {
      if (bulk) {
        return BULK;
      }
      for (AwsQuestion question : questions) {
        Verdict verdict = policy.document().evaluate(question, question.evaluation());
        if (verdict.denies()) {
          return denied(verdict, policy.name(), question);
        }
        if (!verdict.allows()) {
          return new Decision.Denied(
              403, "No statement of " + policy.name() + " allows " + question);
        }
      }
    }
    return null;
  }

  private static Decision denied(Verdict verdict, String source, AwsQuestion question) {
    return new Decision.Denied(403, verdict.statement() + " of " + source + " denies " + question);
  }

  @Override
  public String toString() {
    return String.join(" and ", questions.stream().map(AwsQuestion::toString).toList());
  }
}
