package dev.gatehouse.server.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "add-access-key", description = "Make an S3 access key, and show its secret once.")
final class AddAccessKey implements Runnable {
  @Mixin KeyOwner owner;

  @Option(
      names = "--expires-in",
      paramLabel = "SECONDS",
      description = "How long the key lasts (default: until it is deleted).")
  @Nullable Long seconds;

  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = owner.keys();
    try (AdminClient client = admin.connect("Access key creation")) {
      JsonNode key =
          client.call("POST", route).body(Json.object().put("expires_in", seconds)).json();
      // These lines can go into ~/.aws/credentials as they are.
      owner.out().println("aws_access_key_id = " + key.path("access_key_id").asText());
      owner.out().println("aws_secret_access_key = " + key.path("secret_access_key").asText());
    }
  }
}
