package dev.gatehouse.server.internal.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "log-out",
    description = "End all of a user's tokens, or one token.",
    customSynopsis = {
      "gatehouse log-out [OPTIONS] ACCOUNT USER",
      "   or: gatehouse log-out [-A=URL] --token=TOKEN"
    })
final class LogOut implements Runnable {
  private static final String TASK = "Log-out";

  @Spec CommandSpec command;

  @Parameters(arity = "0..2", paramLabel = "ACCOUNT USER", hideParamSyntax = true)
  List<String> names = List.of();

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "The token to end. Holding it is enough, so no admin key is needed.")
  @Nullable String token;

  @Mixin AdminOptions admin;

  @Override
  public void run() {
    if (names.size() != (token == null ? 2 : 0)) {
      throw new ParameterException(command.commandLine(), "Give ACCOUNT and USER, or --token");
    }
    Route route =
        token == null
            ? Route.user(names.get(0), names.get(1)).then(".tokens")
            : Route.ROOT.then(".token").name("token", token);
    try (AdminClient client =
        token == null ? admin.connect(TASK) : admin.connectAnonymously(TASK)) {
      client.call("DELETE", route).send();
    }
  }
}
