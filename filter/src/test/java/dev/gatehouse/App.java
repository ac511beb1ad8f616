package dev.gatehouse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestClock;
import dev.gatehouse.testkit.TestServer;
import dev.gatehouse.testkit.Vectors;
import dev.gatehouse.testkit.WatchedStore;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.ee10.servlet.FilterHolder;
import org.eclipse.jetty.ee10.servlet.ServletHolder;

/** The filter alone, without the admin jar, in front of a servlet, on a store that Swauth wrote. */
final class App implements AutoCloseable {
  static final String TEST = "/v1/AUTH_496e2efa-c6fb-44f1-9dd2-48064a424986";

  /** What the servlet does once it runs. */
  interface Behaviour {
    void serve(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }

  final TestClock clock = new TestClock();
  final WatchedStore watched;
  final ObjectStore store;
  final List<String> served = new CopyOnWriteArrayList<>();
  final Settings.Builder settings;
  volatile Behaviour behaviour = (request, response) -> write(response, request.getRemoteUser());
  Filter earlier = (request, response, chain) -> chain.doFilter(request, response);
  String contextPath = "";
  String mapping = "/*";
  Http http;
  private TestServer server;

  App(Path folder) throws IOException {
    store = Stores.open("file:" + folder, Map.of());
    Vectors.loadSwauthStore(store);
    watched = new WatchedStore(store);
    settings =
        Settings.builder()
            .store(watched.store())
            .clock(clock)
            .superAdminKey("super-key")
            .hashPathPrefix("changeme")
            .hashPathSuffix("changeme");
  }

  /** Starts, or restarts with the settings as they are now. */
  App start() {
    close();
    server =
        new TestServer(
            contextPath,
            context -> {
              context.addFilter(async(earlier), "/*", EnumSet.of(DispatcherType.REQUEST));
              context.addFilter(
                  async(new AuthFilter(settings.build())),
                  "/*",
                  EnumSet.allOf(DispatcherType.class));
              ServletHolder servlet = new ServletHolder(new Recorder());
              servlet.setAsyncSupported(true);
              context.addServlet(servlet, mapping);
            });
    http = server.http();
    return this;
  }

  String admin() {
    return http.token("test:tester", "testing");
  }

  String user() {
    return http.token("test:tester3", "testing3");
  }

  String otherAdmin() {
    return http.token("test2:tester2", "testing2");
  }

  String reseller() {
    return http.token("reseller:reseller", "reseller");
  }

  /** Sends a request that must be refused before the servlet runs. */
  Http.Response refused(int status, Http.Request request) {
    served.clear();
    Http.Response reply = request.send().expect(status);
    assertThat(served).isEmpty();
    return reply;
  }

  /** Edits the auth account behind the filter's back. */
  void overwrite(String container, String object, String body) throws IOException {
    store.put(
        new ContainerPath("AUTH_.auth", container).object(object),
        new Upload(new ByteArrayInputStream(body.getBytes(UTF_8)), "text/plain", Map.of()));
  }

  static void write(ServletResponse response, Object text) throws IOException {
    response.getOutputStream().write(String.valueOf(text).getBytes(UTF_8));
  }

  private static FilterHolder async(Filter filter) {
    FilterHolder holder = new FilterHolder(filter);
    holder.setAsyncSupported(true);
    return holder;
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }

  private final class Recorder extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      served.add(request.getDispatcherType().name());
      behaviour.serve(request, response);
    }
  }
}
