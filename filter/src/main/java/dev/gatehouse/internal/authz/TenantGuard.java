package dev.gatehouse.internal.authz;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.Decision;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a rule of {@code routes} with {@code {account}} asks: that the caller's own account is the
 * one that the path names. No admin level stands in for that, so a servlet may go by either.
 *
 * @param segment the number of slashes before the account's name
 * @param role what the caller needs besides, as {@link Caller#hasRole} reads it
 * @param audience those admitted, worded to stand before "the account"
 */
record TenantGuard(int segment, @Nullable String role, String audience, PathPattern inLowerCase) {
  static final String VARIABLE = "{account}";

  private static final String GROUP_PREFIX = VARIABLE + "/";
  private static final Pattern PERCENT_ESCAPE = Pattern.compile("%\\p{XDigit}{2}");
  private static final Decision AMBIGUOUS_NAME =
      new Decision.Denied(
          403,
          "The account's name has ;, ?, # or a percent escape, so a service could take it for"
              + " another account's");

  /** Returns the pattern with a star for the account. Throws if the variable is out of place. */
  static String withStar(String pattern) {
    int at = pattern.indexOf(VARIABLE);
    require(
        at < 0 || (at == pattern.lastIndexOf(VARIABLE) && segmentOf(pattern) > 0),
        "{account} must be one whole segment, and appear once");
    return pattern.replace(VARIABLE, "*");
  }

  /**
   * Returns null for a rule that asks nothing about the path's account. Without the variable,
   * {@code member} and {@code admin} are groups like any other.
   */
  static @Nullable TenantGuard of(String text, PathPattern pattern, String who) {
    if (!text.contains(VARIABLE)) {
      require(!who.startsWith(GROUP_PREFIX), who + " needs {account} in the pattern");
      return null;
    }
    int segment = segmentOf(text);
    PathPattern lower = new PathPattern(pattern.glob().toLowerCase(Locale.ROOT), pattern.subtree());
    return switch (who) {
      case "anyone" -> null;
      case "member" -> new TenantGuard(segment, null, "the users of", lower);
      case "admin" -> new TenantGuard(segment, AdminLevel.ADMIN_GROUP, "the admins of", lower);
      default -> {
        String group = groupIn(who);
        String role = new AccountGroup(AccountGroup.OWN_ACCOUNT, group).toString();
        yield new TenantGuard(segment, role, "the group " + group + " of", lower);
      }
    };
  }

  private static int segmentOf(String pattern) {
    return List.of(pattern.split("/")).indexOf(VARIABLE);
  }

  /** With any other group, the rule would seem to keep tenants apart and not do so. */
  private static String groupIn(String who) {
    require(
        who.startsWith(GROUP_PREFIX),
        "with {account}, write member, admin, {account}/<group> or anyone; for the users of other"
            + " accounts too, write * in place of {account}");
    String group = Text.percentDecodeOrKeep(who.substring(GROUP_PREFIX.length()));
    require(Names.isAddressable(group), "no group can have this name; for admins, write admin");
    return group;
  }

  /** Returns the segment of a matching path that names the account. It is empty for the root. */
  String accountIn(String path) {
    int start = 0;
    for (int i = 0; i < segment; i++) {
      start = path.indexOf('/', start) + 1;
    }
    int end = path.indexOf('/', start);
    return path.substring(start, end < 0 ? path.length() : end);
  }

  boolean matchesInAnyCase(String path) {
    return inLowerCase.matches(path.toLowerCase(Locale.ROOT)) && !accountIn(path).isEmpty();
  }

  /** Returns null if the caller is admitted. */
  @Nullable Decision denial(@Nullable Caller caller, String path) {
    String account = accountIn(path);
    if (caller == null || !caller.isMemberOf(account) || (role != null && !caller.hasRole(role))) {
      return Authorizer.deny(
          caller, "This route is for " + audience + " the account that the path names");
    }
    return isAmbiguous(account) ? AMBIGUOUS_NAME : null;
  }

  /** A proxy or a forward may decode the path again, and {@code acme;x} then becomes acme. */
  private static boolean isAmbiguous(String account) {
    return account.indexOf(';') >= 0
        || account.indexOf('?') >= 0
        || account.indexOf('#') >= 0
        || (account.indexOf('%') >= 0 && PERCENT_ESCAPE.matcher(account).find());
  }
}
