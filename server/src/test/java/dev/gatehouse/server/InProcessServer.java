package dev.gatehouse.server;

import dev.gatehouse.Settings;
import dev.gatehouse.server.internal.serve.GatehouseServer;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestClock;
import dev.gatehouse.testkit.WatchedStore;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;

/** The server inside the test's JVM, on a file store that can be watched and a clock that moves. */
final class InProcessServer implements RunningServer {
  static final String SECRET_KEY = "a-secret-key-that-only-these-tests-use";

  final TestClock clock = new TestClock();
  final ObjectStore files;
  final WatchedStore watched;

  private final Map<String, String> settings = new HashMap<>();
  private final GatehouseServer server;

  InProcessServer(Path folder) {
    this(folder, Map.of());
  }

  /** Hashes keys with the quick {@code sha512}, unless {@code extraSettings} says otherwise. */
  InProcessServer(Path folder, Map<String, String> extraSettings) {
    files = Stores.open("file:" + folder, Map.of());
    watched = new WatchedStore(files);
    settings.put("super_admin_key", "the-super-admin-key");
    settings.put("secret_key", SECRET_KEY);
    settings.put("auth_type", "sha512");
    settings.putAll(extraSettings);
    Settings.Builder builder = Settings.builder();
    settings.forEach(builder::set);
    server =
        GatehouseServer.start(
            "127.0.0.1",
            0,
            builder,
            settings.getOrDefault("reseller_prefix", "AUTH_"),
            watched.store(),
            clock);
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public Http http() {
    return new Http(server.url());
  }

  /** Starts the listener of {@code --mahi-port}. */
  Http serveMahi() {
    return new Http(server.serveMahi("127.0.0.1", 0));
  }

  @Override
  public String superAdminKey() {
    return settings.get("super_admin_key");
  }

  @Override
  public void close() {
    server.close();
    files.close();
  }
}
