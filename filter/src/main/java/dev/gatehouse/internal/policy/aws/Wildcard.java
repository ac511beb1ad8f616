package dev.gatehouse.internal.policy.aws;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text with {@code *}, {@code ?} and variables. A variable's value is never a wildcard. */
final class Wildcard {
  private sealed interface Part {}

  private record Literal(String text) implements Part {}

  private record Variable(AwsKey key, @Nullable String fallback) implements Part {}

  private enum Joker implements Part {
    ANY_TEXT,
    ONE_CHARACTER
  }

  private static final Pattern VARIABLE =
      Pattern.compile("\\$\\{(?:([*?$])|\\s*+([^\\s,}]++)\\s*+(?:,\\s*+'([^']*+)'\\s*+)?)}");

  private final Part[] parts;

  private Wildcard(List<Part> parts) {
    this.parts = parts.toArray(Part[]::new);
  }

  /**
   * Compiles text from this place in a document.
   *
   * @param jokers whether {@code *} and {@code ?} are more than text
   * @param variables whether <code>${…}</code> is
   */
  static Wildcard parse(String text, boolean jokers, boolean variables, Element place) {
    List<Part> parts = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    int at = 0;
    while (at < text.length()) {
      char next = text.charAt(at);
      if (variables && text.startsWith("${", at)) {
        Matcher variable = VARIABLE.matcher(text).region(at, text.length());
        if (!variable.lookingAt()) {
          throw place.error("a variable is written ${key} or ${key, 'default'}");
        }
        if (variable.group(1) != null) {
          literal.append(variable.group(1));
        } else {
          flush(literal, parts);
          parts.add(new Variable(AwsKey.named(variable.group(2), place), variable.group(3)));
        }
        at = variable.end();
        continue;
      }
      if (jokers && (next == '*' || next == '?')) {
        flush(literal, parts);
        parts.add(next == '*' ? Joker.ANY_TEXT : Joker.ONE_CHARACTER);
      } else {
        literal.append(next);
      }
      at++;
    }
    flush(literal, parts);
    return new Wildcard(parts);
  }

  private static void flush(StringBuilder literal, List<Part> parts) {
    if (!literal.isEmpty()) {
      parts.add(new Literal(literal.toString()));
      literal.setLength(0);
    }
  }

  /** Returns what every match starts with. */
  String prefix() {
    return parts.length > 0 && parts[0] instanceof Literal first ? first.text() : "";
  }

  boolean isLiteral() {
    return parts.length == (prefix().isEmpty() ? 0 : 1);
  }

  /** For a pattern without variables, while its document is read. */
  boolean matches(String text, boolean ignoreCase) {
    try {
      return matches(text, ignoreCase, new Evaluation(key -> null));
    } catch (AwsRequest.Undecidable e) {
      return false;
    }
  }

  /** Only the last star is ever tried again, so no pattern takes exponential time. */
  boolean matches(String text, boolean ignoreCase, Evaluation evaluation) {
    int part = 0;
    int at = 0;
    int afterStar = -1;
    int retry = 0;
    while (part < parts.length || at < text.length()) {
      if (part < parts.length && parts[part] == Joker.ANY_TEXT) {
        evaluation.spend(1);
        afterStar = ++part;
        if (part == parts.length) {
          return true;
        }
        if (part == parts.length - 1 && parts[part] instanceof Literal suffix) {
          at = Math.max(at, text.length() - suffix.text().length());
        }
        retry = at;
        continue;
      }
      at = part < parts.length ? endOf(parts[part++], text, at, ignoreCase, evaluation) : -1;
      if (at < 0) {
        if (afterStar < 0 || retry == text.length()) {
          return false;
        }
        retry = text.offsetByCodePoints(retry, 1);
        at = retry;
        part = afterStar;
      }
    }
    return true;
  }

  /** Returns where the part ends if it is found at this index, or else -1. */
  private static int endOf(
      Part part, String text, int at, boolean ignoreCase, Evaluation evaluation) {
    evaluation.spend(1);
    String wanted;
    if (part instanceof Literal literal) {
      wanted = literal.text();
    } else if (part instanceof Variable variable) {
      String value = evaluation.value(variable.key());
      wanted = value != null ? value : variable.fallback();
    } else {
      return at < text.length() ? text.offsetByCodePoints(at, 1) : -1;
    }
    if (wanted == null
        || wanted.length() > text.length() - at
        || (!ignoreCase && !wanted.isEmpty() && wanted.charAt(0) != text.charAt(at))) {
      return -1;
    }
    evaluation.spend(wanted.length());
    return text.regionMatches(ignoreCase, at, wanted, 0, wanted.length())
        ? at + wanted.length()
        : -1;
  }
}
