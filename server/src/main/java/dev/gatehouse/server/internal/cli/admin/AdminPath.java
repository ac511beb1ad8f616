package dev.gatehouse.server.internal.cli.admin;

import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.CommandException;

/** A path under the admin API's {@code v2/}, built so that no name can turn it into another. */
public record AdminPath(String path) {
  public static final AdminPath ROOT = new AdminPath("v2");
  static final AdminPath LOGIN = new AdminPath("v1.0");

  public static AdminPath account(String account) {
    return ROOT.name("account", account);
  }

  public static AdminPath user(String account, String user) {
    return account(account).name("user", user);
  }

  /** Appends one of the API's own segments, such as {@code .services}. */
  public AdminPath then(String segment) {
    return new AdminPath(path + "/" + segment);
  }

  /** Appends a name that the user gave. An empty user, for one, would address the whole account. */
  public AdminPath name(String kind, String name) {
    if (name.isEmpty() || name.startsWith(".") || name.contains("/")) {
      throw new CommandException(
          "The " + kind + " must not be empty, start with a period or have a slash.");
    }
    return then(Text.percentEncode(name));
  }

  public AdminPath with(String parameter, String value) {
    String separator = path.contains("?") ? "&" : "?";
    return new AdminPath(path + separator + parameter + "=" + Text.percentEncode(value));
  }
}
