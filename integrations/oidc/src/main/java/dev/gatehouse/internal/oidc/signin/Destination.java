package dev.gatehouse.internal.oidc.signin;

import java.util.function.UnaryOperator;

/**
 * What a person signs in for.
 *
 * @param isAdminPage whether it ends in a token for the admin page, and not in a session's cookie
 * @param next where a session's browser goes afterwards, if that is on the site
 */
record Destination(boolean isAdminPage, String next) {
  static final Destination UNKNOWN = new Destination(false, "");

  /** Reads the fields of a form or a query, which are empty if they are missing. */
  static Destination of(UnaryOperator<String> fields) {
    return new Destination(fields.apply("for").equals("admin"), fields.apply("next"));
  }
}
