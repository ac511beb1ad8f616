package dev.gatehouse.internal.policy;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;

/** One entry of a list of principals, actions or resources. */
sealed interface Name {
  boolean matches(String text);

  /** Returns what every match starts with. */
  String prefix();

  record Exact(String prefix) implements Name {
    @Override
    public boolean matches(String text) {
      return prefix.equals(text);
    }
  }

  record Expression(Regex regex) implements Name {
    @Override
    public boolean matches(String text) {
      return regex.isFoundIn(text);
    }

    @Override
    public String prefix() {
      return "";
    }
  }

  /**
   * Matches the whole text, and a star stands for any part of it.
   *
   * @param parts what stands around and between the stars
   */
  record Glob(List<String> parts) implements Name {
    static Glob parse(String word) {
      return new Glob(
          Arrays.stream(word.split("(?<!\\\\)\\*", -1))
              .map(part -> part.replace("\\*", "*"))
              .toList());
    }

    @Override
    public boolean matches(String text) {
      int last = parts.size() - 1;
      if (last == 0 || !text.startsWith(prefix())) {
        return text.equals(prefix());
      }
      int at = prefix().length();
      for (int i = 1; i < last; i++) {
        at = text.indexOf(parts.get(i), at);
        if (at < 0) {
          return false;
        }
        at += parts.get(i).length();
      }
      return text.length() - at >= parts.get(last).length() && text.endsWith(parts.get(last));
    }

    @Override
    public String prefix() {
      return parts.get(0);
    }

    String asRegex() {
      return parts.stream()
          .map(part -> part.replaceAll("[\\\\/^$.*+?()\\[\\]{}|]", "\\\\$0"))
          .collect(joining(".*", "/^", "$/"));
    }
  }
}
