package dev.gatehouse.jetty;

import dev.gatehouse.Settings;
import dev.gatehouse.testkit.Http;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.function.Function;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.LifeCycle;

/** A Jetty of core handlers alone, with the users {@code acme:boss} and {@code acme:joe}. */
final class GuardedServer implements AutoCloseable {
  private static final String KEY = "super-key";

  private final Server server =
      new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
  final Http http;

  GuardedServer(String contextPath, Function<Server, Handler> chain) {
    server.setHandler(chain.apply(server));
    try {
      LifeCycle.start(server);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    http = new Http("http://127.0.0.1:" + server.getURI().getPort() + contextPath);
    admin("PUT", "acme").header("X-Account-Suffix", "acme").send().expect(201);
    addUser("boss", true);
    addUser("joe", false);
  }

  static Settings.Builder settings(Path folder) {
    return Settings.builder().store("file:" + folder).superAdminKey(KEY).authType("sha512");
  }

  Http.Request admin(String method, String path) {
    return http.request(method, "/auth/v2/" + path).admin(".super_admin", KEY);
  }

  String token(String user) {
    return http.token("acme:" + user, "pw");
  }

  Http.Request signIn(String user) {
    return http.post("/auth/login")
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body("username=acme:" + user + "&password=pw&next=" + http.base().getPath() + "/page");
  }

  private void addUser(String name, boolean admin) {
    admin("PUT", "acme/" + name)
        .header("X-Auth-User-Key", "pw")
        .header("X-Auth-User-Admin", String.valueOf(admin))
        .send()
        .expect(201);
  }

  @Override
  public void close() {
    LifeCycle.stop(server);
  }
}
