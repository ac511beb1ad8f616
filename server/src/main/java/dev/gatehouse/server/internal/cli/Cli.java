package dev.gatehouse.server.internal.cli;

import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.DurationConverter;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.cli.common.Subcommand;
import dev.gatehouse.server.internal.cli.common.Terminal;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code gatehouse} command, which only leads to its subcommands. */
@Command(
    name = "gatehouse",
    description = "Accounts, logins and access control, kept in an object store.",
    mixinStandardHelpOptions = true,
    versionProvider = Cli.Version.class,
    sortOptions = false,
    scope = ScopeType.INHERIT)
@Examples({"serve", "add-user --admin acme alice", "list --plain-text acme"})
public final class Cli implements Subcommand.Root {
  /** What the JVM leaves of a byte that the locale's character set lacks. */
  private static final char UNDECODABLE = 0xFFFD;

  private final Map<String, String> environment;
  private final Terminal terminal;

  private Cli(Map<String, String> environment, Terminal terminal) {
    this.terminal = terminal;
    this.environment = environment;
  }

  /** Runs one command line, and returns its exit status. */
  public static int run(
      Map<String, String> environment,
      Terminal terminal,
      PrintWriter out,
      PrintWriter err,
      String... arguments) {
    if (Arrays.stream(arguments).anyMatch(argument -> argument.indexOf(UNDECODABLE) >= 0)) {
      err.println("An argument is not valid text in this locale. Use UTF-8, with LC_ALL=C.UTF-8.");
      return ExitCode.USAGE;
    }
    return commandLine(environment, terminal, commandsFor(arguments))
        .setOut(out)
        .setErr(err)
        .execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
  }

  public static CommandLine commandLine(Map<String, String> environment, Terminal terminal) {
    return commandLine(environment, terminal, HelpGroup.allCommands());
  }

  /** To build every command takes longer than to run one, so only help and mistakes do. */
  static List<Class<?>> commandsFor(String... arguments) {
    List<Class<?>> all = HelpGroup.allCommands();
    for (Class<?> type : all) {
      if (arguments.length > 0
          && type.getEnclosingClass() != HelpCommands.class
          && type.getAnnotation(Command.class).name().equals(arguments[0])) {
        return List.of(type);
      }
    }
    return all;
  }

  private static CommandLine commandLine(
      Map<String, String> environment, Terminal terminal, List<Class<?>> commands) {
    CommandLine root = new CommandLine(new Cli(environment, terminal));
    commands.forEach(root::addSubcommand);
    HelpText.addTo(root);
    return root.registerConverter(Duration.class, new DurationConverter())
        // Names and passwords may look like anything: @file, -x, or a subcommand.
        .setExpandAtFiles(false)
        .setAllowOptionsAsOptionParameters(true)
        .setAllowSubcommandsAsOptionParameters(true)
        .setOverwrittenOptionsAllowed(true)
        .setExecutionStrategy(Cli::execute)
        .setParameterExceptionHandler(Cli::misused)
        .setExecutionExceptionHandler(Cli::failed);
  }

  @Override
  public Map<String, String> environment() {
    return environment;
  }

  @Override
  public Terminal terminal() {
    return terminal;
  }

  /** Picocli would take the password {@code -hello} for {@code -h}, show the help and succeed. */
  private static int execute(ParseResult parsed) {
    for (CommandLine command : parsed.asCommandLineList()) {
      if (!command.getUnmatchedArguments().isEmpty()) {
        throw new UnmatchedArgumentException(command, command.getUnmatchedArguments());
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int misused(ParameterException mistake, String[] arguments) {
    CommandLine command = mistake.getCommandLine();
    String problem =
        mistake instanceof UnmatchedArgumentException unmatched
            ? describe(unmatched)
            : mistake.getMessage();
    String name = command.getCommandSpec().qualifiedName();
    command.getErr().println(Text.printable(problem + ". See '" + name + " --help'."));
    return ExitCode.USAGE;
  }

  /** Picocli's own message quotes the stray argument, which may be a password. */
  private static String describe(UnmatchedArgumentException mistake) {
    if (mistake.isUnknownOption()) {
      return "Unknown option; put -- before a name or password that starts with a dash";
    }
    if (mistake.getCommandLine().getSubcommands().isEmpty()) {
      return "Too many arguments";
    }
    String word = mistake.getUnmatched().get(0);
    String nearest = Spelling.nearest(word, mistake.getCommandLine().getSubcommands().keySet());
    return "Unknown command" + (isTypo(word, nearest) ? "; the nearest is " + nearest : "");
  }

  /**
   * Another word means another action: {@code disable-user} is not {@code delete-user}, nor {@code
   * get-role} {@code set-role}.
   */
  private static boolean isTypo(String word, String command) {
    return word.regionMatches(true, 0, command, 0, 1) && Spelling.distance(word, command) <= 2;
  }

  private static int failed(Exception cause, CommandLine command, ParseResult parsed)
      throws Exception {
    if (!(cause instanceof CommandException)) {
      throw cause;
    }
    command.getErr().println(Text.printable(String.valueOf(cause.getMessage())));
    return ExitCode.SOFTWARE;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"gatehouse " + Cli.class.getPackage().getImplementationVersion()};
    }
  }
}
