package dev.gatehouse.server.internal.cli;

import dev.gatehouse.internal.text.Text;
import picocli.CommandLine.Option;

/** How {@code add-account} and {@code add-user} make an account. */
final class NewAccount {
  @Option(
      names = {"-s", "--suffix"},
      paramLabel = "SUFFIX",
      description = "What follows the reseller prefix in a new account's id (default: random).")
  String suffix = "";

  void create(AdminClient client, Route account) {
    if (Text.hasControl(suffix)) {
      throw new Failure("The suffix has a control character. Remove it.");
    }
    client.call("PUT", account).header("X-Account-Suffix", suffix).send();
  }
}
