package dev.gatehouse.internal.admin.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One stored value: all that it may be now, and all that a node may still take it for. */
final class Fact<V> {
  private record Former<V>(V value, Outcome endedBy) {}

  private final Set<V> stored = new LinkedHashSet<>();
  private final List<Former<V>> former = new ArrayList<>();

  Fact(V first) {
    stored.add(first);
  }

  void set(Outcome outcome, V value) {
    change(outcome, old -> value);
  }

  void change(Outcome outcome, UnaryOperator<V> edit) {
    replace(outcome, stored.stream().map(edit).toList());
  }

  /** Makes it one of {@code values}, or adds them to what it may be if the outcome is not sure. */
  void replace(Outcome outcome, Collection<V> values) {
    if (outcome.sure()) {
      stored.forEach(value -> former.add(new Former<>(value, outcome)));
      stored.clear();
    }
    stored.addAll(values);
  }

  List<V> stored() {
    return List.copyOf(stored);
  }

  List<V> seenFrom(Viewpoint view) {
    Stream<V> lingering =
        former.stream().filter(old -> !view.mustKnowOf(old.endedBy())).map(Former::value);
    return Stream.concat(stored.stream(), lingering).distinct().toList();
  }

  /** Asks about the store itself, which is what an admin change reads. */
  Verdict is(Predicate<V> test) {
    return Verdict.across(stored, value -> Verdict.of(test.test(value)));
  }

  Verdict is(Viewpoint view, Predicate<V> test) {
    return Verdict.across(seenFrom(view), value -> Verdict.of(test.test(value)));
  }
}
