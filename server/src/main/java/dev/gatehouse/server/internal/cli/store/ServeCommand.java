package dev.gatehouse.server.internal.cli.store;

import static dev.gatehouse.internal.text.Checks.require;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Settings;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.Examples;
import dev.gatehouse.server.internal.serve.GatehouseServer;
import dev.gatehouse.server.internal.serve.Tls;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Run the server: logins, the admin API, and Swift and S3 storage.")
@Examples({"serve", "serve --host 0.0.0.0 --port 8443 --tls-cert cert.pem --tls-key key.pem"})
public final class ServeCommand extends StoreCommand {
  private static final int ACTIVITY_DAYS = 90;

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
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Speak HTTPS, with the certificate and its chain in this PEM file.")
  @Nullable Path tlsCert;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "The certificate's private key, as PEM.")
  @Nullable Path tlsKey;

  @Option(
      names = "--mahi-port",
      paramLabel = "PORT",
      description = "Also serve Mahi's routes on this port, to anyone who can reach it.")
  @Nullable Integer mahiPort;

  @Option(
      names = "--mahi-host",
      paramLabel = "HOST",
      description = "The address of that port, whatever --host is (default: 127.0.0.1).")
  @Nullable String mahiHost;

  @Override
  public Integer call() throws InterruptedException {
    requireUsage(port >= 0 && port <= 0xFFFF, "--port must be from 0 to 65535");
    requireUsage(!host.isBlank(), "--host must not be empty");
    requireUsage((tlsCert == null) == (tlsKey == null), "Give both --tls-cert and --tls-key");
    requireUsage(
        mahiPort == null || (mahiPort >= 0 && mahiPort <= 0xFFFF),
        "--mahi-port must be from 0 to 65535");
    requireUsage(
        mahiHost == null || (mahiPort != null && !mahiHost.isBlank()),
        "--mahi-host needs --mahi-port, and must not be empty");
    try {
      start().join();
      return 0;
    } catch (IllegalArgumentException | StoreException e) {
      throw new CommandException("Gatehouse cannot start: " + e.getMessage());
    }
  }

  private GatehouseServer start() {
    Tls tls = tlsCert == null || tlsKey == null ? null : new Tls(tlsCert, tlsKey);
    SecretsFile secrets = secrets();
    Map<String, String> given = given();
    Config user = resolve(given);
    require(
        !user.isSet(Setting.AUTHORIZATION) || user.delegatesAuthorization(),
        "serve needs authorization = delegate; remove the setting");
    List<Setting> missing = SecretsFile.KEYS.stream().filter(key -> !user.isSet(key)).toList();
    if (!missing.isEmpty()) {
      checkApart(secrets.path(), user.text(Setting.STORE));
    }
    ObjectStore store = user.openStore();
    if (missing.contains(Setting.SECRET_KEY)) {
      checkNewKeyWouldFit(user, store, secrets);
    }
    secrets.obtain(missing).forEach((setting, key) -> given.put(setting.key(), key));

    Settings.Builder settings = Settings.builder();
    if (!user.isSet(Setting.STORAGE_DOMAIN)) {
      // Given http://localhost, SDKs put the bucket in the host name.
      settings.storageDomain("localhost");
    }
    if (!user.isSet(Setting.BUCKET_NAMES)) {
      settings.bucketNames(Settings.BucketNames.ACCOUNT);
    }
    if (!user.isSet(Setting.ACTIVITY_DAYS)) {
      settings.activityDays(ACTIVITY_DAYS);
    }
    given.forEach(settings::set);

    GatehouseServer server =
        GatehouseServer.start(
            host, port, tls, settings, user.resellerPrefix(), store, Clock.systemUTC());
    String mahiUrl =
        mahiPort == null
            ? null
            : server.serveMahi(requireNonNullElse(mahiHost, "127.0.0.1"), mahiPort);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, store), "shutdown"));
    out().print(StartupMessage.text(server.url(), user, secrets.path()));
    if (mahiUrl != null) {
      out().println("Mahi's routes are at " + mahiUrl + " and ask for no credentials.");
    }
    out().flush();
    return server;
  }

  private void stop(GatehouseServer server, ObjectStore store) {
    out().println("Stopping.");
    server.close();
    store.close();
    out().println("Stopped.");
  }

  /** After an import, or beside other nodes, a random key would be saved and could never work. */
  private static void checkNewKeyWouldFit(Config config, ObjectStore store, SecretsFile secrets) {
    BooleanSupplier saved = () -> secrets.saved(Setting.SECRET_KEY).isPresent();
    // Asked again at the end, since a server that shares this folder may be starting too.
    if (!saved.getAsBoolean()
        && !Node.attach(config, store, Clock.systemUTC()).get(KeyRing.class).decryptsAll()
        && !saved.getAsBoolean()) {
      throw new IllegalArgumentException(
          "the store is encrypted; set its secret_key, or copy its secrets file to "
              + secrets.path());
    }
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
