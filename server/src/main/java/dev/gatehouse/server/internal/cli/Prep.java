package dev.gatehouse.server.internal.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "prep", description = "Prepare the store. The server also does so when it starts.")
final class Prep implements Runnable {
  @Mixin AdminOptions admin;

  @Override
  public void run() {
    try (AdminClient client = admin.connect("Auth subsystem prep")) {
      client.call("POST", Route.ROOT.then(".prep")).send();
    }
  }
}
