package dev.gatehouse.internal.admin.mahi;

import dev.gatehouse.internal.authz.role.Policy;
import dev.gatehouse.internal.authz.role.Role;
import dev.gatehouse.internal.policy.Rule;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What Mahi's clients are shown of a role, so that they allow no more with it than Gatehouse does.
 */
final class ClientView {
  /** Clients give a role of this name everything in its account. */
  private static final String ALL_POWERFUL = "administrator";

  private ClientView() {}

  /** No role's own name starts with a period. */
  static String nameOf(Role role) {
    return role.name().equals(ALL_POWERFUL) ? "." + ALL_POWERFUL : role.name();
  }

  /** Clients ignore a CAN NOT, so this leaves out each grant that may share an action with one. */
  static List<Rule> rulesOf(List<Policy> policies) {
    if (policies.stream().anyMatch(Policy::hasAwsDeny)) {
      // It cannot be shown as a rule, and may take back any grant.
      return List.of();
    }
    List<Rule> rules = policies.stream().flatMap(policy -> policy.rules().stream()).toList();
    List<Rule> denials = rules.stream().filter(rule -> !rule.allows()).toList();
    if (denials.isEmpty()) {
      return rules;
    }
    if (denials.stream().anyMatch(denial -> denial.namedActions().isEmpty())) {
      return denials;
    }
    Set<String> denied =
        denials.stream()
            .flatMap(denial -> denial.namedActions().orElseThrow().stream())
            .collect(Collectors.toSet());
    return rules.stream()
        .filter(
            rule ->
                !rule.allows()
                    || rule.namedActions()
                        .filter(named -> named.stream().noneMatch(denied::contains))
                        .isPresent())
        .toList();
  }
}
