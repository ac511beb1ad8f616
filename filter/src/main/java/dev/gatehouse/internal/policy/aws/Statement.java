package dev.gatehouse.internal.policy.aws;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One compiled statement.
 *
 * @param verdict what it says where it applies
 * @param principals null outside a bucket policy
 */
record Statement(
    Verdict verdict,
    @Nullable Principals principals,
    Set<S3Action> actions,
    List<Wildcard> resources,
    boolean notResource,
    List<KeyCondition> conditions) {

  /** A {@code Principal}, or if negated a {@code NotPrincipal}. */
  record Principals(boolean everyone, Set<AwsPrincipal> named, boolean negated) {}

  /** The action is the index's to check. */
  Verdict evaluate(AwsRequest request, Evaluation evaluation) {
    Verdict forCaller = principals == null ? verdict : verdictFor(principals, request);
    if (forCaller.effect() == Verdict.Effect.NONE
        || names(request.resource(), evaluation) == notResource) {
      return Verdict.SILENT;
    }
    for (KeyCondition condition : conditions) {
      if (!condition.holds(evaluation)) {
        return Verdict.SILENT;
      }
    }
    return forCaller;
  }

  private Verdict verdictFor(Principals listed, AwsRequest request) {
    boolean itself = listed.everyone();
    boolean itsAccount = false;
    if (!itself) {
      for (AwsPrincipal principal : request.principals()) {
        if (listed.named().contains(principal)) {
          itsAccount |= principal.type() == AwsPrincipal.Type.ACCOUNT;
          itself |= principal.type() != AwsPrincipal.Type.ACCOUNT;
        }
      }
    }
    if (listed.negated()) {
      // To spare an account is to spare its root, who answers to nothing else, and not its users.
      return itself || (itsAccount && request.principals().size() == 1) ? Verdict.SILENT : verdict;
    }
    if (itself || (itsAccount && verdict.denies())) {
      return verdict;
    }
    return itsAccount
        ? new Verdict(Verdict.Effect.ALLOW_ACCOUNT, verdict.statement())
        : Verdict.SILENT;
  }

  private boolean names(String resource, Evaluation evaluation) {
    for (Wildcard pattern : resources) {
      if (pattern.matches(resource, false, evaluation)) {
        return true;
      }
    }
    return false;
  }

  boolean isPublic() {
    return verdict.allows()
        && principals != null
        && principals.everyone()
        && conditions.stream().noneMatch(KeyCondition::pinsCaller);
  }
}
