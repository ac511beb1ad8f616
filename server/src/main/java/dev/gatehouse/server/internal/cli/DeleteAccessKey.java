package dev.gatehouse.server.internal.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "delete-access-key", description = "Delete an S3 access key.")
final class DeleteAccessKey implements Runnable {
  @Mixin KeyOwner owner;

  @Parameters(index = "2", paramLabel = "ACCESS_KEY_ID")
  String id;

  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = owner.keys().name("access key id", id);
    try (AdminClient client = admin.connect("Access key deletion")) {
      client.call("DELETE", route).send();
    }
  }
}
