package dev.gatehouse.storage.internal;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.storage.internal.s3.S3Face;
import dev.gatehouse.storage.internal.swift.SwiftServlet;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import dev.gatehouse.testkit.WatchedServer;
import jakarta.servlet.DispatcherType;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;

/** The S3 and Swift APIs behind the filter, in a plain Jetty. */
public final class StorageApiServer extends WatchedServer {
  private final TestServer jetty;

  StorageApiServer(Path folder) {
    super(folder, Map.of());
    ObjectStore store = watched.store();
    Settings.Builder builder =
        Settings.builder().authorization(Settings.Authorization.DELEGATE).store(store).clock(clock);
    settings.forEach(builder::set);
    S3Face s3 = new S3Face(store, "AUTH_", clock);
    EnumSet<DispatcherType> requests = EnumSet.of(DispatcherType.REQUEST);
    jetty =
        new TestServer(
            "",
            http -> {
              // Gatehouse's limits on names and metadata must come before Jetty's.
              http.setRequestHeaderSize(48 * 1024);
              http.setMaxResponseHeaderSize(48 * 1024);
            },
            context -> {
              context.addFilter(new AuthFilter(builder.build()), "/*", requests);
              context.addFilter(s3, "/*", requests);
              context.addServlet(new SwiftServlet(store, s3.lifecycle(), () -> true), "/*");
            });
  }

  @Override
  public Http http() {
    return jetty.http();
  }

  @Override
  public void close() {
    jetty.close();
    files.close();
  }
}
