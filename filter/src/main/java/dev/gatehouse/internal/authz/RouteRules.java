package dev.gatehouse.internal.authz;

import static dev.gatehouse.internal.text.Checks.require;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Decision;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code routes} setting: who may use the application's paths. The first match decides.
 *
 * @param claims the patterns under {@code /v1/}, which take their paths from the storage API
 */
record RouteRules(List<Rule> rules, List<PathPattern> claims, boolean hasUnchecked, boolean guest) {
  /** No group starts with a period, so this takes no group's name. */
  private static final String UNCHECKED = ".unchecked";

  private static final Decision AUTHENTICATED =
      new Decision.Allowed(false, "No route matches, and the caller is known");
  private static final Pattern REPLICATED_GROUP = Pattern.compile("(ldap/[^/]*[^/\\s]|ufds)/[^/]+");

  /** With a space or a star, it would more likely be a part of a path. */
  private static final Pattern ACCOUNT_GROUP = Pattern.compile("[^/\\s]+/[^/\\s*]+");

  private static final Pattern RULE =
      Pattern.compile("(\\*|[A-Za-z-]+(?:\\|[A-Za-z-]+)*)\\s+(/\\S*)\\s+(.+)");

  /** HTTP's and WebDAV's. A rule for a mistyped one would leave its path open to every user. */
  private static final Set<String> METHODS =
      Set.of(
          ("* GET HEAD POST PUT PATCH DELETE OPTIONS TRACE CONNECT QUERY"
                  + " COPY MOVE MKCOL PROPFIND PROPPATCH LOCK UNLOCK REPORT SEARCH")
              .split(" "));

  private static final Set<String> KEYWORDS =
      Set.of("anyone", "authenticated", "signed-locator", UNCHECKED, ".admin", ".reseller_admin");

  record Rule(
      Set<String> methods,
      PathPattern pattern,
      String who,
      @Nullable TenantGuard tenant,
      Decision allowed) {
    boolean matches(String method, String path) {
      return covers(method)
          && pattern.matches(path)
          && (tenant == null || !tenant.accountIn(path).isEmpty());
    }

    private boolean covers(String method) {
      return methods.contains("*")
          || methods.contains(method)
          || (method.equals("HEAD") && methods.contains("GET"));
    }

    /**
     * Some services read {@code /T/acme} as {@code /t/acme}, and others do not. So a tenant's rule
     * refuses in any letter case, and allows only in its own.
     */
    @Nullable Decision denialInAnyCase(@Nullable Caller caller, String method, String path) {
      return tenant != null && covers(method) && tenant.matchesInAnyCase(path)
          ? tenant.denial(caller, path)
          : null;
    }

    boolean isUnchecked() {
      return who.equals(UNCHECKED);
    }

    Decision decide(@Nullable Caller caller, String path) {
      if (tenant != null) {
        return requireNonNullElse(tenant.denial(caller, path), allowed);
      }
      if (who.equals("signed-locator")) {
        return Authorizer.NEEDS_LOCATOR;
      }
      boolean admitted =
          who.equals("anyone")
              || isUnchecked()
              || (caller != null && (who.equals("authenticated") || caller.hasRole(who)));
      return admitted ? allowed : Authorizer.deny(caller, "This route is for the group " + who);
    }
  }

  RouteRules(List<Rule> rules, boolean guest) {
    this(
        rules,
        rules.stream().map(Rule::pattern).filter(RouteRules::isClaim).toList(),
        rules.stream().anyMatch(Rule::isUnchecked),
        guest);
  }

  static RouteRules parse(String setting, String resellerPrefix, boolean guest) {
    return new RouteRules(
        Text.commaList(setting.replace('\n', ',')).stream()
            .map(text -> rule(text, resellerPrefix))
            .toList(),
        guest);
  }

  private static boolean isClaim(PathPattern pattern) {
    return StoragePaths.matches(pattern.glob() + (pattern.subtree() ? "/*" : ""));
  }

