package dev.gatehouse.server.internal.cli;

import dev.gatehouse.Settings;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.server.internal.serve.GatehouseServer;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(name = "serve", description = "Run the server: logins, the admin API and Swift storage.")
final class Serve implements Callable<Integer> {
  private static final String FILE_STORE = "file:";

  @Spec CommandSpec command;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port, or 0 for any free one (default: ${DEFAULT-VALUE}).")
  int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The address to listen on (default: ${DEFAULT-VALUE}).")
  String host = "127.0.0.1";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder for the store and the secrets file (default: ${DEFAULT-VALUE}).")
  Path data = Path.of("./gatehouse-data");

  @Option(names = "--config", paramLabel = "FILE", description = "A file of settings.")
  @Nullable Path configFile;

  @Override
  public Integer call() throws InterruptedException {
    if (port < 0 || port > 0xFFFF) {
      throw new ParameterException(command.commandLine(), "--port must be from 0 to 65535");
    }
    if (host.isBlank()) {
      throw new ParameterException(command.commandLine(), "--host must not be empty");
    }
    try {
      start().join();
      return 0;
    } catch (IllegalArgumentException | StoreException e) {
      throw new Failure("Gatehouse cannot start: " + e.getMessage());
    }
  }

  private GatehouseServer start() {
    Path folder = data.toAbsolutePath().normalize();
    SecretsFile secrets = new SecretsFile(folder.resolve("secrets.conf"));
    Map<String, String> given = new HashMap<>();
    if (configFile != null) {
      given.put(Setting.CONFIG_FILE.key(), configFile.toString());
    }
    Config user = Config.resolve(given, Cli.environment(command));
    if (user.isSet(Setting.AUTHORIZATION) && !user.delegatesAuthorization()) {
      throw new IllegalArgumentException(
          "serve needs authorization = delegate; remove the setting");
    }
    if (!user.isSet(Setting.STORE)) {
      given.put(Setting.STORE.key(), FILE_STORE + folder.resolve("store"));
    }
    List<Setting> missing = SecretsFile.KEYS.stream().filter(key -> !user.isSet(key)).toList();
    if (!missing.isEmpty() && user.isSet(Setting.STORE)) {
      checkApart(secrets.path(), user.text(Setting.STORE));
    }
    secrets.obtain(missing).forEach((setting, key) -> given.put(setting.key(), key));

    Settings.Builder settings = Settings.builder();
    given.forEach(settings::set);
    ObjectStore store = Config.resolve(given, Cli.environment(command)).openStore();
    GatehouseServer server = GatehouseServer.start(host, port, settings, store, Clock.systemUTC());
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, store), "shutdown"));
    out().print(Welcome.text(server.url(), user, secrets.path()));
    out().flush();
    return server;
  }

  private void stop(GatehouseServer server, ObjectStore store) {
    out().println("Stopping.");
    server.close();
    store.close();
    out().println("Stopped.");
  }

  private PrintWriter out() {
    return command.commandLine().getOut();
  }

  /** A copy of the store must not carry the keys that open it. */
  private static void checkApart(Path secrets, String store) {
    if (store.startsWith(FILE_STORE)
        && secrets.startsWith(
            Path.of(store.substring(FILE_STORE.length())).toAbsolutePath().normalize())) {
      throw new IllegalArgumentException(
          secrets + " would be inside the store; choose another --data");
    }
  }
}
