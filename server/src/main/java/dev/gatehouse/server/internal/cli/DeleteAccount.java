package dev.gatehouse.server.internal.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "delete-account", description = "Delete an account that has no users.")
final class DeleteAccount implements Runnable {
  @Parameters(paramLabel = "ACCOUNT")
  String account;

  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = Route.account(account);
    try (AdminClient client = admin.connect("Account deletion")) {
      client.call("DELETE", route).send();
    }
  }
}
