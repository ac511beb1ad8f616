package dev.gatehouse.internal.authz;

import java.util.Locale;

/** The headers that set an ACL. */
public final class AclHeaders {
  private AclHeaders() {}

  /** Returns whether a clean ACL has a referrer rule that allows. Anyone can send any referrer. */
  public static boolean isPublic(String header, String cleaned) {
    return header.equalsIgnoreCase("x-container-read")
        && ContainerAcl.parse(cleaned).referrers().stream().anyMatch(rule -> !rule.startsWith("-"));
  }

  /** Returns the form to store, or throws {@link IllegalArgumentException}. */
  public static String clean(String header, String value) {
    return switch (header.toLowerCase(Locale.ROOT)) {
      case "x-container-read" -> ContainerAcl.cleanRead(value);
      case "x-container-write" -> ContainerAcl.cleanWrite(value);
      case "x-account-access-control" -> AccountAcl.clean(value);
      default -> throw new IllegalArgumentException(header + " is not an ACL header");
    };
  }
}
