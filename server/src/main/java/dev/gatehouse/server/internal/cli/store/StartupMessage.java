package dev.gatehouse.server.internal.cli.store;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.server.internal.cli.admin.AdminCommand;
import java.nio.file.Path;

/** What {@code serve} prints once it is ready: commands to paste, and never a secret. */
final class StartupMessage {
  private StartupMessage() {}

  /** Takes the settings as the user gave them, without the saved keys. */
  static String text(String url, Config user, Path secrets) {
    String authUrl = url + user.authPrefix();
    String key =
        user.isSet(Setting.SUPER_ADMIN_KEY)
            ? "'your super_admin_key'"
            : "\"$(sed -n 's/^super_admin_key = //p' " + quote(secrets.toString()) + ")\"";
    return """
        Gatehouse is listening on %s

        The admin page is at %s (sign in as .super_admin, with the password that is exported below).

        To add a user and try it, in another terminal:

          export %s=%s
          %s add-user%s -a test tester testing
          swift -A %s -U test:tester -K testing stat

        """
        .formatted(
            url,
            authUrl,
            AdminCommand.KEY_VARIABLE,
            key,
            launcher(),
            authUrl.equals(AdminCommand.DEFAULT_URL) ? "" : " -A " + quote(authUrl),
            quote(authUrl + "v1.0"));
  }

  /** {@code bin/gatehouse} passes its own path, since it need not be on the user's PATH. */
  private static String launcher() {
    String script = System.getProperty("gatehouse.launcher");
    return script != null
        ? quote(script)
        : "java -jar "
            + quote(Path.of(System.getProperty("java.class.path")).toAbsolutePath().toString());
  }

  private static String quote(String word) {
    return word.matches("[\\w./:@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
