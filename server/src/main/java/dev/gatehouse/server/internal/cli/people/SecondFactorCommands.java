package dev.gatehouse.server.internal.cli.people;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.server.internal.cli.admin.AdminClient;
import dev.gatehouse.server.internal.cli.admin.AdminCommand;
import dev.gatehouse.server.internal.cli.admin.AdminPath;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.cli.common.JsonOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands for second factors. */
public final class SecondFactorCommands {
  private static final String SEGMENT = ".second-factor";

  private SecondFactorCommands() {}

  @Command(
      name = "add-second-factor",
      description = "Set up a second factor for the user in -U, and print its recovery codes.")
  @Examples("add-second-factor -U acme:alice")
  public static final class Add extends AdminCommand implements Runnable {
    @Override
    public void run() {
      Optional<UserName> user = UserName.parse(adminUser());
      requireUsage(user.isPresent(), "Give your own name, as -U account:user");
      AdminPath route = AdminPath.user(user.get().account(), user.get().user()).then(SEGMENT);
      try (AdminClient client = connectForOneCall("Setting up the second factor")) {
        JsonNode proposed = client.call("POST", route).json();
        String secret = proposed.path("secret").asText();
        err().println("Add this key to your authenticator app: " + secret);
        err().println("As a link: " + proposed.path("uri").asText());
        err().flush();
        String code =
            terminal().askPassword("Code from the app: ").orElseGet(terminal()::readPassword);
        JsonNode enrolled =
            client
                .call("PUT", route)
                .body(Json.object().put("secret", secret).put("code", code))
                .json();
        err().println("Save these recovery codes. Each works once, and they are not shown again.");
        err().flush();
        Json.texts(enrolled, "recovery_codes").forEach(out()::println);
      }
    }
  }

  @Command(
      name = "show-second-factor",
      description = "Show whether a user has a second factor, or who in an account must.")
  @Examples({"show-second-factor acme alice", "show-second-factor acme"})
  public static final class Show extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account;

    @Parameters(index = "1", paramLabel = "USER", arity = "0..1")
    @Nullable String user;

    @Mixin JsonOption json;

    @Override
    public void run() {
      AdminPath owner = user == null ? AdminPath.account(account) : AdminPath.user(account, user);
      JsonNode reply = fetch("Reading the second factor", "GET", owner.then(SEGMENT));
      json.print(reply, () -> out().println(describe(reply)));
    }

    private String describe(JsonNode reply) {
      if (user == null) {
        return "required of " + reply.path("required_of").asText();
      }
      if (reply.path("enrolled").asBoolean()) {
        return "set up; recovery codes left: " + reply.path("recovery_codes_left").asInt();
      }
      return reply.path("required").asBoolean() ? "not set up, but required" : "not set up";
    }
  }

  @Command(
      name = "require-second-factor",
      description = "Say which of an account's users must have a second factor.")
  @Examples("require-second-factor acme admins")
  public static final class Require extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account;

    @Parameters(index = "1", paramLabel = "WHOM", description = "nobody, admins or everyone.")
    String whom;

    @Override
    public void run() {
      try (AdminClient client = connect("Requiring a second factor")) {
        client
            .call("PUT", AdminPath.account(account).then(SEGMENT))
            .body(Json.object().put("required_of", whom))
            .send();
      }
    }
  }

  @Command(
      name = "reset-second-factor",
      description = "Remove a user's second factor, and end its tokens and sessions.")
  @Examples("reset-second-factor acme alice")
  public static final class Reset extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account;

    @Parameters(index = "1", paramLabel = "USER")
    String user;

    @Override
    public void run() {
      try (AdminClient client = connectForOneCall("Resetting the second factor")) {
        client.call("DELETE", AdminPath.user(account, user).then(SEGMENT)).send();
      }
    }
  }
}
