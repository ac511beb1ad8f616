package dev.gatehouse.server.internal.cli;

import dev.gatehouse.internal.text.Text;

/** A path under the admin API's {@code v2/}, built so that no name can turn it into another. */
record Route(String path) {
  static final Route ROOT = new Route("v2");

  static Route account(String account) {
    return ROOT.name("account", account);
  }

  static Route user(String account, String user) {
    return account(account).name("user", user);
  }

  static Route sshKeys(KeyOwner owner) {
    return user(owner.account, owner.user).then(".ssh-keys");
  }

  /** Appends one of the API's own segments, such as {@code .services}. */
  Route then(String segment) {
    return new Route(path + "/" + segment);
  }

  /** Appends a name that the user gave. An empty user, for one, would address the whole account. */
  Route name(String kind, String name) {
    if (name.isEmpty() || name.startsWith(".") || name.contains("/")) {
      throw new Failure("The " + kind + " must not be empty, start with a period or have a slash.");
    }
    return then(Text.percentEncode(name));
  }

  Route with(String parameter, String value) {
    String separator = path.contains("?") ? "&" : "?";
    return new Route(path + separator + parameter + "=" + Text.percentEncode(value));
  }
}
