package dev.gatehouse.server.internal.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.authz.role.Trust;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.cli.common.JsonOption;
import dev.gatehouse.server.internal.cli.common.PolicyFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for an account's roles and policies. */
public final class RoleCommands {
  private RoleCommands() {}

  enum Kind {
    ROLE("role", ".roles"),
    POLICY("policy", ".policies"),
    PROVIDER("provider", ".providers");

    final String noun;
    final String segment;

    Kind(String noun, String segment) {
      this.noun = noun;
      this.segment = segment;
    }
  }

  /** Acts on the roles, policies or providers of the account that the first argument names. */
  abstract static class InAccount extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account = "";

    void put(Kind kind, String name, ObjectNode body) {
      AdminPath route = route(kind).name("name", name);
      try (AdminClient client = connect("Saving")) {
        Optional<JsonNode> before = client.call("GET", route).jsonIfReadable();
        JsonNode after = client.call("PUT", route).body(body).json();
        before.map(old -> Replacement.ofLists(kind.noun, old, after)).ifPresent(err()::println);
        for (JsonNode warning : after.path("warnings")) {
          err().println("Warning: " + Text.printable(warning.asText()));
        }
      }
    }

    void list(Kind kind, @Nullable String name, JsonOption json) {
      AdminPath route = name == null ? route(kind) : route(kind).name("name", name);
      JsonNode reply = fetch("Listing", "GET", route);
      json.print(
          reply,
          name == null ? () -> printNames(reply) : () -> out().println(reply.toPrettyString()));
    }

    private void printNames(JsonNode listing) {
      listing.findValuesAsText("name").stream().map(Text::printable).forEach(out()::println);
    }

    void delete(Kind kind, String name) {
      send("Deletion", "DELETE", route(kind).name("name", name));
    }

    AdminPath route(Kind kind) {
      return AdminPath.account(account).then(kind.segment);
    }
  }

  @Command(name = "set-policy", description = "Create or replace a policy.")
  @Examples({
    "set-policy acme read-logs 'CAN getobject /logs/*'",
    "set-policy --policy-file home.json acme home"
  })
  public static final class SetPolicy extends InAccount {
    @Parameters(index = "1", paramLabel = "POLICY")
    String name = "";

    @Parameters(
        index = "2..*",
        arity = "0..*",
        paramLabel = "RULE",
        description = "Such as 'CAN getobject /logs/*'. Quote each for the shell.")
    List<String> rules = List.of();

    @Mixin PolicyFile file;

    @Override
    public void run() {
      requireUsage(rules.isEmpty() == file.isGiven(), "Give either a RULE or --policy-file");
      put(Kind.POLICY, name, file.addTo(Json.object().putPOJO("rules", rules), "document"));
    }
  }

  @Command(
      name = "set-role",
      description = "Create or replace a role. Each option can be repeated.")
  @Examples({
    "set-role --policy read-logs --default-member alice --member bob acme auditor",
    "set-role --policy read-logs --trust cluster gatehouse system:serviceaccount:ops:backup acme ci"
  })
  public static final class SetRole extends InAccount {
    @Parameters(index = "1", paramLabel = "ROLE")
    String name = "";

    @Option(
        names = {"-p", "--policy"},
        paramLabel = "POLICY",
        description = "A policy of the account.")
    List<String> policies = new ArrayList<>();

    @Option(
        names = {"-m", "--member"},
        paramLabel = "USER",
        description = "A user that may ask for the role.")
    List<String> members = new ArrayList<>();

    @Option(
        names = {"-d", "--default-member"},
        paramLabel = "USER",
        description = "A user that has the role without asking.")
    List<String> defaultMembers = new ArrayList<>();

    @Option(
        names = {"-g", "--group"},
        paramLabel = "GROUP",
        description = "A group whose members have the role without asking.")
    List<String> groups = new ArrayList<>();

    @Option(
        names = "--trust",
        arity = "3",
        hideParamSyntax = true,
        paramLabel = "PROVIDER AUDIENCE SUBJECT",
        description = "Whose tokens may take on the role. In SUBJECT, * stands for any text.")
    List<String> trust = new ArrayList<>();

    @Override
    public void run() {
      ObjectNode role =
          Json.object()
              .putPOJO("policies", policies)
              .putPOJO("members", members)
              .putPOJO("default_members", defaultMembers);
      for (int i = 0; i < trust.size(); i += 3) {
        role.withArrayProperty("trust")
            .add(new Trust.Terms(trust.get(i), trust.get(i + 1), trust.get(i + 2)).toJson());
      }
      // A 0.1.0 server refuses the field.
      put(Kind.ROLE, name, groups.isEmpty() ? role : role.putPOJO("groups", groups));
    }
  }

  @Command(name = "list-policies", description = "List an account's policies, or show one.")
  @Examples({"list-policies acme", "list-policies acme read-logs"})
  public static final class ListPolicies extends InAccount {
    @Parameters(index = "1", arity = "0..1", paramLabel = "POLICY")
    @Nullable String name;

    @Mixin JsonOption json;

    @Override
    public void run() {
      list(Kind.POLICY, name, json);
    }
  }

  @Command(name = "list-roles", description = "List an account's roles, or show one.")
  @Examples({"list-roles acme", "list-roles acme auditor"})
  public static final class ListRoles extends InAccount {
    @Parameters(index = "1", arity = "0..1", paramLabel = "ROLE")
    @Nullable String name;

    @Mixin JsonOption json;

    @Override
    public void run() {
      list(Kind.ROLE, name, json);
    }
  }

  @Command(name = "delete-policy", description = "Delete a policy that no role has.")
  @Examples("delete-policy acme read-logs")
  public static final class DeletePolicy extends InAccount {
    @Parameters(index = "1", paramLabel = "POLICY")
    String name = "";

    @Override
    public void run() {
      delete(Kind.POLICY, name);
    }
  }

  @Command(name = "delete-role", description = "Delete a role.")
  @Examples("delete-role acme auditor")
  public static final class DeleteRole extends InAccount {
    @Parameters(index = "1", paramLabel = "ROLE")
    String name = "";

    @Override
    public void run() {
      delete(Kind.ROLE, name);
    }
  }
}
