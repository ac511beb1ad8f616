package dev.gatehouse.server.internal.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.cli.common.NewPassword;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that create, change and delete accounts and users. */
public final class AccountCommands {
  private AccountCommands() {}

  @Command(
      name = "prep",
      description = "Prepare the store. The server also does so when it starts.")
  @Examples("prep -A https://auth.example.com/auth/")
  public static final class Prep extends AdminCommand implements Runnable {
    @Override
    public void run() {
      send("Auth subsystem prep", "POST", AdminPath.ROOT.then(".prep"));
    }
  }

  /** How {@code add-account} and {@code add-user} make an account. */
  static final class NewAccount {
    @Option(
        names = {"-s", "--suffix"},
        paramLabel = "SUFFIX",
        description = "What follows the reseller prefix in a new account's id (default: random).")
    String suffix = "";

    void create(AdminClient client, AdminPath account) {
      if (Text.hasControl(suffix)) {
        throw new CommandException("The suffix has a control character. Remove it.");
      }
      client.call("PUT", account).header("X-Account-Suffix", suffix).send();
    }
  }

  @Command(name = "add-account", description = "Create an account.")
  @Examples({"add-account acme", "add-account --suffix acme acme"})
  public static final class AddAccount extends AdminCommand implements Runnable {
    @Parameters(paramLabel = "ACCOUNT")
    String account;

    @Mixin NewAccount newAccount;

    @Override
    public void run() {
      AdminPath route = AdminPath.account(account);
      try (AdminClient client = connect("Account creation")) {
        newAccount.create(client, route);
      }
    }
  }

  @Command(name = "set-account-service", description = "Set one of an account's service URLs.")
  @Examples("set-account-service acme storage local https://files.example.com/v1/AUTH_acme")
  public static final class SetAccountService extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account;

    @Parameters(index = "1", paramLabel = "SERVICE", description = "Such as storage.")
    String service;

    @Parameters(index = "2", paramLabel = "NAME", description = "An endpoint's name, or default.")
    String name;

    @Parameters(index = "3", paramLabel = "VALUE", description = "Its URL, or the default's name.")
    String value;

    @Override
    public void run() {
      AdminPath route = AdminPath.account(account).then(".services");
      ObjectNode change = Json.object();
      change.putObject(service).put(name, value);
      try (AdminClient client = connect("Service set")) {
        client.call("POST", route).body(change).send();
      }
    }
  }

  @Command(name = "delete-account", description = "Delete an account without users or containers.")
  @Examples("delete-account acme")
  public static final class DeleteAccount extends AdminCommand implements Runnable {
    @Parameters(paramLabel = "ACCOUNT")
    String account;

    @Override
    public void run() {
      send("Account deletion", "DELETE", AdminPath.account(account));
    }
  }

  @Command(name = "add-user", description = "Create or replace a user, and its account if needed.")
  @Examples({"add-user acme alice", "add-user --admin --password-stdin acme boss"})
  public static final class AddUser extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account;

    @Parameters(index = "1", paramLabel = "USER")
    String user;

    @Parameters(
        index = "2",
        arity = "0..1",
        paramLabel = "PASSWORD",
        description = "Leave it out to be asked.")
    @Nullable String passwordArgument;

    @Mixin NewPassword newPassword;

    @Option(
        names = {"-a", "--admin"},
        description = "Make the user an admin of its account. Others get only what ACLs grant.")
    boolean accountAdmin;

    @Option(
        names = {"-r", "--reseller-admin"},
        description = "Make the user an admin of all accounts. Only the super admin may.")
    boolean resellerAdmin;

    @Option(
        names = {"-e", "--hashed"},
        description = "PASSWORD is already in its stored form, <auth_type>:<hash>.")
    boolean hashed;

    @Option(
        names = {"-q", "--quiet"},
        description = "Do not say what changed if the user exists.")
    boolean quiet;

    @Mixin NewAccount newAccount;

    @Override
    public void run() {
      AdminPath route = AdminPath.user(account, user);
      try (AdminClient client = connect("User creation")) {
        Optional<JsonNode> before =
            quiet ? Optional.empty() : client.call("GET", route.then(".groups")).jsonIfReadable();
        String password = newPassword.read(account + ":" + user, passwordArgument);
        AdminClient.Call call = put(client, route, password);
        if (!call.sendIfFound()) {
          newAccount.create(client, AdminPath.account(account));
          put(client, route, password).send();
        }
        before
            .map(
                old ->
                    Replacement.ofUser(
                        account + ":" + user, old.path("rank").asText(), adminLevel()))
            .ifPresent(err()::println);
        call.replyHeader("X-Auth-Ended-Credentials")
            .map(ended -> "The promotion ended what a lower admin could have added: " + ended + ".")
            .ifPresent(err()::println);
        call.replyHeader("X-Auth-Warning").ifPresent(err()::println);
      }
    }

    private String adminLevel() {
      if (resellerAdmin) {
        return "reseller_admin";
      }
      return accountAdmin ? "admin" : "user";
    }

    private AdminClient.Call put(AdminClient client, AdminPath route, String password) {
      return client
          .call("PUT", route)
          .header(hashed ? "X-Auth-User-Key-Hash" : "X-Auth-User-Key", Text.percentEncode(password))
          .header("X-Auth-User-Admin", accountAdmin ? "true" : "")
          .header("X-Auth-User-Reseller-Admin", resellerAdmin ? "true" : "");
    }
  }

  @Command(name = "delete-user", description = "Delete a user, which ends its credentials.")
  @Examples("delete-user acme alice")
  public static final class DeleteUser extends AdminCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    String account;

    @Parameters(index = "1", paramLabel = "USER")
    String user;

    @Override
    public void run() {
      send("User deletion", "DELETE", AdminPath.user(account, user));
    }
  }
}
