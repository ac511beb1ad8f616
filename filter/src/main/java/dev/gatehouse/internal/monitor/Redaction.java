package dev.gatehouse.internal.monitor;

import java.util.regex.Pattern;

/** Makes text that a client chose fit for the audit log. */
final class Redaction {
  private static final String HIDDEN = "[hidden]";
  private static final int MAX_LENGTH = 1024;

  /** Anything shorter in the pattern below comes after an equals sign or {@code /.token/}. */
  private static final int SHORTEST_SHAPE = 16;

  private static final Pattern TOKEN_ROUTE = Pattern.compile("(?<=/\\.token/).+", Pattern.DOTALL);

  private static final Pattern LOGIN_NAME = Pattern.compile("(?<=/v1/users/).+", Pattern.DOTALL);

  /** Found by their shape, because a credential in the wrong place is just as good as ever. */
  private static final Pattern CREDENTIAL =
      Pattern.compile(
          String.join(
              "|",
              TOKEN_ROUTE.pattern(),
              "tk\\p{XDigit}{16,}",
              "gatepw_\\p{XDigit}{16,}",
              // A JWT; a locator's signature; a macaroon or a session token.
              "eyJ[\\w.-]{16,}",
              "(?<=[+ ]A)\\p{XDigit}{16,}",
              "[\\w+=-]{100,}",
              "(?i)(?<=signature=|token=|sig=|jsessionid=)[^&]+"),
          Pattern.DOTALL);

  private Redaction() {}

  static String of(String text) {
    return hide(CREDENTIAL, text);
  }

  /** For what a change that was made names: the log must show it, whatever its shape. */
  static String ofStoredNames(String text) {
    return hide(TOKEN_ROUTE, text);
  }

  /** Leaves the account of {@code account:user}. */
  static String withoutUser(String name) {
    return name.substring(0, name.indexOf(':') + 1) + HIDDEN;
  }

  /** AuthN's login has the name in its path. */
  static String withoutLoginName(String path) {
    return LOGIN_NAME.matcher(path).replaceFirst(HIDDEN);
  }

  private static String hide(Pattern secret, String text) {
    // Most fields are a word, and the pattern would take longer than the rest of a repeat login.
    if (text.length() <= SHORTEST_SHAPE && text.indexOf('=') < 0 && !text.contains("/.")) {
      return text;
    }
    String shown = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
    return secret.matcher(shown).replaceAll(HIDDEN);
  }
}
