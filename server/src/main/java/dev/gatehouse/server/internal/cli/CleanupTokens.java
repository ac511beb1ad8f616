package dev.gatehouse.server.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(name = "cleanup-tokens", description = "Remove expired tokens now, or purge live ones.")
final class CleanupTokens implements Callable<Integer> {

  @Spec CommandSpec command;

  @Option(
      names = {"-t", "--token-life"},
      paramLabel = "SECONDS",
      description = "Check only tokens that are older than this (default: check all).")
  double tokenLife;

  @Option(
      names = {"-s", "--sleep"},
      paramLabel = "SECONDS",
      description = "The pause between batches of tokens (default: ${DEFAULT-VALUE}).")
  double sleep = 0.1;

  @Option(
      names = {"-v", "--verbose"},
      description = "Print the counts after each batch.")
  boolean verbose;

  @Option(
      names = "--purge",
      paramLabel = "ACCOUNT",
      description = "Remove all tokens of this account, expired or not.")
  @Nullable String purge;

  @Option(names = "--purge-all", description = "Remove all tokens, expired or not.")
  boolean purgeAll;

  @Mixin AdminOptions admin;

  @Override
  public Integer call() throws InterruptedException {
    Route first = firstBatch();
    long examined = 0;
    long removed = 0;
    long lastReport = System.nanoTime();
    try (AdminClient client = admin.connect("Token clean-up")) {
      Route next = first;
      while (true) {
        JsonNode batch = client.call("POST", next).json();
        examined += batch.path("examined").asLong();
        removed += batch.path("removed").asLong();
        String progress = "Examined " + examined + " tokens and removed " + removed + ".";
        if (verbose) {
          command.commandLine().getOut().println(progress);
        } else if (System.nanoTime() - lastReport > Progress.INTERVAL.toNanos()) {
          command.commandLine().getErr().println(progress);
          lastReport = System.nanoTime();
        }
        if (!batch.hasNonNull("next_marker")) {
          return 0;
        }
        next = first.with("marker", batch.path("next_marker").asText());
        Thread.sleep((long) (sleep * 1000));
      }
    }
  }

  private Route firstBatch() {
    if (!(tokenLife >= 0 && sleep >= 0)) {
      throw misuse("--token-life and --sleep must not be negative");
    }
    if (purge != null && (purgeAll || purge.isEmpty())) {
      throw misuse("Give --purge with an account, or --purge-all, but not both");
    }
    Route route = Route.ROOT.then(".cleanup");
    if (purge != null) {
      return route.with("purge", purge);
    }
    if (purgeAll) {
      return route.with("purge_all", "true");
    }
    return tokenLife < 1 ? route : route.with("token_life", Long.toString((long) tokenLife));
  }

  private ParameterException misuse(String problem) {
    return new ParameterException(command.commandLine(), problem);
  }
}
