package dev.gatehouse.internal.admin.model;

import static java.util.stream.Collectors.joining;

import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Counts what a run did, so that it can be seen not to have been idle. */
final class Tally {
  private final SortedMap<String, SortedMap<String, Integer>> rows = new TreeMap<>();

  synchronized void count(String row, String column) {
    rows.computeIfAbsent(row, any -> new TreeMap<>()).merge(column, 1, Integer::sum);
  }

  synchronized Set<String> columnsOf(String row) {
    return Set.copyOf(rows.getOrDefault(row, new TreeMap<>()).keySet());
  }

  @Override
  public synchronized String toString() {
    return rows.entrySet().stream().map(Object::toString).collect(joining("\n"));
  }
}
