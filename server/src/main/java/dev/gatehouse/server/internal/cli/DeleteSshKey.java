package dev.gatehouse.server.internal.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "delete-ssh-key", description = "Delete an SSH key.")
final class DeleteSshKey implements Runnable {
  @Mixin KeyOwner owner = new KeyOwner();

  @Parameters(index = "2", paramLabel = "FINGERPRINT", description = "As list-ssh-keys shows it.")
  String fingerprint = "";

  @Mixin AdminOptions admin = new AdminOptions();

  @Override
  public void run() {
    Route route = Route.sshKeys(owner).name("fingerprint", fingerprint);
    try (AdminClient client = admin.connect("SSH key deletion")) {
      client.call("DELETE", route).send();
    }
  }
}
