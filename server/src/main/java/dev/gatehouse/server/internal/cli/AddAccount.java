package dev.gatehouse.server.internal.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "add-account", description = "Create an account.")
final class AddAccount implements Runnable {
  @Parameters(paramLabel = "ACCOUNT")
  String account;

  @Mixin NewAccount newAccount;
  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = Route.account(account);
    try (AdminClient client = admin.connect("Account creation")) {
      newAccount.create(client, route);
    }
  }
}
