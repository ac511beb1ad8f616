package dev.gatehouse.server.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "list-access-keys",
    description = "List a user's S3 access keys: id, creation and expiry.")
final class ListAccessKeys implements Runnable {
  @Mixin KeyOwner owner;
  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = owner.keys();
    try (AdminClient client = admin.connect("Access key listing")) {
      for (JsonNode key : client.call("GET", route).json().path("keys")) {
        owner
            .out()
            .println(
                String.join(
                    "\t",
                    key.path("access_key_id").asText(),
                    key.path("created").asText(),
                    key.path("expires").asText("never")));
      }
    }
  }
}
