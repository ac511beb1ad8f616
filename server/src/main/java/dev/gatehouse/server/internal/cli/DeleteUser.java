package dev.gatehouse.server.internal.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "delete-user", description = "Delete a user, which ends its tokens.")
final class DeleteUser implements Runnable {
  @Parameters(index = "0", paramLabel = "ACCOUNT")
  String account;

  @Parameters(index = "1", paramLabel = "USER")
  String user;

  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = Route.user(account, user);
    try (AdminClient client = admin.connect("User deletion")) {
      client.call("DELETE", route).send();
    }
  }
}
