package dev.gatehouse.server.proxies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a service can rely on behind each proxy that the manual configures. */
@TestInstance(PER_CLASS)
abstract class ForwardAuthContract {
  static final String PAGE = "forward-auth.md";
  static final List<String> ODD_PATHS =
      List.of(
          "/public/../admin/a",
          "/public/%2e%2e/admin/a",
          "/public/..;/admin/a",
          "//admin/a",
          "/admin%2Fa",
          "/admin#a",
          "/admin;x/a");

  Http front;
  String joe;

  private final AtomicInteger served = new AtomicInteger();
  private InProcessServer gatehouse;
  private TestServer service;
  private RealProxy proxy;
  private String boss;

  abstract void start(RealProxy proxy) throws IOException, InterruptedException;

  /** Returns whether the manual's configuration keeps the session cookie from the service. */
  boolean hidesSessionCookie() {
    return true;
  }

  @BeforeAll
  void startAll(@TempDir Path folder) throws Exception {
    Map<String, String> settings = new HashMap<>();
    RealProxy.shown(PAGE, "ini")
        .lines()
        .map(line -> line.split(" = ", 2))
        .forEach(pair -> settings.put(pair[0], pair[1]));
    settings.put("cookie_domain", "example.test");
    settings.put("basic_auth", "true");
    gatehouse = new InProcessServer(folder.resolve("data"), settings);
    service = new TestServer("", context -> context.addServlet(new Echo(), "/*"));
    proxy = new RealProxy(folder, Map.of("8080", gatehouse.http(), "3000", service.http()));
    start(proxy);
    front = proxy.front;
    gatehouse.addUser("acme", "joe");
    gatehouse.addUser("acme", "boss", "Admin");
    joe = front.token("acme:joe", "testing");
    boss = front.token("acme:boss", "testing");
  }

  @AfterAll
  void stop() {
    proxy.close();
    service.close();
    gatehouse.close();
  }

  /** Adds {@code acme:joiner} to 100 groups, and returns all of its groups. */
  static String addUserInManyGroups(InProcessServer server) throws IOException {
    List<String> groups = new ArrayList<>(List.of("acme:joiner", "acme"));
    IntStream.range(0, 100)
        .forEach(i -> groups.add("a-group-with-a-name-as-long-as-a-directory-has-" + i));
    String user =
        groups.stream()
            .map(group -> "{\"name\": \"" + group + "\"}")
            .collect(joining(",", "{\"auth\": \"plaintext:testing\", \"groups\": [", "]}"));
    server.files.put(
        new ContainerPath("AUTH_.auth", "acme").object("joiner"),
        new Upload(new ByteArrayInputStream(user.getBytes(UTF_8)), "text/plain", Map.of()));
    return String.join(",", groups);
  }

  Http.Response refused(Http.Request request, int status) {
    int before = served.get();
    Http.Response reply = request.send().expect(status);
    assertThat(served).hasValue(before);
    return reply;
  }

  @Test
  void theServiceGetsTheRequestAndTheNamesOfItsCaller() {
    assertThat(
            front
                .post("/a%20b?x=1")
                .token(joe)
                .header("X-Auth-Groups", ".admin")
                .body("hello")
                .send()
                .text())
        .isEqualTo("POST /a%20b [acme:joe] [acme:joe,acme] hello");
    assertThat(front.get("/admin/a").token(boss).send().text())
        .isEqualTo("GET /admin/a [acme:boss] [acme:boss,acme,AUTH_acme] ");
    assertThat(front.get("/public/a").header("X-Auth-User", "acme:boss").send().text())
        .isEqualTo("GET /public/a [] [] ");
  }

