package dev.gatehouse.server.internal.cli;

import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The user whose keys a command is about. */
final class KeyOwner {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Parameters(index = "0", paramLabel = "ACCOUNT")
  String account;

  @Parameters(index = "1", paramLabel = "USER")
  String user;

  Route keys() {
    return Route.user(account, user).then(".keys");
  }

  PrintWriter out() {
    return command.commandLine().getOut();
  }
}
