package dev.gatehouse.server.internal.cli;

import dev.gatehouse.server.internal.cli.common.Examples;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The commands that are about the command line itself. */
final class HelpCommands {
  private HelpCommands() {}

  @Command(name = "help", description = "List the commands, or show one's options and examples.")
  @Examples("help add-user")
  static final class ShowHelp implements Runnable {
    @Spec CommandSpec self;

    @Parameters(arity = "0..1", paramLabel = "COMMAND", completionCandidates = CommandNames.class)
    @Nullable String name;

    @Override
    public void run() {
      CommandLine root = self.root().commandLine();
      CommandLine command = name == null ? root : root.getSubcommands().get(name);
      if (command == null) {
        throw new UnmatchedArgumentException(root, List.of(String.valueOf(name)));
      }
      command.usage(root.getOut());
    }
  }

  @Command(
      name = "completion",
      description = {
        "Print a script that completes commands and options in bash and zsh.",
        "To use it, put 'source <(gatehouse completion)' in ~/.bashrc."
      })
  @Examples("completion")
  static final class Completion implements Runnable {
    @Spec CommandSpec self;

    @Override
    public void run() {
      CommandLine root = self.root().commandLine();
      root.getOut().println(AutoComplete.bash(root.getCommandName(), root));
    }
  }

  static final class CommandNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return HelpGroup.allCommands().stream()
          .map(type -> type.getAnnotation(Command.class).name())
          .iterator();
    }
  }
}
