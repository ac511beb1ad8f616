package dev.gatehouse.server.internal.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.gatehouse.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "list", description = "Show the accounts, one account, its groups, or one user.")
final class ListEntries implements Runnable {
  private static final String GROUPS = ".groups";

  @Spec CommandSpec command;

  @Parameters(index = "0", arity = "0..1", paramLabel = "ACCOUNT")
  @Nullable String account;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "USER",
      description = "A user, or " + GROUPS + " for all groups in the account.")
  @Nullable String user;

  @Option(
      names = {"-p", "--plain-text"},
      description = "Print one account, user or group name a line, in place of JSON.")
  boolean plainText;

  @Mixin AdminOptions admin;

  @Override
  public void run() {
    Route route = route();
    PrintWriter out = command.commandLine().getOut();
    try (AdminClient client = admin.connect("List")) {
      client.call("GET", route).stream(
          plainText ? body -> printNames(body, out) : body -> print(body, out));
    }
  }

  private Route route() {
    if (account == null) {
      return Route.ROOT.then("");
    }
    if (user == null) {
      return Route.account(account);
    }
    return user.equals(GROUPS) ? Route.account(account).then(GROUPS) : Route.user(account, user);
  }

  private static void print(InputStream json, PrintWriter out) throws IOException {
    new InputStreamReader(json, StandardCharsets.UTF_8).transferTo(out);
    out.println();
  }

  /** Streams the names in the reply's one array, which may be longer than memory. */
  private static void printNames(InputStream json, PrintWriter out) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.VALUE_STRING
            && "name".equals(parser.currentName())
            && parser.getParsingContext().getParent().inArray()) {
          out.println(Text.printable(parser.getText()));
        }
      }
    }
  }
}
