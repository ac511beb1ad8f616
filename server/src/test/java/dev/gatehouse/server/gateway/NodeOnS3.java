package dev.gatehouse.server.gateway;

import dev.gatehouse.Settings;
import dev.gatehouse.server.internal.serve.GatehouseServer;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.RunningServer;
import dev.gatehouse.testkit.S3Proxy;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.WatchedServer;
import dev.gatehouse.testkit.proxy.FaultProxy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;

/** The whole server on a real S3 server, which it reaches through a proxy of its own. */
final class NodeOnS3 implements RunningServer {
  final FaultProxy proxy = new FaultProxy(S3Proxy.shared().url());

  private final ObjectStore store;
  private final GatehouseServer server;
  private final Clock clock;

  NodeOnS3(Map<String, String> bucket, Clock clock) throws IOException {
    this.clock = clock;
    Map<String, String> proxied = new HashMap<>(bucket);
    proxied.put("s3_endpoint", proxy.url());
    store = open(proxied);
    Settings.Builder settings =
        Settings.builder()
            .bucketNames(Settings.BucketNames.GLOBAL)
            .set("super_admin_key", superAdminKey())
            .set("secret_key", WatchedServer.SECRET_KEY)
            .set("auth_type", "sha512");
    server = GatehouseServer.start("127.0.0.1", 0, null, settings, "AUTH_", store, clock);
  }

  static ObjectStore open(Map<String, String> bucket) {
    return Stores.open(bucket.getOrDefault("store", ""), bucket);
  }

  /** Returns a session that sends another node's token to this one. */
  Session serving(Session session) {
    return new Session(http(), session.token(), session.storagePath());
  }

  @Override
  public Http http() {
    return new Http(server.url());
  }

  @Override
  public String superAdminKey() {
    return "the-super-admin-key";
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public void close() {
    server.close();
    store.close();
    try {
      proxy.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
