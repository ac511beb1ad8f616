package dev.gatehouse.server.internal.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words what a command changed when it replaced something that was already there. */
final class Replacement {
  private Replacement() {}

  /** Takes two admin levels as the API names them. */
  static String ofUser(String name, String levelBefore, String levelAfter) {
    String level =
        levelBefore.equals(levelAfter)
            ? "is still " + inWords(levelAfter)
            : "changed from " + inWords(levelBefore) + " to " + inWords(levelAfter);
    return Text.printable(
        "Replaced the user %s: its password is set, and its admin level %s."
            .formatted(name, level));
  }

  /** Compares each list of a role or a policy, as the API shows it. */
  static String ofLists(String kind, JsonNode before, JsonNode after) {
    List<String> changes = new ArrayList<>();
    Json.forEachField(
        after,
        (field, list) -> {
          if (list.isArray() && !field.equals("warnings")) {
            describe("removed", only(before.path(field), list), "from", field, changes);
            describe("added", only(list, before.path(field)), "to", field, changes);
          }
        });
    if (!before.path("document").equals(after.path("document"))) {
      changes.add(after.has("document") ? "set its AWS document" : "removed its AWS document");
    }
    String summary =
        changes.isEmpty() ? "nothing was added or removed" : String.join("; ", changes);
    return Text.printable(
        "Replaced the %s %s: %s.".formatted(kind, after.path("name").asText(), summary));
  }

  /** Names the fields that differ. The API shows no secret, so nothing is said of that. */
  static String ofProvider(JsonNode before, JsonNode after) {
    List<String> changed =
        Stream.of(before, after)
            .flatMap(provider -> provider.properties().stream())
            .map(Map.Entry::getKey)
            .distinct()
            .filter(field -> !before.path(field).equals(after.path(field)))
            .toList();
    String summary =
        changed.contains("issuer")
            ? "with another issuer it is a new one, which no role trusts"
            : "changed " + (changed.isEmpty() ? "no setting" : String.join(", ", changed));
    return Text.printable(
        "Replaced the provider %s: %s.".formatted(after.path("name").asText(), summary));
  }

  private static void describe(
      String verb, Set<String> entries, String preposition, String field, List<String> changes) {
    if (!entries.isEmpty()) {
      changes.add(String.join(" ", verb, String.join(", ", entries), preposition, inWords(field)));
    }
  }

  private static Set<String> only(JsonNode here, JsonNode notThere) {
    Set<String> entries = new LinkedHashSet<>();
    here.forEach(entry -> entries.add(quoted(entry)));
    notThere.forEach(entry -> entries.remove(quoted(entry)));
    return entries;
  }

  private static String quoted(JsonNode entry) {
    Stream<JsonNode> words = entry.isObject() ? Json.values(entry) : Stream.of(entry);
    return words.map(JsonNode::asText).collect(Collectors.joining(" ", "'", "'"));
  }

  private static String inWords(String wireName) {
    return wireName.replace('_', ' ');
  }
}