  @Test
  void aRefusalKeepsTheRequestFromTheService() {
    assertThat(refused(front.get("/a"), 401).header("WWW-Authenticate")).isNotEmpty();
    refused(front.put("/public/a").body("x"), 401);
    refused(front.get("/admin/a").token(joe), 403);
    refused(front.get("/v1/AUTH_acme/c/o").token(joe), 403);
    for (String path : ODD_PATHS) {
      int before = served.get();
      Http.Response reply = front.get(path).token(joe).send();
      if (reply.status() == 200) {
        // Go escapes a #, so both the check and the service get a path that is not /admin.
        assertThat(reply.text()).startsWith("GET /admin%23a ");
      } else {
        assertThat(reply.status()).as(path).isIn(400, 403);
        assertThat(served).hasValue(before);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X-Auth-User",
        "X_Auth_User",
        "x-auth_user",
        "X.Auth.Groups",
        "X_AUTH_GROUPS",
        "X-Auth-Owner",
        "X_Auth_Owner"
      })
  void noSpellingOfAnIdentityHeaderGetsFromTheClientToTheService(String header) {
    for (String connection : List.of("close", "close, " + header)) {
      for (String token : List.of("", joe)) {
        Http.Response reply =
            front
                .get("/public/a")
                .token(token)
                .header(header, "forged")
                .header("Connection", connection)
                .send();
        assertThat(reply.status()).isIn(200, 403);
        assertThat(reply.headers("Seen")).noneMatch(seen -> seen.endsWith("=forged"));
      }
    }
  }

  @Test
  void theServiceLearnsWhetherTheCredentialIsAnOwners() {
    String policy = "{\"scopes\": [{\"methods\": [\"POST\"], \"routes\": [\"/v1/AUTH_acme/*\"]}]}";
    String macaroon =
        front
            .post("/auth/v2/.macaroons")
            .token(boss)
            .body(policy)
            .send()
            .json()
            .path("POST")
            .asText();
    Http.Request restricted =
        front.post("/v1/AUTH_acme/c").header("Authorization", "Macaroon " + macaroon);

    assertThat(front.post("/v1/AUTH_acme/c").token(boss).send().headers("Seen"))
        .contains("x-auth-owner=true");
    assertThat(restricted.send().headers("Seen")).contains("x-auth-owner=false");
    refused(restricted.header("X-Container-Write", "other:eve"), 403);
  }

  @Test
  void aUserInManyGroupsGetsThrough() throws IOException {
    String groups = addUserInManyGroups(gatehouse);
    String token = front.token("acme:joiner", "testing");

    assertThat(front.get("/a").token(token).send().text())
        .isEqualTo("GET /a [acme:joiner] [" + groups + "] ");
    front.get("/auth/v2/.token/" + token).send().expect(204);
  }

  @Test
  void anUploadMaySignExpectAndMetadataWithAnUnderscore() throws Exception {
    S3Key key = S3Key.create(gatehouse.admin("POST", "acme/boss/.keys"), front, gatehouse.clock);
    Http.Request signed =
        key.request("PUT", "/b/k")
            .mode(S3Key.UNSIGNED)
            .header("expect", "100-continue")
            .header("x-amz-meta-realm_id", "7")
            .signed();

    assertThat(proxy.upload(signed, "data")).contains("x-amz-meta-realm_id=7").endsWith(" data");
  }

  @Test
  void aClientCannotChooseWhatIsChecked() {
    refused(
        front
            .put("/admin/a")
            .header("X-Forwarded-Method", "GET")
            .header("X-Forwarded-Uri", "/public/a"),
        401);
    refused(front.get("/admin/a").header("X-Original-URI", "/public/a"), 403);
  }

  @Test
  void signaturesVerifyAgainstTheRequestAsItWasSent() {
    S3Key key = S3Key.create(gatehouse.admin("POST", "acme/boss/.keys"), front, gatehouse.clock);

    assertThat(key.send("GET", "/b/a%20b?versionId=1").text())
        .startsWith("GET /b/a%20b [acme:boss]");
    assertThat(key.request("PUT", "/b/k").body("data").presigned(60).send().text())
        .endsWith(" data");
    refused(key.request("PUT", "/b/k").body("data").spoil(body -> "evil").signed(), 403);
    refused(
        new S3Key(front, gatehouse.clock, key.id(), "wrong").request("GET", "/b/k").signed(), 403);
  }

  @Test
  void anOutageReachesTheClientAsOne() {
    gatehouse.watched.stop();
    try {
      assertThat(
              refused(front.get("/a").token("AUTH_tk" + "0".repeat(32)), 503).header("Retry-After"))
          .isEqualTo("2");
    } finally {
      gatehouse.watched.heal();
    }
  }

  @Test
  void curlAnswersTheChallengeWithAPassword() throws Exception {
    assertThat(proxy.curl("--anyauth", "-u", "acme/joe:testing", front.base() + "/a"))
        .isEqualTo("GET /a [acme:joe] [acme:joe,acme] ");
  }

  @Test
  void chromiumSignsInOnceForTheDomainAndReturnsOnlyToIt() {
    String port = ":" + front.base().getPort();
    String wiki = "http://wiki.example.test" + port;
    String git = "http://git.example.test" + port;
    try (Visitor visitor = new Visitor()) {
      visitor.open(wiki + "/a%20b?x=1&y=%26");
      assertThat(visitor.address()).startsWith(wiki + "/auth/login?next=");
      visitor.signIn("acme:joe", "testing");
      assertThat(visitor.address()).isEqualTo(wiki + "/a%20b?x=1&y=%26");
      assertThat(visitor.text()).isEqualTo("GET /a%20b [acme:joe] [acme:joe,acme]");

      visitor.post(wiki + "/save");
      assertThat(visitor.text()).startsWith("POST /save [acme:joe]");
      visitor.post(git + "/forged");
      assertThat(visitor.text()).containsAnyOf("403 Forbidden", "another origin");
      visitor.open(git + "/b");
      assertThat(visitor.text()).startsWith("GET /b [acme:joe]");

      visitor.open(wiki + "/auth/logout");
      visitor.submit();
      visitor.open(git + "/c");
      assertThat(visitor.address()).startsWith(git + "/auth/login?next=");
      visitor.open(wiki + visitor.address().substring(git.length()));
      visitor.signIn("acme:boss", "testing");
      assertThat(visitor.address()).isEqualTo(git + "/c");
      assertThat(visitor.text()).startsWith("GET /c [acme:boss]");

      visitor.open(wiki + "/auth/login?next=http://notexample.test" + port + "/public/a");
      visitor.signIn("acme:joe", "testing");
      assertThat(visitor.address()).isEqualTo(wiki + "/");
    }
  }

  @Test
  void onlyTheServicesOwnPagesOpenAWebSocketWithTheCookie() {
    Http.Request handshake =
        front
            .get("/socket")
            .header("Cookie", sessionCookie())
            .header("Connection", "close, Upgrade")
            .header("Upgrade", "websocket")
            .header("Sec-WebSocket-Version", "13");

    assertThat(handshake.header("Origin", front.base().toString()).send().text())
        .startsWith("GET /socket [acme:joe]");
    refused(handshake.header("Origin", "http://other.test"), 403);
  }

  @Test
  void theServiceGetsItsOwnCookies() {
    String session = sessionCookie();
    for (String planted : List.of("", "gatehouse-session=planted; ")) {
      String seen =
          front
              .get("/a")
              .header("Cookie", "a=1; " + planted + session + "; b=2")
              .send()
              .expect(200)
              .header("Seen-Cookie");

      assertThat(seen).startsWith("a=1; ").endsWith("; b=2");
      assertThat(seen.contains(session)).isEqualTo(!hidesSessionCookie());
    }
    assertThat(front.get("/public/a").header("Cookie", "a=1").send().header("Seen-Cookie"))
        .isEqualTo("a=1");
  }

  private String sessionCookie() {
    return front
        .post("/auth/login")
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body("username=acme:joe&password=testing")
        .send()
        .expect(303)
        .header("Set-Cookie")
        .split(";", 2)[0];
  }

  private final class Echo extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      served.incrementAndGet();
      response.setContentType("text/plain");
      response.setHeader("Seen-Cookie", request.getHeader("Cookie"));
      for (String name : Collections.list(request.getHeaderNames())) {
        for (String value : Collections.list(request.getHeaders(name))) {
          if (value.length() < 100) {
            response.addHeader("Seen", name.toLowerCase(Locale.ROOT) + "=" + value);
          }
        }
      }
      response
          .getWriter()
          .printf(
              "%s %s %s %s %s",
              request.getMethod(),
              request.getRequestURI(),
              Collections.list(request.getHeaders("X-Auth-User")),
              Collections.list(request.getHeaders("X-Auth-Groups")),
              new String(request.getInputStream().readAllBytes(), UTF_8));
    }
  }
}
