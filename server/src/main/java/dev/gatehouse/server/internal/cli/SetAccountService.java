package dev.gatehouse.server.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "set-account-service", description = "Set one of an account's service URLs.")
final class SetAccountService implements Runnable {
  @Parameters(index = "0", paramLabel = "ACCOUNT")
  String account;

  @Parameters(index = "1", paramLabel = "SERVICE", description = "Such as storage.")
  String service;

  @Parameters(index = "2", paramLabel = "NAME", description = "An end point's name, or default.")
  String name;

  @Parameters(index = "3", paramLabel = "VALUE", description = "Its URL, or the default's name.")
  String value;

  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = Route.account(account).then(".services");
    ObjectNode change = Json.object();
    change.putObject(service).put(name, value);
    try (AdminClient client = admin.connect("Service set")) {
      client.call("POST", route).body(change).send();
    }
  }
}
