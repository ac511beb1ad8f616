package dev.gatehouse.server.internal.cli.admin;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.config.TextFile;
import dev.gatehouse.internal.credential.ssh.SshPublicKey;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.cli.common.JsonOption;
import dev.gatehouse.server.internal.cli.common.LastUseText;
import dev.gatehouse.server.internal.cli.common.PolicyFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for a user's S3 access keys and SSH keys. */
public final class KeyCommands {
  private KeyCommands() {}

  /** Acts on the keys of the user that the first two arguments name. */
  abstract static class OfUser extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account;

    @Parameters(index = "1", paramLabel = "USER")
    String user;

    AdminPath accessKeys() {
      return AdminPath.user(account, user).then(".keys");
    }

    void warnOf(JsonNode key) {
      key.path("warnings")
          .forEach(warning -> err().println("Warning: " + Text.printable(warning.asText())));
    }

    AdminPath sshKeys() {
      return AdminPath.user(account, user).then(".ssh-keys");
    }
  }

  /** Scripts read the released columns by position, so another comes only on request. */
  abstract static class ListKeys extends OfUser {
    @Option(names = "--last-used", description = "Add each key's last use as the last column.")
    boolean withLastUse;

    void print(JsonNode key, String columns) {
      out().println(withLastUse ? columns + "\t" + LastUseText.of(key, "last_used") : columns);
    }
  }

  @Command(
      name = "add-access-key",
      description = "Make an S3 access key, and show its secret once.")
  @Examples({"add-access-key acme alice", "add-access-key --expires-in 90d --json acme backup"})
  public static final class AddAccessKey extends OfUser {
    @Option(
        names = "--expires-in",
        paramLabel = "DURATION",
        description = "How long the key lasts, such as 90d (default: until it is deleted).")
    @Nullable Duration lifetime;

    @Option(names = "--description", paramLabel = "TEXT", description = "What the key is for.")
    @Nullable String description;

    @Mixin PolicyFile policy;

    @Mixin JsonOption json;

    @Override
    public void run() {
      AdminPath route = accessKeys();
      Long seconds = lifetime == null ? null : lifetime.toSeconds();
      ObjectNode body =
          policy.addTo(
              Json.object().put("expires_in", seconds).put("description", description), "policy");
      try (AdminClient client = connect("Access key creation")) {
        JsonNode key = client.call("POST", route).body(body).json();
        warnOf(key);
        json.print(key, () -> printCredentials(key));
      }
    }

    /** These lines can go into ~/.aws/credentials as they are. */
    private void printCredentials(JsonNode key) {
      out().println("aws_access_key_id = " + key.path("access_key_id").asText());
      out().println("aws_secret_access_key = " + key.path("secret_access_key").asText());
    }
  }

  @Command(
      name = "list-access-keys",
      description = "List a user's S3 access keys: id, creation and expiry.")
  @Examples("list-access-keys acme alice")
  public static final class ListAccessKeys extends ListKeys {
    @Option(
        names = "--details",
        description = "Add whether each key is on or off, and its description.")
    boolean withDetails;

    @Mixin JsonOption json;

    @Override
    public void run() {
      JsonNode reply = fetch("Access key listing", "GET", accessKeys());
      json.print(reply, () -> printTable(reply));
    }

    private void printTable(JsonNode reply) {
      for (JsonNode key : reply.path("keys")) {
        String id = key.path("access_key_id").asText();
        String expires = key.path("expires").asText("never");
        String columns = String.join("\t", id, key.path("created").asText(), expires);
        print(key, withDetails ? columns + "\t" + detailsOf(key) : columns);
      }
    }

    private static String detailsOf(JsonNode key) {
      String state = key.path("enabled").asBoolean(true) ? "on" : "off";
      return state + "\t" + Text.printable(key.path("description").asText());
    }
  }

  @Command(
      name = "set-access-key",
      description = "Switch an S3 access key off or on, describe it, or set its policy.")
  @Examples({
    "set-access-key --off acme alice ACCESS_KEY_ID",
    "set-access-key --description laptop acme alice ACCESS_KEY_ID"
  })
  public static final class SetAccessKey extends OfUser {
    @Parameters(index = "2", paramLabel = "ACCESS_KEY_ID")
    String id;

    @Option(
        names = "--off",
        description = "Stop it, with the URLs and temporary keys that it made.")
    boolean off;

    @Option(names = "--on", description = "Let it work again.")
    boolean on;

    @Option(names = "--description", paramLabel = "TEXT", description = "What the key is for.")
    @Nullable String description;

    @Mixin PolicyFile policy;

    @Option(names = "--no-policy", description = "Give it all of its user's rights again.")
    boolean noPolicy;

    @Override
    public void run() {
      requireUsage(
          on || off || description != null || policy.isGiven() || noPolicy,
          "Give --off, --on or --description, or --policy-file or --no-policy");
      requireUsage(
          !noPolicy || !policy.isGiven(), "Give --policy-file or --no-policy, but not both");
      requireUsage(!on || !off, "Give --off or --on, but not both");
      ObjectNode changes = policy.addTo(Json.object().put("description", description), "policy");
      if (noPolicy) {
        changes.putNull("policy");
      }
      AdminPath route = accessKeys().name("access key id", id);
      try (AdminClient client = connect("Changing the access key")) {
        warnOf(
            client
                .call("POST", route)
                .body(on || off ? changes.put("enabled", on) : changes)
                .json());
      }
    }
  }

  @Command(name = "delete-access-key", description = "Delete an S3 access key.")
  @Examples("delete-access-key acme alice ACCESS_KEY_ID")
  public static final class DeleteAccessKey extends OfUser {
    @Parameters(index = "2", paramLabel = "ACCESS_KEY_ID")
    String id;

    @Override
    public void run() {
      send("Access key deletion", "DELETE", accessKeys().name("access key id", id));
    }
  }

  @Command(
      name = "add-ssh-key",
      description = "Give a user an SSH public key, and print its keyId.")
  @Examples("add-ssh-key acme alice ~/.ssh/id_ed25519.pub")
  public static final class AddSshKey extends OfUser {
    @Parameters(
        index = "2",
        paramLabel = "FILE",
        description = "A .pub file, or a public key in PEM.")
    Path file = Path.of("");

    @Mixin JsonOption json;

    @Override
    public void run() {
      AdminPath route = sshKeys();
      SshPublicKey key = read();
      try (AdminClient client = connect("Adding the SSH key")) {
        client.call("POST", route).body(Json.object().put("key", key.toOpenSsh())).send();
      }
      String owner = Text.percentEncode(account) + "/" + Text.percentEncode(user);
      String keyId = "/" + owner + "/keys/" + key.fingerprint();
      json.print(
          Json.object().put("key_id", keyId).put("fingerprint", key.fingerprint()),
          () -> out().println(keyId));
    }

    /** Parsed here, so that a private key given by mistake never leaves this machine. */
    private SshPublicKey read() {
      try {
        return SshPublicKey.parse(TextFile.read(file));
      } catch (IllegalArgumentException e) {
        throw new CommandException("The SSH key is refused: " + e.getMessage() + ".");
      }
    }
  }

  @Command(
      name = "list-ssh-keys",
      description = "List a user's SSH keys: fingerprint, type, creation and comment.")
  @Examples("list-ssh-keys acme alice")
  public static final class ListSshKeys extends ListKeys {
    @Mixin JsonOption json;

    @Override
    public void run() {
      JsonNode reply = fetch("SSH key listing", "GET", sshKeys());
      json.print(reply, () -> printTable(reply));
    }

    private void printTable(JsonNode reply) {
      for (JsonNode key : reply.path("keys")) {
        Stream<String> fields = Stream.of("fingerprint", "type", "created", "comment");
        print(key, fields.map(field -> key.path(field).asText()).collect(joining("\t")));
      }
    }
  }

  @Command(name = "delete-ssh-key", description = "Delete an SSH key.")
  @Examples("delete-ssh-key acme alice FINGERPRINT")
  public static final class DeleteSshKey extends OfUser {
    @Parameters(index = "2", paramLabel = "FINGERPRINT", description = "As list-ssh-keys shows it.")
    String fingerprint = "";

    @Override
    public void run() {
      send("SSH key deletion", "DELETE", sshKeys().name("fingerprint", fingerprint));
    }
  }
}
