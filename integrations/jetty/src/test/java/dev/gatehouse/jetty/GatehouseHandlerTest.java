package dev.gatehouse.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.Identity;
import dev.gatehouse.Settings;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.testkit.Http;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.session.SessionHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.server.WebSocketUpgradeHandler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The handler inside a context, in front of WebSockets and an application. */
public class GatehouseHandlerTest {
  private static final String ELSEWHERE = "https://elsewhere.example";
  private static final BlockingQueue<String> reached = new LinkedBlockingQueue<>();
  private static GuardedServer server;
  private static GatehouseHandler guard;
  private static Http http;
  private static String joe;

  @BeforeAll
  static void start(@TempDir Path folder) {
    Settings settings =
        GuardedServer.settings(folder)
            .authorization(Settings.Authorization.DELEGATE)
            .routes("* /public/** anyone, * /admin/** .admin")
            .build();
    server =
        new GuardedServer(
            "/app",
            jetty -> {
              ContextHandler context = new ContextHandler("/app");
              WebSocketUpgradeHandler sockets = WebSocketUpgradeHandler.from(jetty, context);
              sockets.getServerWebSocketContainer().addMapping("/ws", (a, b, c) -> new Endpoint());
              sockets.setHandler(new Application());
              guard = new GatehouseHandler(settings, sockets);
              SessionHandler sessions = new SessionHandler();
              sessions.setHandler(guard);
              context.setHandler(sessions);
              return context;
            });
    http = server.http;
    joe = server.token("joe");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void forgetRequests() {
    reached.clear();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/page", "/later", "/caf%C3%A9%20a%3Bb+c"})
  void theApplicationSeesTheCaller(String path) {
    assertThat(http.get(path).token(joe).send().expect(200).text()).isEqualTo("acme:joe");
  }

  @Test
  void aTemporaryUrlCannotBringAParameterThatAServletWouldNotSee(@TempDir Path folder) {
    Settings enforcing = GuardedServer.settings(folder).build();
    try (GuardedServer own =
        new GuardedServer("", jetty -> new GatehouseHandler(enforcing, new Application()))) {
      own.http
          .post("/v1/AUTH_acme")
          .token(own.token("boss"))
          .header("X-Account-Meta-Temp-URL-Key", "k")
          .send()
          .expect(200);
      byte[] signed = "GET\n4000000000\n/v1/AUTH_acme/c/o".getBytes(UTF_8);
      String url =
          "/v1/AUTH_acme/c/o?temp_url_expires=4000000000&temp_url_sig="
              + Secrets.hex(Secrets.hmac("HmacSHA1", new byte[] {'k'}, signed));
      reached.clear();

      own.http.get(url + "&acl").send().expect(400);

      assertThat(reached).isEmpty();
      assertThat(own.http.get(url).send().expect(200).text()).isEqualTo("acme:.temp-url");
    }
  }

  @Test
  void aRefusedRequestNeverReachesTheApplication() {
    assertThat(http.get("/page").send().expect(401).header("WWW-Authenticate")).contains("Bearer");
    http.request("HEAD", "/page").send().expect(401);
    http.post("/page").body("unread").token("AUTH_tkbad").send().expect(401);
    http.get("/admin/users").token(joe).send().expect(403);
    http.get("/%61dmin/users").token(joe).send().expect(403);
    assertThat(reached).isEmpty();
    assertThat(http.get("/public/page").send().text()).isEqualTo("nobody");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/admin;x/users", "/public/../admin/users", "/v1/AUTH_acme/open;x/o"})
  void aPathThatJettyReadsDifferentlyIsRefused(String path) {
    http.get(path).token(joe).send().expect(400);
    assertThat(reached).isEmpty();
  }

  @Test
  void aRequestThatTheApplicationDeclinesIsLeftToJetty() {
    http.get("/declined").token(joe).send().expect(404);
  }

  @Test
  void theApplicationAsksForRolesAndDecisions() {
    String boss = server.token("boss");
    assertThat(http.get("/role").token(boss).send().text()).isEqualTo("true");
    assertThat(http.get("/role").token(joe).send().text()).isEqualTo("false");
    assertThat(http.get("/v1/AUTH_acme/c").token(boss).send().text()).isEqualTo("acme:boss");
    assertThat(http.get("/v1/AUTH_acme/c").token(joe).send().expect(403).text())
        .isNotEqualTo("acme:joe");
    assertThat(http.get("/v1/AUTH_acme/c").send().expect(401).header("WWW-Authenticate"))
        .contains("Bearer");
  }

  @Test
  void theAdminRoutesAndPageAreServed() {
    assertThat(server.admin("GET", "acme").send().expect(200).text()).contains("joe");
    server
        .admin("POST", "acme/.services")
        .body("{\"storage\": {\"far\": \"http://far.example/v1\"}}")
        .send()
        .expect(200);
    assertThat(server.admin("GET", "acme").send().text()).contains("far.example");
    assertThat(http.get("/auth/").send().expect(200).header("Content-Type")).contains("text/html");
    assertThat(reached).isEmpty();
  }

  @Test
  void aWebSocketNeedsACallerAndSeesIt() throws Exception {
    assertThatThrownBy(() -> openSocket("X-Other", "none")).hasStackTraceContaining("401");
    assertThat(reached).isEmpty();
    WebSocket socket = openSocket("X-Auth-Token", joe);
    assertThat(reached.poll(60, SECONDS)).isEqualTo("socket of acme:joe");
    socket.abort();
  }

  @Test
  void anUpgradeHandlerInFrontStopsStartUp(@TempDir Path folder) {
    assertThatThrownBy(() -> new GuardedServer("", jetty -> socketsFirst(jetty, folder)))
        .hasStackTraceContaining("WebSocketUpgradeHandler wraps GatehouseHandler. Put it inside");
  }

  @Test
  void aSessionHandlerBehindStopsStartUp(@TempDir Path folder) {
    Handler chain =
        new GatehouseHandler(GuardedServer.settings(folder).build(), new SessionHandler());
    assertThatThrownBy(() -> new GuardedServer("", jetty -> chain))
        .hasStackTraceContaining("GatehouseHandler wraps the SessionHandler. Put that outside");
  }

  @Test
  void aBrowserSignsInAndOut() {
    assertThat(navigate("/page").send().header("Location")).startsWith("/app/auth/login?next=");
    assertThat(navigate("/auth/login").send().expect(200).text()).contains("name=\"password\"");
    Http.Response signedIn = server.signIn("joe").send().expect(303);
    assertThat(signedIn.header("Location")).isEqualTo("/app/page");
    assertThat(reached).isEmpty();

    String cookie = cookieOf(signedIn);
    assertThat(navigate("/page").header("Cookie", cookie).send().text()).isEqualTo("acme:joe");
    reached.clear();
    assertThat(
            navigate("/admin/users")
                .header("Cookie", cookie)
                .send()
                .expect(403)
                .header("Content-Type"))
        .contains("text/html");
    http.post("/page").header("Cookie", cookie).header("Origin", ELSEWHERE).send().expect(403);
    http.post("/auth/logout")
        .header("Cookie", cookie)
        .header("Origin", origin())
        .send()
        .expect(303);
    http.get("/page").header("Cookie", cookie).send().expect(401);
    assertThat(reached).isEmpty();
  }

  @Test
  void aWebSocketTakesTheCookieOnlyFromItsOwnOrigin() throws Exception {
    String cookie = cookieOf(server.signIn("joe").send());
    assertThatThrownBy(() -> openSocket("Cookie", cookie, "Origin", ELSEWHERE))
        .hasStackTraceContaining("403");
    assertThat(reached).isEmpty();
    WebSocket socket = openSocket("Cookie", cookie, "Origin", origin());
    assertThat(reached.poll(60, SECONDS)).isEqualTo("socket of acme:joe");
    socket.abort();
  }

  @Test
  void aSignInRenewsTheIdOfJettysSession() {
    Http.Response visit = http.get("/public/visit").send();
    String planted = cookieOf(visit);
    assertThat(http.get("/public/visit").header("Cookie", planted).send().text())
        .isEqualTo(visit.text());
    assertThat(server.signIn("joe").header("Cookie", planted).send().headers("Set-Cookie"))
        .anyMatch(cookie -> cookie.startsWith("JSESSIONID="));
    assertThat(http.get("/public/visit").header("Cookie", planted).send().text())
        .isNotEqualTo(visit.text());
  }

  @Test
  void theApplicationSignsAUserUpAndIn() {
    String cookie = cookieOf(http.post("/public/sign-up").send().expect(200));
    assertThat(http.get("/page").header("Cookie", cookie).send().text()).isEqualTo("beta:ann");
  }

  @Test
  void theJavaApiStartsASession() {
    String cookie = cookieOf(http.post("/public/as-joe").send().expect(200));
    assertThat(http.get("/page").header("Cookie", cookie).send().text()).isEqualTo("acme:joe");
  }

  private static Http.Request navigate(String path) {
    return http.get(path).header("Sec-Fetch-Mode", "navigate").header("Accept", "text/html");
  }

  private static String cookieOf(Http.Response reply) {
    return reply.header("Set-Cookie").split(";", 2)[0];
  }

  private static String origin() {
    return "http://" + http.base().getAuthority();
  }

  private static Handler socketsFirst(Server jetty, Path folder) {
    WebSocketUpgradeHandler sockets = WebSocketUpgradeHandler.from(jetty);
    sockets.setHandler(new GatehouseHandler(GuardedServer.settings(folder).build()));
    return sockets;
  }

  private static WebSocket openSocket(String... headers) throws Exception {
    WebSocket.Builder socket = HttpClient.newHttpClient().newWebSocketBuilder();
    for (int i = 0; i < headers.length; i += 2) {
      socket.header(headers[i], headers[i + 1]);
    }
    URI address = URI.create("ws://" + http.base().getAuthority() + "/app/ws");
    return socket.buildAsync(address, new WebSocket.Listener() {}).get(60, SECONDS);
  }

  public static final class Endpoint implements Session.Listener.AutoDemanding {
    @Override
    public void onWebSocketOpen(Session session) {
      reached.add("socket of " + session.getUpgradeRequest().getUserPrincipal().getName());
    }
  }

  private static final class Application extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback) throws Exception {
      String path = Request.getPathInContext(request);
      reached.add(path);
      Access access = GatehouseHandler.access(request);
      if (access.authorize(Acls.NONE) instanceof Decision.Denied denied) {
        denied.send(GatehouseHandler.servletResponse(response));
        callback.succeeded();
        return true;
      }
      switch (path) {
        case "/declined" -> {
          return false;
        }
        case "/later" -> request.getContext().execute(() -> greet(request, response, callback));
        case "/public/visit" ->
            Content.Sink.write(response, true, request.getSession(true).getId(), callback);
        case "/public/sign-up" -> {
          guard.gatehouse().signUp("beta", "ann", "correct horse battery");
          GatehouseHandler.servletRequest(request).login("beta:ann", "correct horse battery");
          callback.succeeded();
        }
        case "/public/as-joe" -> {
          guard
              .gatehouse()
              .startSession(
                  GatehouseHandler.servletRequest(request),
                  GatehouseHandler.servletResponse(response),
                  "acme",
                  "joe");
          callback.succeeded();
        }
        case "/role" -> {
          boolean admin = GatehouseHandler.servletRequest(request).isUserInRole(".admin");
          Content.Sink.write(response, true, String.valueOf(admin), callback);
        }
        default -> greet(request, response, callback);
      }
      return true;
    }

    private static void greet(Request request, Response response, Callback callback) {
      String name =
          GatehouseHandler.access(request).identity().map(Identity::getName).orElse("nobody");
      Content.Sink.write(response, true, name, callback);
    }
  }
}