  private static Rule rule(String text, String resellerPrefix) {
    Matcher rule = RULE.matcher(text);
    try {
      if (!rule.matches()) {
        throw new IllegalArgumentException(
            "write METHOD /pattern who, such as GET /public/** anyone");
      }
      String who = rule.group(3);
      boolean isPlain = !who.contains("/") || REPLICATED_GROUP.matcher(who).matches();
      // Any other slash belongs to the next rule, which would be lost.
      require(
          isPlain || ACCOUNT_GROUP.matcher(who).matches(),
          "separate rules with commas, and write a space in a path or in account/group as %20");
      Set<String> methods = methods(rule.group(1));
      PathPattern pattern = pattern(rule.group(2), resellerPrefix);
      return new Rule(
          methods,
          pattern,
          isPlain ? who(who) : Text.percentDecodeOrKeep(who),
          TenantGuard.of(rule.group(2), pattern, who),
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
  private static PathPattern pattern(String text, String resellerPrefix) {
    String glob = TenantGuard.withStar(text);
    checkCanMatch(glob, resellerPrefix);
    return PathPattern.parse(text.endsWith("/*") ? glob + "*" : withoutFinalSlash(glob));
  }

  /** A rule that never matches would look like a guard and be none. */
  private static void checkCanMatch(String pattern, String resellerPrefix) {
    String path = Text.percentDecodeOrKeep(pattern);
    require(
        !StoragePaths.namesAccountWith(resellerPrefix, path),
        resellerPrefix.isEmpty()
            ? "Swift's rules decide under /v1/ while reseller_prefix is empty"
            : "Swift's rules decide under /v1/" + resellerPrefix + ", and routes do not");
    require(
        !pattern.contains("{") && !pattern.contains("/:"),
        "write * for a part that varies, or {account} for an account's name");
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

  /** An account's name is a group, and whoever signs up may be able to choose it. */
  List<String> warnings() {
    return rules.stream()
        .filter(rule -> rule.tenant() == null)
        .map(Rule::who)
        .filter(Set.of("member", "admin")::contains)
        .distinct()
        .map(
            who ->
                "routes has '%1$s' in a rule without {account}, where it admits the users of an account named %1$s. Put {account} in the pattern, or write authenticated or .admin"
                    .formatted(who))
        .toList();
  }

  /** Returns whether a rule under {@code /v1/} has the path, for whichever method. */
  boolean claims(String path) {
    for (PathPattern claim : claims) {
      if (claim.matches(withoutFinalSlash(path))) {
        return true;
      }
    }
    return false;
  }

  boolean isUnchecked(String method, String path) {
    Rule rule = hasUnchecked ? find(method, path) : null;
    return rule != null && rule.isUnchecked();
  }

  @Nullable Rule find(String method, String path) {
    String plain = plainPath(path);
    String upper = plainMethod(method);
    for (Rule rule : rules) {
      if (rule.matches(upper, plain)) {
        return rule;
      }
    }
    return null;
  }

  private static String plainPath(String path) {
    return path.isEmpty() ? "/" : withoutFinalSlash(path);
  }

  /** Many frameworks read a method in any letter case, which must not get around a rule. */
  private static String plainMethod(String method) {
    return method.toUpperCase(Locale.ROOT);
  }

  Decision decide(@Nullable Caller caller, String method, String path) {
    String plain = plainPath(path);
    String upper = plainMethod(method);
    for (Rule rule : rules) {
      if (rule.matches(upper, plain)) {
        return rule.decide(caller, plain);
      }
      Decision denial = rule.denialInAnyCase(caller, upper, plain);
      if (denial != null) {
        return denial;
      }
    }
    if (caller != null) {
      return AUTHENTICATED;
    }
    return guest && Authorizer.isRead(method) ? Authorizer.GUEST : Authorizer.deny(null, "");
  }
}
