package dev.gatehouse.server.internal.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.Subcommand;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that calls the admin API. Its options say which server to ask, and as whom. */
public abstract class AdminCommand extends Subcommand {
  public static final String DEFAULT_URL = "http://127.0.0.1:8080/auth/";
  public static final String KEY_VARIABLE = "GATEHOUSE_SUPER_ADMIN_KEY";

  @Option(
      names = {"-A", "--admin-url"},
      order = 1,
      paramLabel = "URL",
      description = "The server's auth URL (default: ${DEFAULT-VALUE}).")
  private String url = DEFAULT_URL;

  @Option(
      names = {"-U", "--admin-user"},
      order = 1,
      paramLabel = "USER",
      description = "The admin, as account:user (default: ${DEFAULT-VALUE}).")
  private String adminUser = ".super_admin";

  @Option(
      names = {"-K", "--admin-key"},
      order = 1,
      paramLabel = "KEY",
      description = "The admin's password (default: " + KEY_VARIABLE + ", or else a prompt).")
  private @Nullable String adminPassword;

  @Option(
      names = "--admin-key-stdin",
      order = 1,
      description = "Read the admin's password from standard input.")
  private boolean passwordFromInput;

  @Option(
      names = "--admin-code",
      order = 1,
      paramLabel = "CODE",
      description = "A code of the admin's second factor, if it has one.")
  private @Nullable String code;

  private @Nullable String token;

  /** Asked for once, however many clients the command opens. */
  private @Nullable String foundPassword;

  /** Sends one request as the admin. */
  protected void send(String task, String method, AdminPath route) {
    try (AdminClient client = connect(task)) {
      client.call(method, route).send();
    }
  }

  /** Like {@link #send}, and returns the reply. */
  protected JsonNode fetch(String task, String method, AdminPath route) {
    try (AdminClient client = connect(task)) {
      return client.call(method, route).json();
    }
  }

  /** Opens a client that acts as the admin. {@code task} starts the line of any failure. */
  protected AdminClient connect(String task) {
    if (code == null) {
      return connectForOneCall(task);
    }
    // A code works once, so it is traded for a token, which stands in for it beside the password.
    if (token == null) {
      token = logIn(task, code);
    }
    return connectWith(task, "X-Auth-Token", token);
  }

  /** Like {@link #connect}, but sends the code itself. */
  protected AdminClient connectForOneCall(String task) {
    return connectWith(task, SecondProof.HEADER, code == null ? "" : sendable("code", code));
  }

  protected String adminUser() {
    return adminUser;
  }

  private AdminClient connectWith(String task, String header, String secondProof) {
    return new AdminClient(
        task,
        base(),
        Map.of(
            "X-Auth-Admin-User",
            sendable("user", adminUser),
            "X-Auth-Admin-Key",
            sendable("password", password()),
            header,
            secondProof));
  }

  private String logIn(String task, String typedCode) {
    requireUsage(adminUser.contains(":"), "--admin-code needs -U account:user");
    try (AdminClient client = connectAnonymously(task)) {
      AdminClient.Call login =
          client
              .call("GET", AdminPath.LOGIN)
              .header("X-Auth-User", Text.percentEncode(adminUser))
              .header("X-Auth-Key", Text.percentEncode(password()))
              .header(SecondProof.HEADER, sendable("code", typedCode));
      login.send();
      return login.replyHeader("X-Auth-Token").orElse("");
    }
  }

  private String password() {
    if (foundPassword == null) {
      foundPassword = findPassword();
    }
    return foundPassword;
  }

  /** Opens a client for a route that needs no admin. */
  protected AdminClient connectAnonymously(String task) {
    return new AdminClient(task, base(), Map.of());
  }

  /** Also takes the login URL, which is what users have at hand for the swift command. */
  private URI base() {
    try {
      URI base = new URI(url.replaceFirst("(/v1\\.0)?/*$", "") + "/");
      if (("http".equals(base.getScheme()) || "https".equals(base.getScheme()))
          && base.getHost() != null
          && base.getPort() <= 0xFFFF
          && base.getRawUserInfo() == null
          && base.getRawQuery() == null
          && base.getRawFragment() == null) {
        return base;
      }
    } catch (URISyntaxException e) {
      throw badUrl();
    }
    throw badUrl();
  }

  private static CommandException badUrl() {
    return new CommandException("The admin URL (-A) must look like " + DEFAULT_URL);
  }

  private String findPassword() {
    if (passwordFromInput) {
      requireUsage(adminPassword == null, "Give -K or --admin-key-stdin, but not both");
      return terminal().readPassword();
    }
    String given =
        adminPassword != null ? adminPassword : environment().getOrDefault(KEY_VARIABLE, "");
    if (!given.isEmpty()) {
      return given;
    }
    return terminal()
        .askPassword("Password of " + adminUser + ": ")
        .orElseThrow(
            () ->
                new CommandException(
                    "No admin password was given. Set "
                        + KEY_VARIABLE
                        + ", or pass --admin-key-stdin or -K."));
  }

  /** These two headers have no escapes, so what HTTP would alter cannot be sent. */
  private static String sendable(String what, String value) {
    if (Text.hasControl(value) || !value.equals(value.trim())) {
      throw new CommandException(
          "The admin " + what + " has a control character, or a space at one end. Remove it.");
    }
    return value;
  }
}
