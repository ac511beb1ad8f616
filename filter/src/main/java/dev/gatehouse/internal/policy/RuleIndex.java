package dev.gatehouse.internal.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rule that decides a request, and looks only at rules whose resources start as the
 * request's does.
 *
 * @param <T> a rule together with where it comes from
 */
public final class RuleIndex<T> {
  /**
   * The rules that share a prefix.
   *
   * @param wider the group with the longest prefix that this one's starts with
   */
  private record Group<T>(String prefix, List<T> entries, @Nullable Group<T> wider) {}

  private final Function<T, Rule> ruleOf;
  private final String[] prefixes;
  private final List<Group<T>> groups = new ArrayList<>();

  public RuleIndex(List<T> entries, Function<T, Rule> ruleOf) {
    this.ruleOf = ruleOf;
    SortedMap<String, List<T>> sorted = new TreeMap<>();
    for (T entry : entries) {
      ruleOf
          .apply(entry)
          .prefixes()
          .forEach(prefix -> sorted.computeIfAbsent(prefix, any -> new ArrayList<>()).add(entry));
    }
    prefixes = sorted.keySet().toArray(String[]::new);
    sorted.forEach(
        (prefix, sharing) ->
            groups.add(new Group<>(prefix, sharing, narrowest(groups.size() - 1, prefix))));
  }

  public boolean isEmpty() {
    return groups.isEmpty();
  }

  /**
   * Returns a CAN NOT that applies, or else a CAN that does, among the active entries.
   *
   * @throws Budget.Exhausted if that takes too much matching
   */
  public @Nullable T decide(Rule.Request request, Predicate<T> active, Budget budget) {
    int found = Arrays.binarySearch(prefixes, request.resource());
    T grant = null;
    Group<T> group = narrowest(found >= 0 ? found : -found - 2, request.resource());
    for (; group != null; group = group.wider()) {
      for (T entry : group.entries()) {
        Rule rule = ruleOf.apply(entry);
        if ((grant == null || !rule.allows())
            && active.test(entry)
            && rule.appliesTo(request, budget)) {
          if (!rule.allows()) {
            return entry;
          }
          grant = entry;
        }
      }
    }
    return grant;
  }

  /**
   * Like {@link #decide}, for a question that may be put once for each of a thousand roles. So even
   * the work that one pass gets for free is charged.
   */
  public @Nullable T decideAgain(Rule.Request request, Predicate<T> active, Budget budget) {
    Predicate<T> charged =
        entry -> {
          boolean tried = active.test(entry);
          budget.spend(tried ? ruleOf.apply(entry).cost() : 1);
          return tried;
        };
    return decide(request, charged, budget);
  }

  /** Each prefix of a text is also a prefix of the group that sorts last before that text. */
  private @Nullable Group<T> narrowest(int before, String text) {
    Group<T> group = before < 0 ? null : groups.get(before);
    while (group != null && !text.startsWith(group.prefix())) {
      group = group.wider();
    }
    return group;
  }
}
