package dev.gatehouse.internal.authz.role;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Decision;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.policy.Budget;
import dev.gatehouse.internal.policy.Rule;
import dev.gatehouse.internal.policy.RuleIndex;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An account's roles and policies at one time, arranged so that a decision needs only memory. */
public final class AccountRules implements Caches.Weighted {
  /** A rule and where it stands. */
  public static final class Clause {
    private final Rule rule;
    private final String policy;
    private final int number;
    private final Holders roles;

    /** Wording it costs more than finding the rule. A race only words it twice. */
    private @Nullable Decision inFirstRole;

    private Clause(Rule rule, String policy, int number, Holders roles) {
      this.rule = rule;
      this.policy = policy;
      this.number = number;
      this.roles = roles;
    }

    /** Returns what the rule decides, and names the first of the active roles that brings it. */
    public Decision decisionIn(Set<String> active) {
      if (!active.contains(roles.names().get(0))) {
        return word(active);
      }
      Decision known = inFirstRole;
      if (known == null) {
        known = word(active);
        inFirstRole = known;
      }
      return known;
    }

    private Decision word(Set<String> active) {
      String reason =
          "Rule "
              + number
              + " of the policy "
              + policy
              + ", in the role "
              + roleAmong(active)
              + ": "
              + rule.text();
      return rule.allows() ? new Decision.Allowed(false, reason) : new Decision.Denied(403, reason);
    }

    private @Nullable String roleAmong(Set<String> active) {
      for (String role : roles.names()) {
        if (active.contains(role)) {
          return role;
        }
      }
      return null;
    }
  }

  /** The roles that have a policy. By their numbers, a thousand are compared at once. */
  private record Holders(List<String> names, BitSet numbers) {}

  /** The names of a user's roles, and of those among them that are active by default. */
  public record Held(Set<String> all, Set<String> defaults) {
    static final Held NONE = new Held(Set.of(), Set.of());

    private static Held empty() {
      return new Held(new HashSet<>(2), new HashSet<>(2));
    }

    private void add(String role, boolean byDefault) {
      all.add(role);
      if (byDefault) {
        defaults.add(role);
      }
    }

    /** Returns the default roles, and those of the named ones that are held. */
    public Set<String> defaultsAnd(List<String> named) {
      if (named.isEmpty()) {
        return defaults;
      }
      Set<String> both = new HashSet<>(all);
      both.removeIf(
          role -> !defaults.contains(role) && !named.contains(role) && !named.contains("*"));
      return both;
    }

    private Held and(Held other) {
      if (all.isEmpty()) {
        return other;
      }
      Held both = new Held(new HashSet<>(all), new HashSet<>(defaults));
      both.all.addAll(other.all);
      both.defaults.addAll(other.defaults);
      return both;
    }
  }

  /** A policy that cannot be read may have had a CAN NOT, so its roles must allow nothing. */
  private static final List<Rule> UNREADABLE = List.of(Rule.parse("CAN NOT everything"));

  private final SortedMap<String, Role> roles = new TreeMap<>();
  private final SortedMap<String, Policy> policies = new TreeMap<>();
  private final Map<UUID, Held> byUser = new HashMap<>();
  private final Map<String, Held> byGroup = new HashMap<>();
  private final Map<String, Integer> roleNumbers = new HashMap<>();
  private final Map<String, List<Policy>> awsPolicies = new HashMap<>();
  private final Set<String> damagedPolicies;
  private final RuleIndex<Clause> index;
  private final int weight;

  AccountRules(List<Role> roles, StoredPolicies stored) {
    List<Policy> policies = stored.readable();
    damagedPolicies = stored.damaged();
    policies.forEach(policy -> this.policies.put(policy.name(), policy));
    SortedMap<String, List<String>> rolesByPolicy = new TreeMap<>();
    for (Role role : roles) {
      this.roles.put(role.name(), role);
      roleNumbers.put(role.name(), roleNumbers.size());
      role.policies()
          .forEach(
              policy ->
                  rolesByPolicy.computeIfAbsent(policy, any -> new ArrayList<>()).add(role.name()));
      enrolMembersOf(role);
      role.policies().stream()
          .flatMap(name -> policy(name).stream())
          .filter(policy -> policy.document() != null)
          .forEach(
              policy ->
                  awsPolicies.computeIfAbsent(role.name(), any -> new ArrayList<>()).add(policy));
    }
    List<Clause> clauses = new ArrayList<>();
    rolesByPolicy.forEach(
        (name, having) -> {
          List<Rule> rules = policy(name).map(Policy::rules).orElse(UNREADABLE);
          Holders holders = new Holders(having, numbersOf(having));
          for (int i = 0; i < rules.size(); i++) {
            clauses.add(new Clause(rules.get(i), name, i + 1, holders));
          }
        });
    index = new RuleIndex<>(clauses, clause -> clause.rule);
    weight =
        1
            + policies.size() / 2
            + Caches.weightOfBytes(policies.stream().mapToLong(Policy::bytes).sum())
            + roles.stream().mapToInt(AccountRules::weightOf).sum();
  }

