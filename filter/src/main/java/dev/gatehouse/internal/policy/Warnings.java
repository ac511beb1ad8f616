package dev.gatehouse.internal.policy;

import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the parts of a rule that can never match. In a CAN NOT, nothing else would show them. */
final class Warnings {
  private static final List<String> ACTIONS =
      Arrays.stream(Action.values()).map(Action::toString).toList();

  private Warnings() {}

  static List<String> about(
      NameList users, NameList actions, NameList resources, Condition condition) {
    List<String> meant = ACTIONS.stream().filter(actions::matches).toList();
    return Stream.of(
            users
                .exactNames()
                .filter(user -> user.contains(":"))
                .map(
                    user ->
                        "'" + user + "' has a colon, but users are named without their account"),
            actions.names().stream()
                .filter(name -> ACTIONS.stream().noneMatch(name::matches))
                .map(Warnings::aboutAction),
            resources.names().stream().flatMap(name -> aboutResource(name, meant).stream()),
            condition
                .comparisons()
                .map(Condition.Comparison::name)
                .filter(name -> !Facts.GIVEN.contains(name))
                .map(name -> "the condition '" + name + "' is always missing"))
        .flatMap(warnings -> warnings)
        .map(Text::printable)
        .distinct()
        .toList();
  }

  private static String aboutAction(Name action) {
    return action instanceof Name.Exact
        ? "'%s' is no action; the nearest is '%s'"
            .formatted(action.prefix(), Spelling.nearest(action.prefix(), ACTIONS))
        : "a pattern matches none of the actions, which are in lower case";
  }

  private static Optional<String> aboutResource(Name resource, List<String> actions) {
    String start = resource.prefix();
    boolean inContainer = start.indexOf('/', 1) > 0;
    String cause;
    if (!start.isEmpty() && !start.startsWith("/")) {
      cause = "each resource starts with a slash";
    } else if (inContainer && allEndIn(actions, "directory")) {
      cause = "a directory is a whole container; prefix::string limits a listing";
    } else if (!inContainer && resource instanceof Name.Exact && allEndIn(actions, "object")) {
      cause = "an object is /<container>/<object>";
    } else {
      return Optional.empty();
    }
    return Optional.of("'" + start + "' matches nothing, since " + cause);
  }

  private static boolean allEndIn(List<String> actions, String kind) {
    return !actions.isEmpty() && actions.stream().allMatch(action -> action.endsWith(kind));
  }
}
