package dev.gatehouse.internal.policy.aws;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Someone whom a bucket policy can name.
 *
 * @param name empty for an account, and {@code role/session} for a session
 */
public record AwsPrincipal(Type type, String account, String name) {
  /** What an ARN names. */
  public enum Type {
    ACCOUNT,
    USER,
    ROLE,
    SESSION
  }

  private static final Pattern FORMS =
      Pattern.compile(
          "(?<bare>[^:/]+)|arn:aws:iam::(?<account>[^:]+):(?:root|user/(?<user>.+)|role/(?<role>.+))"
              + "|arn:aws:sts::(?<host>[^:]+):assumed-role/(?<session>[^/]+/[^/]+)");

  public static AwsPrincipal account(String account) {
    return new AwsPrincipal(Type.ACCOUNT, account, "");
  }

  static AwsPrincipal parse(Element element) {
    String text = element.text();
    if (text.contains("*") || text.contains("?")) {
      throw element.error("a principal is \"*\" alone, or has no wildcard");
    }
    Matcher form = FORMS.matcher(text);
    if (!form.matches()) {
      throw element.error(
          "a principal is an account, arn:aws:iam::ACCOUNT:root, :user/NAME or :role/NAME, or"
              + " arn:aws:sts::ACCOUNT:assumed-role/ROLE/SESSION");
    }
    if (form.group("session") != null) {
      return new AwsPrincipal(Type.SESSION, form.group("host"), form.group("session"));
    }
    if (form.group("user") != null) {
      return new AwsPrincipal(Type.USER, form.group("account"), form.group("user"));
    }
    if (form.group("role") != null) {
      return new AwsPrincipal(Type.ROLE, form.group("account"), form.group("role"));
    }
    return account(form.group("bare") != null ? text : form.group("account"));
  }

  /** Returns the ARN. */
  @Override
  public String toString() {
    return switch (type) {
      case ACCOUNT -> "arn:aws:iam::" + account + ":root";
      case USER -> "arn:aws:iam::" + account + ":user/" + name;
      case ROLE -> "arn:aws:iam::" + account + ":role/" + name;
      case SESSION -> "arn:aws:sts::" + account + ":assumed-role/" + name;
    };
  }
}
