package dev.gatehouse.internal.credential.basic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.AuthFilter;
import dev.gatehouse.Decision;
import dev.gatehouse.KeyType;
import dev.gatehouse.Settings;
import dev.gatehouse.internal.admin.fixture.RoleFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BasicAuthTest extends RoleFixture {
  private static final String BO = "acme/bo:pw";
  private static final String CHALLENGE = "Basic realm=\"Gatehouse\", charset=\"UTF-8\"";
  private static final String OTHERS = "Swift realm=\"Gatehouse\", Bearer realm=\"Gatehouse\"";

  private final AtomicInteger hashes = new AtomicInteger();

  private final class CountedHash implements KeyType {
    @Override
    public String name() {
      return "counted";
    }

    @Override
    public String encode(String password) {
      return password;
    }

    @Override
    public void validate(String encoded) {}

    @Override
    public boolean matches(String password, String encoded) {
      hashes.incrementAndGet();
      return password.equals(encoded);
    }
  }

  private Settings.Builder switchedOn(Settings.Builder settings) {
    return settings
        .basicAuth(true)
        .keyType(new CountedHash())
        .authType("counted")
        .set("max_login_failures", "3")
        .set("routes", "* /public/** anyone, * /editors/** acme/editors");
  }

  @BeforeEach
  void switchOn() {
    restart(this::switchedOn);
    node.putUser("acme/bo", "pw").send();
  }

  private static String header(String pair, Charset charset) {
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(charset));
  }

  private static Http.Request as(String pair, Http.Request request) {
    return request.header("Authorization", header(pair, UTF_8));
  }

  private int use(String pair) {
    return node.send(as(pair, node.http.get("/page")));
  }

  private JsonNode appPassword(String body) {
    return node.admin("POST", "acme/bo/.app-passwords").body(body).send().expect(201).json();
  }

  private Http.Request check(String method) {
    return node.http
        .get("/auth/check")
        .header("X-Forwarded-Method", method)
        .header("X-Forwarded-Uri", "/page");
  }

  @Test
  void itIsOffByDefault() {
    restart(settings -> settings.keyType(new CountedHash()));

    assertThat(use(BO)).isEqualTo(401);
    assertThat(node.http.get("/page").send().header("WWW-Authenticate")).isEqualTo(OTHERS);
  }

  @Test
  void theServletSeesTheUserAndItsPresentGroups() {
    node.behaviour = (request, response) -> response.getWriter().print(request.getRemoteUser());

    assertThat(as(BO, node.http.get("/page")).send().text()).isEqualTo("acme:bo");
    assertThat(node.send(as(BO, node.http.get("/editors/a")))).isEqualTo(403);
    node.admin("PUT", "acme/.groups/editors/bo").send();
    assertThat(node.send(as(BO, node.http.get("/editors/a")))).isEqualTo(200);
  }

  @Test
  void aPasswordMayHaveColonsAndAccentsInEitherCharset() {
    node.putUser("acme/zo%C3%AB", "a:b:%C3%A9").send().expect(201);

    for (Charset charset : List.of(UTF_8, ISO_8859_1)) {
      Http.Request request = node.http.get("/page");
      assertThat(node.send(request.header("Authorization", header("acme/zoë:a:b:é", charset))))
          .isEqualTo(200);
    }
  }

  @Test
  void aWrongPasswordIsRefusedEvenInPublicButAnotherSystemsNameIsNot() {
    for (String ours : List.of("acme/bo:no", "acme/nobody:pw", "acme/bo/x:pw", "/:pw")) {
      assertThat(node.send(as(ours, node.http.get("/public/a")))).as(ours).isEqualTo(401);
    }
    assertThat(node.send(as("bo:pw", node.http.get("/public/a")))).isEqualTo(200);
    assertThat(node.send(node.http.get("/public/a").header("Authorization", "Basic !")))
        .isEqualTo(200);
    assertThat(as("acme:bo:pw", node.http.get("/page")).send().expect(401).text())
        .contains("account/user");
  }

  @Test
  void itOpensNoAdminRouteAndIsNotForTheSuperAdmin() {
    assertThat(as(BO, node.http.get("/auth/v2/acme/bo/.sessions")).send().status()).isIn(401, 403);
    assertThat(use(".super_admin/.super_admin:" + TestNode.SUPER_KEY)).isEqualTo(401);
  }

  @Test
  void aWarmRequestCostsNoHashAndNoStoreCall() {
    String app = "acme/bo:" + appPassword("{\"name\": \"git\"}").path("secret").asText();
    node.poll();
    assertThat(List.of(use(BO), use(app))).containsOnly(200);
    node.poll();
    node.watched.drain();
    hashes.set(0);

    assertThat(List.of(use(BO), use(app), use(BO))).containsOnly(200);
    assertThat(node.watched.drain()).isEmpty();
    assertThat(hashes).hasValue(0);
    assertThat(use("acme/bo:wrong")).isEqualTo(401);
    assertThat(hashes).hasValue(1);
  }

  @Test
  void guessesShareTheLimitOfLoginsWhichThenHoldsForTheRightPasswordToo() {
    assertThat(use(BO)).isEqualTo(200);
    assertThat(List.of(use("acme/bo:"), use("acme/bo:1"), use("acme/bo:2"))).containsOnly(401);
    node.http.login("acme:bo", "3").send().expect(401);

    assertThat(as(BO, node.http.get("/page")).send().expect(429).header("Retry-After"))
        .isNotEmpty();
    node.http.login("acme:bo", "pw").send().expect(429);
    as(BO, check("GET")).send().expect(403);
    clock.advance(Duration.ofMinutes(5));
    assertThat(use(BO)).isEqualTo(200);
  }

  @Test
  void anotherNodeHonoursEachRevocationAfterOnePoll() {
    JsonNode made = appPassword("{\"name\": \"git\"}");
    String app = "acme/bo:" + made.path("secret").asText();
    try (TestNode other = new TestNode(store, clock, this::switchedOn)) {
      assertThat(List.of(use(BO), use(app))).containsOnly(200);

      other.admin("DELETE", "acme/bo/.app-passwords/" + made.path("id").asText()).send();
      node.poll();
      assertThat(List.of(use(BO), use(app))).containsExactly(200, 401);

      other.putUser("acme/bo", "new").send();
      node.poll();
      assertThat(List.of(use(BO), use("acme/bo:new"))).containsExactly(401, 200);

      other.admin("PUT", "acme/.status").body("{\"enabled\": false}").send();
      node.poll();
      assertThat(use("acme/bo:new")).isEqualTo(401);
    }
  }

  @Test
  void anAppPasswordKeepsToItsRoleAndItsExpiry() {
    role("reader", "members", "CAN getobject *");
    String body = "{\"name\": \"dav\", \"role\": \"reader\", \"expires_in\": 60}";
    String app = "acme/bo:" + appPassword(body).path("secret").asText();

    assertThat(node.send(as(app, node.http.get(storage + "/c/o")))).isEqualTo(200);
    assertThat(node.send(as(app, node.http.put(storage + "/c/o")))).isEqualTo(403);
    assertThat(use(app)).isEqualTo(403);
    clock.advance(Duration.ofSeconds(60));
    node.poll();
    assertThat(node.send(as(app, node.http.get(storage + "/c/o")))).isEqualTo(401);
  }

  @Test
  void programsAreChallengedWhereverBasicWouldWork() {
    restart(settings -> switchedOn(settings).set("authorization", "delegate"));
    node.behaviour =
        (request, response) -> {
          if (request.getRequestURI().startsWith("/public/")) {
            try {
              request.authenticate(response);
            } catch (ServletException e) {
              throw new IOException(e);
            }
          } else if (Access.of(request).authorize(Acls.NONE) instanceof Decision.Denied denied) {
            denied.send(response);
          }
        };

    for (Http.Request request :
        List.of(
            node.http.request("PROPFIND", "/page"),
            node.http.get("/page").header("Accept", "text/html"),
            as("acme/bo:wrong", node.http.get("/page")),
            node.http.get(storage),
            node.http.get("/public/a"),
            check("GET"))) {
      assertThat(request.send().expect(401).headers("WWW-Authenticate"))
          .containsExactly(CHALLENGE + ", " + OTHERS);
    }
    assertThat(node.http.get("/auth/v1.0").send().header("WWW-Authenticate")).isEqualTo(OTHERS);
  }

  @Test
  void aBrowserIsNeverChallenged() {
    for (Http.Request request :
        List.of(
            node.http.get("/page").header("Sec-Fetch-Mode", "navigate"),
            node.http.get("/page").header("Sec-Fetch-Site", "same-origin"),
            node.http.get("/page").header("Referer", node.http.base() + "/"),
            node.http.post("/page").header("Origin", node.http.base().toString()),
            check("GET").header("Sec-Fetch-Mode", "navigate"))) {
      Http.Response reply = request.send();
      assertThat(reply.status()).isNotEqualTo(200);
      assertThat(reply.headers("WWW-Authenticate")).noneMatch(value -> value.contains("Basic"));
    }
  }

  @Test
  void anotherSiteCannotRideOnAPasswordThatTheBrowserResends() {
    for (Http.Request request :
        List.of(
            node.http.post("/page").header("Sec-Fetch-Site", "cross-site"),
            node.http.post("/page").header("Sec-Fetch-Site", "same-site"),
            node.http.post("/page").header("Origin", "http://other.test"),
            node.http
                .get("/page")
                .header("Origin", "http://other.test")
                .header("Connection", "Upgrade")
                .header("Upgrade", "websocket"),
            check("POST").header("Origin", "http://other.test"))) {
      assertThat(node.send(as(BO, request))).isEqualTo(403);
    }
    assertThat(node.send(as(BO, node.http.post("/page")))).isEqualTo(200);
    assertThat(node.send(as(BO, node.http.post("/page").header("Sec-Fetch-Site", "same-origin"))))
        .isEqualTo(200);
  }

  @Test
  void forwardAuthNamesTheUser() {
    assertThat(as(BO, check("PUT")).send().expect(200).header("X-Auth-User")).isEqualTo("acme:bo");
  }

  @Test
  void aNodeWithoutAStoreRefusesTheSetting() {
    Settings settings =
        Settings.builder()
            .set("store", "none")
            .set("macaroon_key", "k".repeat(32))
            .basicAuth(true)
            .build();

    assertThatThrownBy(
            () ->
                new TestServer(
                    "", context -> context.addFilter(new AuthFilter(settings), "/*", null)))
        .hasStackTraceContaining("basic_auth needs a store");
  }
}
