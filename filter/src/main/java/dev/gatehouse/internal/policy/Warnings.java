package dev.gatehouse.internal.policy;

import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the parts of a rule that can never match. In a CAN NOT, nothing else would show them. */
final class Warnings {
  private static final List<String> ACTIONS =
      Arrays.stream(Action.values()).map(Action::toString).toList();
  private static final Set<String> STORAGE_VERBS =
      Set.of("get", "put", "delete", "read", "write", "list");
  private static final int MAX_TYPOS = 2;
  private static final Set<String> METHODS = Set.of("GET", "HEAD", "PUT", "POST", "DELETE");
  private static final Map<String, String> ACTION_BY_KEY =
      Map.of("size", "putobject", "prefix", "getdirectory");
  private static final Map<String, Set<String>> TYPES_BY_KEY =
      Map.of(
          "sourceip", Set.of("ip", "string"),
          "date", Set.of("date", "day", "time"),
          "day", Set.of("date", "day", "time"),
          "time", Set.of("date", "day", "time"),
          "size", Set.of("number"),
          "fromjob", Set.of("boolean"),
          "activeRoles", Set.of("array"));
  private static final Pattern PUNCTUATION = Pattern.compile("[;.:'\"`\\p{Pi}\\p{Pf}]$");
  private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}|^\\s|\\s$");

  private Warnings() {}

  static List<String> about(
      boolean allows, NameList users, NameList actions, NameList resources, Condition condition) {
    List<String> meant =
        ACTIONS.stream().filter(action -> actions.matches(action, new Budget())).toList();
    List<String> named =
        meant.isEmpty() || actions.exactNames().count() == actions.names().size() ? meant : ACTIONS;
    return Stream.of(
            users.names().stream().flatMap(name -> aboutUser(name).stream()),
            actions.names().stream()
                .filter(
                    name ->
                        ACTIONS.stream().noneMatch(action -> name.matches(action, new Budget())))
                .filter(name -> seemsMeantForStorage(name, allows))
                .map(Warnings::aboutAction),
            resources.names().stream()
                .flatMap(name -> ResourceWarnings.about(name, meant).stream()),
            ResourceWarnings.aboutDenied(resources, meant).filter(any -> !allows).stream(),
            condition.comparisons().flatMap(test -> aboutTest(test, named).stream()))
        .flatMap(warnings -> warnings)
        .map(Text::printable)
        .distinct()
        .toList();
  }

  /** Returns a name as it was written, or how a regular expression's matches start. */
  static String textOf(Name name) {
    if (name instanceof Name.Expression expression) {
      return expression.regex().anchoredStart();
    }
    return name instanceof Name.Glob glob ? String.join("*", glob.parts()) : name.prefix();
  }

  static Optional<String> aboutSpelling(Name name) {
    String text = textOf(name);
    if (name instanceof Name.Exact && text.contains("*")) {
      return Optional.of("'" + text + "' is in quotes, where * stands only for a star");
    }
    return name instanceof Name.Expression ? Optional.empty() : aboutSpelling(text);
  }

  private static Optional<String> aboutSpelling(String text) {
    if (PUNCTUATION.matcher(text).find()) {
      return Optional.of(
          "'%s' matches only what ends in '%s'".formatted(text, text.substring(text.length() - 1)));
    }
    return INVISIBLE.matcher(text).find()
        ? Optional.of("'" + text + "' has an invisible character, or a space at one end")
        : Optional.empty();
  }

  private static Optional<String> aboutUser(Name user) {
    String text = textOf(user);
    return text.contains(":")
        ? Optional.of("'" + text + "' has a colon, but users are named without their account")
        : aboutSpelling(user);
  }

  /**
   * Any other name may be one of the application's actions. So may a bare verb, but a CAN NOT that
   * was meant for storage would fail without a sign.
   */
  private static boolean seemsMeantForStorage(Name action, boolean allows) {
    String text = textOf(action).replace("*", "").toLowerCase(Locale.ROOT);
    return (STORAGE_VERBS.contains(text) && !(allows && action instanceof Name.Exact))
        || text.matches("(?s)s3:.*|object|directory")
        || ACTIONS.stream().anyMatch(known -> isMisspelling(text, known));
  }

  private static boolean isMisspelling(String text, String known) {
    return Math.abs(text.length() - known.length()) <= MAX_TYPOS
        && Spelling.distance(text, known) <= MAX_TYPOS;
  }

  private static String aboutAction(Name action) {
    return action instanceof Name.Exact
        ? "'%s' is no action; the nearest is '%s'"
            .formatted(action.prefix(), Spelling.nearest(action.prefix(), ACTIONS))
        : "a pattern matches none of the actions, which are in lower case";
  }

  private static Optional<String> aboutTest(Condition.Comparison test, List<String> actions) {
    String key = test.name();
    String missing = "the condition '" + key + "' is always missing";
    if (!ConditionKeys.GIVEN.contains(key)) {
      return Optional.of(missing);
    }
    String needed = ACTION_BY_KEY.get(key);
    if (needed != null && !actions.contains(needed)) {
      return Optional.of(missing + ", since only " + needed + " has it");
    }
    String type = test.type();
    if (type != null && !TYPES_BY_KEY.getOrDefault(key, Set.of("string")).contains(type)) {
      return Optional.of(missing + " with the type " + type);
    }
    if (key.equals("fromjob") && test.operator().equals("=") && test.values().contains("true")) {
      return Optional.of("the condition 'fromjob' is always false");
    }
    return Set.of("=", "!=", "in", "contains").contains(test.operator())
        ? test.values().stream()
            .flatMap(value -> aboutValue(key, value, actions).stream())
            .findFirst()
        : Optional.empty();
  }

  private static Optional<String> aboutValue(String key, String value, List<String> actions) {
    boolean patchesApplication = actions.isEmpty() && value.equals("PATCH");
    if (key.equals("method") && !METHODS.contains(value) && !patchesApplication) {
      return Optional.of("'" + value + "' is none of the methods GET, HEAD, PUT, POST and DELETE");
    }
    if (value.contains("*")) {
      return Optional.of("'" + value + "' is plain text in a condition; LIKE takes a pattern");
    }
    return key.equals("sourceip") ? Optional.empty() : aboutSpelling(value);
  }
}
