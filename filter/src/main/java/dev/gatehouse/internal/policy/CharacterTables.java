package dev.gatehouse.internal.policy;

import static dev.gatehouse.internal.text.Checks.require;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Weighs the tables of characters that RE2/J builds while it compiles, of which an expression's
 * length says nothing.
 */
final class CharacterTables {
  /** A class such as {@code \pL} takes kilobytes each time it is written. */
  private static final int UNICODE_CLASS_STEPS = 50;

  /** To ignore case, RE2/J visits each character of a range. */
  private static final int FOLDS_PER_STEP = 100;

  /** RE2/J 1.8 seeks the other cases of these old Cyrillic letters for ever. */
  private static final int FIRST_ENDLESS = 0x1C80;

  private static final int LAST_ENDLESS = 0x1C88;

  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\(x\\{|.)");

  private CharacterTables() {}

  /** Throws {@link IllegalArgumentException} with a clause if the body must not be compiled. */
  static int stepsOf(String body, boolean ignoresCase) {
    int steps = 0;
    Matcher escapes = ESCAPE.matcher(body);
    while (escapes.find()) {
      String escape = escapes.group(1);
      require(
          !"x{".equals(escape),
          "the regular expression has \\x{, which JavaScript and RE2 read differently");
      steps += "p".equalsIgnoreCase(escape) ? UNICODE_CLASS_STEPS : 0;
    }
    for (int at = 0; ignoresCase && at < body.length(); at = Regex.endOfAtom(body, at)) {
      steps += foldingSteps(body.substring(at, Math.min(body.length(), Regex.endOfAtom(body, at))));
    }
    require(
        steps <= Regex.MAX_STEPS,
        "the regular expression has too many \\p classes, or ranges too wide for the flag i");
    return steps;
  }

  /** Takes one character, escape or class. No escape that is left stands for one above 511. */
  private static int foldingSteps(String atom) {
    int[] text = atom.codePoints().toArray();
    int steps = 0;
    for (int at = 0; at < text.length; at++) {
      int last = text[at];
      int hyphen = at > 0 && text[at - 1] == '\\' ? at - 2 : at - 1;
      int first = hyphen > 0 && text[hyphen] == '-' ? Math.min(last, text[hyphen - 1]) : last;
      require(
          last < FIRST_ENDLESS || first > LAST_ENDLESS,
          "with the flag i, a regular expression cannot have or span U+1C80 to U+1C88");
      steps += (last - first) / FOLDS_PER_STEP;
    }
    return steps;
  }
}
