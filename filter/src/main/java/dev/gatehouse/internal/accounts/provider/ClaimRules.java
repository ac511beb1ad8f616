package dev.gatehouse.internal.accounts.provider;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Claims that a token must all have, each with one of the listed values. */
public record ClaimRules(Map<String, List<String>> allowed) {
  /** Reads a field such as {@code {"hd": "example.com", "groups": ["a", "b"]}}, if it is there. */
  static ClaimRules parse(JsonNode json, String field) {
    String form = field + " must give each claim a value, or a list of values";
    require(!json.has(field) || json.get(field).isObject(), form);
    Map<String, List<String>> allowed = new LinkedHashMap<>();
    Json.forEachField(
        json.path(field),
        (claim, given) -> {
          List<JsonNode> values = given.isArray() ? Json.values(given).toList() : List.of(given);
          require(
              !values.isEmpty()
                  && values.stream().allMatch(value -> value.isTextual() || value.isBoolean()),
              form);
          allowed.put(claim, values.stream().map(JsonNode::asText).toList());
        });
    return new ClaimRules(Collections.unmodifiableMap(allowed));
  }

  public boolean isEmpty() {
    return allowed.isEmpty();
  }

  /** Returns the first claim that is missing, or has none of its values. */
  public Optional<String> firstUnmet(Map<String, ?> claims) {
    return allowed.entrySet().stream()
        .filter(rule -> Collections.disjoint(rule.getValue(), valuesOf(claims, rule.getKey())))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** Providers send one value either alone or in a list. */
  static List<String> valuesOf(Map<String, ?> claims, String name) {
    Object claim = believed(claims, name);
    Stream<?> values = claim instanceof Collection<?> list ? list.stream() : Stream.of(claim);
    return values
        .filter(value -> value instanceof String || value instanceof Boolean)
        .map(String::valueOf)
        .toList();
  }

  /** Anybody can type another's address into a profile, so an unverified one counts as missing. */
  static @Nullable Object believed(Map<String, ?> claims, String name) {
    return name.equals("email") && valuesOf(claims, "email_verified").contains("false")
        ? null
        : claims.get(name);
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object();
    allowed.forEach((claim, values) -> values.forEach(json.putArray(claim)::add));
    return json;
  }
}
