package dev.gatehouse.examples;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.examples.WebApplication.Container;
import dev.gatehouse.testkit.Http;
import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.SecurityContext;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.filter.RolesAllowedDynamicFeature;
import org.glassfish.jersey.servlet.ServletContainer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What is built on the servlet API sees the caller, with nothing but the filter's one entry. */
public class JerseyAndWebSocketTest {
  private static final BlockingQueue<String> opened = new LinkedBlockingQueue<>();
  private static final String XML =
      "<listener><listener-class>%s</listener-class></listener>".formatted(Deployer.class.getName())
          + WebApplication.servlet(Jersey.class, "/*", "");

  @Path("/api")
  public static class Reports {
    @GET
    @Path("me")
    public String me(@Context SecurityContext security) {
      return security.getUserPrincipal().getName() + " " + security.isUserInRole("*/editors");
    }

    @GET
    @Path("drafts")
    @RolesAllowed("*/editors")
    public String drafts() {
      return "the drafts";
    }
  }

  public static class Jersey extends ServletContainer {
    public Jersey() {
      super(
          new ResourceConfig(Reports.class, RolesAllowedDynamicFeature.class)
              .property(ServerProperties.WADL_FEATURE_DISABLE, true));
    }
  }

  @ServerEndpoint("/ws")
  public static class Endpoint {
    @OnOpen
    public void open(Session session) {
      opened.add(session.getUserPrincipal().getName());
    }
  }

  public static class Deployer implements ServletContextListener {
    @Override
    public void contextInitialized(ServletContextEvent event) {
      try {
        ((ServerContainer) event.getServletContext().getAttribute(ServerContainer.class.getName()))
            .addEndpoint(Endpoint.class);
      } catch (DeploymentException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void bothSeeTheCaller(Container container, @TempDir java.nio.file.Path folder) throws Exception {
    try (WebApplication application = WebApplication.start(container, folder, XML)) {
      Http http = application.http();
      Admin admin = new Admin(http);
      String joe = admin.addUser("acme", "joe", false);
      admin.addUser("acme", "eve", false);
      admin.request("PUT", "acme/.groups/editors/eve").send().expect(201);

      assertThat(http.get("/api/drafts").send().expect(401).text()).doesNotContain("the drafts");
      assertThatThrownBy(() -> openSocket(http, Map.of())).hasStackTraceContaining("401");
      assertThat(opened).isEmpty();
      checkCallers(http, "X-Auth-Token", joe, http.token("acme:eve", "pw"));

      String cookie = signIn(http, "acme:joe");
      Map<String, String> elsewhere =
          Map.of("Cookie", cookie, "Origin", "https://elsewhere.example");
      assertThatThrownBy(() -> openSocket(http, elsewhere)).hasStackTraceContaining("403");
      assertThat(opened).isEmpty();
      checkCallers(http, "Cookie", cookie, signIn(http, "acme:eve"));
    }
  }

  private static String signIn(Http http, String user) {
    return http.post("/auth/login")
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body("username=" + user + "&password=pw")
        .send()
        .expect(303)
        .header("Set-Cookie")
        .split(";", 2)[0];
  }

  private static void checkCallers(Http http, String header, String joe, String editor)
      throws Exception {
    assertThat(http.get("/api/me").header(header, joe).send().text()).isEqualTo("acme:joe false");
    assertThat(http.get("/api/me").header(header, editor).send().text()).isEqualTo("acme:eve true");
    assertThat(http.get("/api/drafts").header(header, joe).send().expect(403).text())
        .doesNotContain("the drafts");
    assertThat(http.get("/api/drafts").header(header, editor).send().text())
        .isEqualTo("the drafts");

    WebSocket socket = openSocket(http, Map.of(header, joe, "Origin", http.base().toString()));
    assertThat(opened.poll(60, SECONDS)).isEqualTo("acme:joe");
    socket.abort();
  }

  private static WebSocket openSocket(Http http, Map<String, String> headers) throws Exception {
    WebSocket.Builder socket = HttpClient.newHttpClient().newWebSocketBuilder();
    headers.forEach(socket::header);
    URI address = URI.create("ws://" + http.base().getAuthority() + "/ws");
    return socket.buildAsync(address, new WebSocket.Listener() {}).get(60, SECONDS);
  }
}
