package dev.gatehouse.server.internal.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "list-ssh-keys",
    description = "List a user's SSH keys: fingerprint, type, creation and comment.")
final class ListSshKeys implements Runnable {
  @Mixin KeyOwner owner = new KeyOwner();

  @Mixin AdminOptions admin = new AdminOptions();

  @Override
  public void run() {
    Route route = Route.sshKeys(owner);
    try (AdminClient client = admin.connect("SSH key listing")) {
      for (JsonNode key : client.call("GET", route).json().path("keys")) {
        owner
            .out()
            .println(
                Stream.of("fingerprint", "type", "created", "comment")
                    .map(field -> key.path(field).asText())
                    .collect(joining("\t")));
      }
    }
  }
}
