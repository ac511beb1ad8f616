package com.example.notes;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Each team's notes, in memory. They are kept by id, since a deleted team's name can be reused. */
final class Notes {
  private final Map<String, List<String>> byTeamId = new ConcurrentHashMap<>();

  List<String> of(String teamId) {
    return byTeamId.getOrDefault(teamId, List.of());
  }

  void add(String teamId, String note) {
    byTeamId.computeIfAbsent(teamId, id -> new CopyOnWriteArrayList<>()).add(note);
  }
}
