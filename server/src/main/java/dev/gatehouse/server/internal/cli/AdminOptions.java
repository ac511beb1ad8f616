package dev.gatehouse.server.internal.cli;

import dev.gatehouse.internal.text.Text;
import java.io.Console;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say which server to ask, and as whom. */
final class AdminOptions {
  static final String DEFAULT_URL = "http://127.0.0.1:8080/auth/";
  static final String KEY_VARIABLE = "GATEHOUSE_SUPER_ADMIN_KEY";

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = {"-A", "--admin-url"},
      paramLabel = "URL",
      description = "The server's auth URL (default: ${DEFAULT-VALUE}).")
  String url = DEFAULT_URL;

  @Option(
      names = {"-U", "--admin-user"},
      paramLabel = "USER",
      description = "The admin, as account:user (default: ${DEFAULT-VALUE}).")
  String user = ".super_admin";

  @Option(
      names = {"-K", "--admin-key"},
      paramLabel = "KEY",
      description = "The admin's key (default: " + KEY_VARIABLE + ", or else a prompt).")
  @Nullable String key;

  /** Opens a client that acts as the admin. {@code task} starts the line of any failure. */
  AdminClient connect(String task) {
    URI base = base();
    return new AdminClient(
        task,
        base,
        Map.of(
            "X-Auth-Admin-User", sendable("user", user),
            "X-Auth-Admin-Key", sendable("key", findKey())));
  }

  /** Opens a client for a route that needs no admin. */
  AdminClient connectAnonymously(String task) {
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

  private static Failure badUrl() {
    return new Failure("The admin URL (-A) must look like " + DEFAULT_URL);
  }

  @SuppressWarnings("SystemConsoleNull") // JDK 22 to 24 read the key from a pipe, which is fine.
  private String findKey() {
    String given = key != null ? key : Cli.environment(command).getOrDefault(KEY_VARIABLE, "");
    if (!given.isEmpty()) {
      return given;
    }
    Console console = System.console();
    char[] typed = console == null ? null : console.readPassword("Key of %s: ", user);
    if (typed == null || typed.length == 0) {
      throw new Failure("No admin key was given. Pass -K, or set " + KEY_VARIABLE + ".");
    }
    return new String(typed);
  }

  /** These two headers have no escapes, so what HTTP would alter cannot be sent. */
  private static String sendable(String what, String value) {
    if (Text.hasControl(value) || !value.equals(value.trim())) {
      throw new Failure(
          "The admin " + what + " has a control character, or a space at one end. Remove it.");
    }
    return value;
  }
}