  private static int weightOf(Role role) {
    return 1
        + (role.members().size() + role.groups().size()) / 2
        + role.policies().size() / 8
        + role.trust().size();
  }

  private BitSet numbersOf(Collection<String> names) {
    BitSet numbers = new BitSet(roleNumbers.size());
    for (String name : names) {
      numbers.set(requireNonNull(roleNumbers.get(name)));
    }
    return numbers;
  }

  private void enrolMembersOf(Role role) {
    for (Role.Member member : role.members()) {
      byUser
          .computeIfAbsent(member.uuid(), any -> Held.empty())
          .add(role.name(), member.byDefault());
    }
    for (String group : role.groups()) {
      byGroup.computeIfAbsent(group, any -> Held.empty()).add(role.name(), true);
    }
  }

  public Collection<Role> roles() {
    return Collections.unmodifiableCollection(roles.values());
  }

  public Collection<Policy> policies() {
    return Collections.unmodifiableCollection(policies.values());
  }

  public Optional<Role> role(String name) {
    return Optional.ofNullable(roles.get(name));
  }

  public Optional<Policy> policy(String name) {
    return Optional.ofNullable(policies.get(name));
  }

  public boolean hasAwsPolicies() {
    return !awsPolicies.isEmpty();
  }

  public List<Policy> awsPoliciesOf(String role) {
    return awsPolicies.getOrDefault(role, List.of());
  }

  StoredPolicies storedPolicies() {
    return new StoredPolicies(List.copyOf(policies.values()), damagedPolicies);
  }

  public Optional<String> damagedPolicyOf(String role) {
    return damagedPolicies.isEmpty()
        ? Optional.empty()
        : requireNonNull(roles.get(role)).policies().stream()
            .filter(damagedPolicies::contains)
            .findFirst();
  }

  /** Returns whether any role is held through a group. */
  public boolean hasGroups() {
    return !byGroup.isEmpty();
  }

  public Held heldBy(UUID user, List<String> accountGroups) {
    Held held = byUser.getOrDefault(user, Held.NONE);
    for (String group : accountGroups) {
      Held more = byGroup.get(group);
      if (more != null) {
        held = held.and(more);
      }
    }
    return held;
  }

  /**
   * A caller in an assumed role holds that one alone, and only while its user still does, or the
   * role still trusts it.
   */
  public Held heldBy(Caller caller) {
    UUID user = caller.uuid();
    Held held = user == null ? Held.NONE : heldBy(user, caller.accountGroups());
    Caller.AssumedRole assumed = caller.assumedRole();
    if (assumed == null) {
      return held;
    }
    Role role = roles.get(assumed.name());
    return role != null
            && role.uuid().equals(assumed.uuid())
            && (held.all().contains(role.name()) || role.trusts(assumed.workload()))
        ? new Held(Set.of(role.name()), Set.of(role.name()))
        : Held.NONE;
  }

  /** Returns the role if the caller may take it on. */
  public Optional<Role> roleHeldBy(Caller caller, String name) {
    return role(name).filter(role -> heldBy(caller).all().contains(name));
  }

  /**
   * Returns the rule of the active roles that decides, or null if none applies.
   *
   * @throws Budget.Exhausted if that takes too much matching
   */
  public @Nullable Clause decide(Set<String> active, Rule.Request request, Budget budget) {
    if (index.isEmpty()) {
      return null;
    }
    BitSet numbers = numbersOf(active);
    return index.decide(request, clause -> clause.roles.numbers().intersects(numbers), budget);
  }

  /**
   * Returns whether the request would be allowed if this role alone were active.
   *
   * @throws Budget.Exhausted if that takes more matching than is left
   */
  public boolean wouldAllow(String role, Rule.Request request, Budget budget) {
    int number = requireNonNull(roleNumbers.get(role));
    Clause clause = index.decideAgain(request, each -> each.roles.numbers().get(number), budget);
    return clause != null && clause.rule.allows();
  }

  @Override
  public int weight() {
    return weight;
  }
}
