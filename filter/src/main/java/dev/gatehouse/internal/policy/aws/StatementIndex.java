package dev.gatehouse.internal.policy.aws;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the few statements that can apply to an action on a resource, without trying the rest. */
final class StatementIndex {
  private final Map<S3Action, BitSet> byAction = new EnumMap<>(S3Action.class);

  /** What the resources start with, in order. The first is empty. */
  private final String[] prefixes;

  /** For each prefix, the longest other one that it starts with. */
  private final int[] parents;

  /** For each prefix, its statements and those of its parents. */
  private final BitSet[] byPrefix;

  StatementIndex(List<Statement> statements) {
    TreeMap<String, BitSet> own = new TreeMap<>(Map.of("", new BitSet()));
    for (int number = 0; number < statements.size(); number++) {
      Statement statement = statements.get(number);
      for (S3Action action : statement.actions()) {
        byAction.computeIfAbsent(action, unused -> new BitSet()).set(number);
      }
      for (Wildcard resource : statement.resources()) {
        String prefix = statement.notResource() ? "" : resource.prefix();
        own.computeIfAbsent(prefix, unused -> new BitSet()).set(number);
      }
    }
    prefixes = own.keySet().toArray(String[]::new);
    byPrefix = own.values().toArray(BitSet[]::new);
    parents = new int[prefixes.length];
    for (int at = 1; at < prefixes.length; at++) {
      parents[at] = longestPrefix(prefixes[at], at - 1);
      byPrefix[at].or(byPrefix[parents[at]]);
    }
  }

  /** Returns the positions of the statements, in a set that is the caller's own. */
  BitSet candidates(S3Action action, String resource) {
    BitSet candidates = new BitSet();
    BitSet forAction = byAction.get(action);
    if (forAction != null) {
      int found = Arrays.binarySearch(prefixes, resource);
      candidates.or(byPrefix[found >= 0 ? found : longestPrefix(resource, -found - 2)]);
      candidates.and(forAction);
    }
    return candidates;
  }

  /** Any prefix of the text is also one of the entry that sorts just before the text. */
  private int longestPrefix(String text, int before) {
    int at = before;
    while (!text.startsWith(prefixes[at])) {
      at = parents[at];
    }
    return at;
  }
}
