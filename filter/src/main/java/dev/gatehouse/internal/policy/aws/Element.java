package dev.gatehouse.internal.policy.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.internal.text.Text;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A part of a document, which knows its place so that every error can name it.
 *
 * @param place such as {@code Statement[1].Action[0]}
 */
record Element(JsonNode json, String place) {
  private static final int MAX_QUOTED = 80;

  boolean exists() {
    return !json.isMissingNode();
  }

  Element get(String name) {
    return new Element(json.path(name), (place.isEmpty() ? "" : place + ".") + shortened(name));
  }

  List<String> names() {
    if (!json.isObject() || json.isEmpty()) {
      throw expected("an object that is not empty");
    }
    return json.properties().stream().map(field -> field.getKey()).toList();
  }

  void allowOnly(List<String> known) {
    for (String name : names()) {
      if (!known.contains(name)) {
        throw get(name).unknown("element", name, known);
      }
    }
  }

  /** Returns the one of {@code Name} and {@code NotName} that is there. */
  Element either(String name) {
    Element negated = get("Not" + name);
    if (get(name).exists() == negated.exists()) {
      throw error("it needs either " + name + " or Not" + name);
    }
    return negated.exists() ? negated : get(name);
  }

  /** A list of one may be written without its brackets. */
  List<Element> items() {
    if (!exists() || (json.isArray() && json.isEmpty())) {
      throw expected("a value, or a list that is not empty");
    }
    return json.isArray()
        ? IntStream.range(0, json.size())
            .mapToObj(index -> new Element(json.get(index), place + "[" + index + "]"))
            .toList()
        : List.of(this);
  }

  String text() {
    if (!json.isTextual()) {
      throw expected("a string");
    }
    return json.asText();
  }

  String scalar() {
    return json.isNumber() || json.isBoolean() ? json.asText() : text();
  }

  IllegalArgumentException expected(String what) {
    return error(exists() ? "it must be " + what : "it is missing");
  }

  IllegalArgumentException unknown(String kind, String name, Collection<String> known) {
    String shown = shortened(name);
    return error(
        "the %s '%s' is unknown; the nearest is '%s'"
            .formatted(kind, shown, Spelling.nearest(shown, known)));
  }

  IllegalArgumentException error(String cause) {
    return new IllegalArgumentException(place.isEmpty() ? cause : "at " + place + ": " + cause);
  }

  static String shortened(String text) {
    return Text.printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "…" : text);
  }
}
