package dev.gatehouse.internal.authz;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.Decision;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code routes} setting: who may use the paths outside {@code /v1/}. The first match decides.
 */
record RouteRules(List<Rule> rules, boolean guest) {
  private static final Decision KNOWN_CALLER =
      new Decision.Allowed(false, "No route matches, and the caller is known");
  private static final Pattern RULE =
      Pattern.compile("(\\*|[A-Za-z-]+(?:\\|[A-Za-z-]+)*)\\s+(/\\S*)\\s+(.+)");

  /**
   * HTTP's and WebDAV's. A rule for a mistyped one would leave its path open to any known caller.
   */
  private static final Set<String> METHODS =
      Set.of(
          ("* GET HEAD POST PUT PATCH DELETE OPTIONS TRACE CONNECT QUERY"
                  + " COPY MOVE MKCOL PROPFIND PROPPATCH LOCK UNLOCK REPORT SEARCH")
              .split(" "));

  private static final Set<String> KEYWORDS =
      Set.of("anyone", "authenticated", "signed-locator", ".admin", ".reseller_admin");

  record Rule(Set<String> methods, PathPattern pattern, String who, Decision allowed) {
    boolean matches(String method, String path) {
      return (methods.contains("*")
              || methods.contains(method)
              || (method.equals("HEAD") && methods.contains("GET")))
          && pattern.matches(path);
    }

    Decision decide(@Nullable Caller caller) {
      if (who.equals("signed-locator")) {
        return Authorizer.NEEDS_LOCATOR;
      }
      boolean admitted =
          who.equals("anyone")
              || (caller != null && (who.equals("authenticated") || caller.hasRole(who)));
      return admitted ? allowed : Authorizer.deny(caller, "This route is for the group " + who);
    }
  }

  static RouteRules parse(String setting, boolean guest) {
    return new RouteRules(
        Text.commaList(setting.replace('\n', ',')).stream().map(RouteRules::rule).toList(), guest);
  }

  private static Rule rule(String text) {
    Matcher rule = RULE.matcher(text);
    try {
      if (!rule.matches()) {
        throw new IllegalArgumentException(
            "write METHOD /pattern who, such as GET /public/** anyone");
      }
      // No group has a slash, so this is the next rule, which would be lost.
      require(!rule.group(3).contains("/"), "separate rules with commas");
      return new Rule(
          methods(rule.group(1)),
          pattern(rule.group(2)),
          who(rule.group(3)),
          new Decision.Allowed(false, "The route '" + text + "' allows it"));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "routes has the bad rule '" + text + "': " + e.getMessage(), e);
    }
  }

  /** Groups keep their letter case, so {@code Anyone} could be meant either way. */
  private static String who(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    require(text.equals(lower) || !KEYWORDS.contains(lower), "write " + lower + " in lower case");
    return text;
  }

  private static Set<String> methods(String text) {
    List<String> methods = List.of(text.toUpperCase(Locale.ROOT).split("\\|"));
    for (String method : methods) {
      require(METHODS.contains(method), method + " is not a method; write * for all");
    }
    return Set.copyOf(methods);
  }

  /**
   * In a {@code web.xml}, {@code /admin/*} is all below the folder, and a rule copied from there
   * must guard as much.
   */
  private static PathPattern pattern(String text) {
    checkCanMatch(text);
    return PathPattern.parse(text.endsWith("/*") ? text + "*" : withoutFinalSlash(text));
  }

  /** A rule that never matches would look like a guard and be none. */
  private static void checkCanMatch(String pattern) {
    String path = Text.percentDecodeOrKeep(pattern);
    require(
        !path.matches("(?s)/v1(\\.0)?/.+"), "Swift's rules decide under /v1/, and routes do not");
    require(!pattern.contains("{") && !pattern.contains("/:"), "write * for a part that varies");
    require(!pattern.contains("?"), "a pattern has no query");
    require(
        !pattern.toUpperCase(Locale.ROOT).contains("%2F")
            && !path.contains("//")
            && !path.contains("\\")
            && !Text.hasControl(path)
            && !RequestPath.hasDotSegment(path),
        "no request can have this path");
  }

  private static String withoutFinalSlash(String path) {
    return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
  }

  Decision decide(@Nullable Caller caller, String method, String path) {
    String plain = path.isEmpty() ? "/" : withoutFinalSlash(path);
    // Many frameworks read a method in any letter case, and a rule must not be slipped past that
    // way.
    String upper = method.toUpperCase(Locale.ROOT);
    for (Rule rule : rules) {
      if (rule.matches(upper, plain)) {
        return rule.decide(caller);
      }
    }
    if (caller != null) {
      return KNOWN_CALLER;
    }
    return guest && Authorizer.isRead(method) ? Authorizer.GUEST : Authorizer.deny(null, "");
  }
}
