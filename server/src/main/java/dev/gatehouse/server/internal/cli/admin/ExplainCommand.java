package dev.gatehouse.server.internal.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.cli.common.JsonOption;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "explain",
    description = {
      "Say whether a request would be allowed, and by which rule.",
      "Without a user the request is anonymous. Exits with 3 if it would be denied."
    })
@Examples({
  "explain acme:alice PUT /v1/AUTH_acme/photos/cat.jpg",
  "explain --role auditor acme:bob GET /v1/AUTH_acme/logs",
  "explain --action approve acme:bob /invoices/7"
})
public final class ExplainCommand extends AdminCommand implements Callable<Integer> {
  private static final int DENIED = 3;

  @Parameters(arity = "2..*", paramLabel = "[ACCOUNT:USER] METHOD PATH", hideParamSyntax = true)
  List<String> words = List.of();

  @Option(
      names = "--action",
      paramLabel = "ACTION",
      description =
          "Ask the user's policies about this action of the application on PATH. METHOD is then optional.")
  String action = "";

  @Option(names = "--referrer", paramLabel = "URL", description = "The request's Referer header.")
  String referrer = "";

  @Option(names = "--role", paramLabel = "ROLES", description = "Its Role header.")
  String role = "";

  @Option(names = "--user-agent", paramLabel = "TEXT", description = "Its User-Agent header.")
  String userAgent = "";

  @Option(names = "--size", paramLabel = "BYTES", description = "Its Content-Length header.")
  String size = "";

  @Option(names = "--address", paramLabel = "IP", description = "The client's address.")
  String address = "";

  @Option(
      names = "--access-key",
      paramLabel = "ID",
      description = "The user's access key, whose policy then applies.")
  String accessKey = "";

  @Mixin JsonOption json;

  @Override
  public Integer call() {
    requireUsage(words.size() <= 3, "Too many arguments");
    boolean hasMethod = action.isEmpty() || words.size() == 3;
    boolean hasUser = !action.isEmpty() || words.size() == 3;
    AdminPath route =
        AdminPath.ROOT
            .then(".explain")
            .with("user", hasUser ? words.get(0) : "")
            .with("method", hasMethod ? words.get(words.size() - 2) : "")
            .with("path", words.get(words.size() - 1))
            .with("action", action)
            .with("referrer", referrer)
            .with("role", role)
            .with("user_agent", userAgent)
            .with("access_key", accessKey)
            .with("size", size)
            .with("address", address);
    JsonNode answer = fetch("Access check", "GET", route);
    json.print(answer, () -> report(answer, out()));
    return answer.path("allowed").asBoolean() ? ExitCode.OK : DENIED;
  }

  private static void report(JsonNode answer, PrintWriter out) {
    String reason = Text.printable(answer.path("reason").asText());
    if (answer.path("allowed").asBoolean()) {
      out.println(
          (answer.path("owner").asBoolean() ? "Allowed as an owner: " : "Allowed: ") + reason);
      return;
    }
    out.println("Denied with " + answer.path("status").asInt() + ": " + reason);
    switch (answer.path("acls").asText()) {
      case "unknown" -> out.println("The application holds the ACLs, and one may allow it.");
      case "hidden" -> out.println("Only the account's owners see its ACLs, and one may allow it.");
      default -> {}
    }
  }
}
