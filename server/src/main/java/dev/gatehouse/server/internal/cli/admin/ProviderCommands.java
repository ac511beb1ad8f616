package dev.gatehouse.server.internal.cli.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.config.TextFile;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.server.internal.cli.admin.RoleCommands.InAccount;
import dev.gatehouse.server.internal.cli.admin.RoleCommands.Kind;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.cli.common.JsonOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for an account's identity providers. */
public final class ProviderCommands {
  private ProviderCommands() {}

  @Command(name = "set-provider", description = "Create or replace an identity provider.")
  @Examples({
    "set-provider --client-id gatehouse --client-secret-file secret.txt acme sso https://login.example.com",
    "set-provider --jwks-file keys.json acme cluster https://kubernetes.default.svc.cluster.local"
  })
  public static final class SetProvider extends InAccount {
    @Parameters(index = "1", paramLabel = "PROVIDER")
    String name = "";

    @Parameters(index = "2", paramLabel = "ISSUER", description = "Exactly as in its tokens.")
    String issuer = "";

    @Option(
        names = "--jwks-file",
        paramLabel = "FILE",
        description = "Its public keys (default: fetched from the issuer).")
    @Nullable Path keys;

    @Option(
        names = "--required-claim",
        paramLabel = "CLAIM=VALUE",
        description = "What every token must have. Can be repeated.")
    List<String> requiredClaims = new ArrayList<>();

    @Option(names = "--client-id", paramLabel = "ID", description = "Lets people sign in.")
    @Nullable String clientId;

    @Option(
        names = "--client-secret-file",
        paramLabel = "FILE",
        description = "Holds the client's secret (default: the one that is stored).")
    @Nullable Path secretFile;

    @Option(
        names = "--scope",
        paramLabel = "SCOPE",
        description = "Can be repeated (default: openid, profile and email).")
    List<String> scopes = new ArrayList<>();

    @Option(
        names = "--name-claim",
        paramLabel = "CLAIM",
        description = "Names a new user (default: preferred_username).")
    @Nullable String nameClaim;

    @Option(
        names = "--groups-claim",
        paramLabel = "CLAIM",
        description = "Lists a user's groups (default: groups).")
    @Nullable String groupsClaim;

    @Option(
        names = "--group",
        paramLabel = "THEIRS=OURS",
        description = "A group that follows one of the provider's. Can be repeated.")
    List<String> groups = new ArrayList<>();

    @Option(
        names = "--admin-claim",
        paramLabel = "CLAIM=VALUE",
        description = "What makes an admin of the account. Can be repeated.")
    List<String> adminClaims = new ArrayList<>();

    @Option(
        names = "--credential-life",
        paramLabel = "DURATION",
        description = "How long a person's credentials work after a sign-in (default: 30d).")
    @Nullable Duration credentialLife;

    @Override
    public void run() {
      ObjectNode body = body();
      AdminPath route = route(Kind.PROVIDER).name("provider", name);
      try (AdminClient client = connect("Saving")) {
        Optional<JsonNode> before = client.call("GET", route).jsonIfReadable();
        JsonNode after = client.call("PUT", route).body(body).json();
        before.map(old -> Replacement.ofProvider(old, after)).ifPresent(err()::println);
      }
    }

    private ObjectNode body() {
      ObjectNode body = Json.object().put("issuer", issuer);
      Optional.ofNullable(keys).ifPresent(file -> body.set("jwks", keysIn(file)));
      Optional.ofNullable(clientId).ifPresent(id -> body.put("client_id", id));
      Optional.ofNullable(secretFile).ifPresent(file -> body.put("client_secret", secretIn(file)));
      Optional.ofNullable(nameClaim).ifPresent(claim -> body.put("name_claim", claim));
      Optional.ofNullable(groupsClaim).ifPresent(claim -> body.put("groups_claim", claim));
      Optional.ofNullable(credentialLife)
          .ifPresent(life -> body.put("credential_life", life.toSeconds()));
      scopes.forEach(scope -> body.withArrayProperty("scopes").add(scope));
      requiredClaims.forEach(pair -> addClaim(body.withObject("/required_claims"), pair));
      adminClaims.forEach(pair -> addClaim(body.withObject("/admin_claims"), pair));
      groups.forEach(pair -> addGroup(body.withObject("/groups"), pair));
      return body;
    }

    private void addClaim(ObjectNode claims, String pair) {
      int at = pair.indexOf('=');
      requireUsage(at > 0, "Write a claim as CLAIM=VALUE");
      claims.withArrayProperty(pair.substring(0, at)).add(pair.substring(at + 1));
    }

    /** The provider's group may be a name such as {@code CN=dev}. */
    private void addGroup(ObjectNode mapping, String pair) {
      int at = pair.lastIndexOf('=');
      requireUsage(at > 0, "Write --group as THEIRS=OURS");
      String theirs = pair.substring(0, at);
      requireUsage(!mapping.has(theirs), "Give --group once for each of the provider's groups");
      mapping.put(theirs, pair.substring(at + 1));
    }

    private static JsonNode keysIn(Path file) {
      byte[] text = TextFile.read(file).getBytes(UTF_8);
      try {
        return Json.parseObject(text);
      } catch (IllegalArgumentException e) {
        throw new CommandException("The key set " + file + " is refused: " + e.getMessage());
      }
    }

    private static String secretIn(Path file) {
      String secret = TextFile.read(file).strip();
      if (secret.isEmpty()) {
        throw new CommandException("The file " + file + " holds no secret.");
      }
      return secret;
    }
  }

  @Command(name = "list-providers", description = "List an account's providers, or show one.")
  @Examples({"list-providers acme", "list-providers acme sso"})
  public static final class ListProviders extends InAccount {
    @Parameters(index = "1", arity = "0..1", paramLabel = "PROVIDER")
    @Nullable String name;

    @Mixin JsonOption json;

    @Override
    public void run() {
      list(Kind.PROVIDER, name, json);
    }
  }

  @Command(
      name = "delete-provider",
      description = "Delete a provider, and end the keys that it gave.")
  @Examples("delete-provider acme sso")
  public static final class DeleteProvider extends InAccount {
    @Parameters(index = "1", paramLabel = "PROVIDER")
    String name = "";

    @Override
    public void run() {
      delete(Kind.PROVIDER, name);
    }
  }
}
