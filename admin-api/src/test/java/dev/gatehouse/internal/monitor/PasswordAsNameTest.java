package dev.gatehouse.internal.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Vectors;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** People type their password into the field for their name. */
class PasswordAsNameTest extends NodeFixture {
  private static final String PASSWORD = "hunter2";

  @BeforeEach
  void addUser() {
    restart(
        settings ->
            settings
                .set("default_account", "acme")
                .set("jwt_issuer", "https://id.example/auth")
                .basicAuth(true)
                .maxLoginFailures(6));
    node.addUser("acme/joe", AdminLevel.USER);
  }

  @Test
  void noWayToLogInLogsIt() {
    try (CapturedLog log = CapturedLog.atEveryLevel()) {
      // The second round is throttled.
      List<Integer> statuses =
          Stream.of(takingABareName(PASSWORD), takingABareName(PASSWORD), others(PASSWORD))
              .flatMap(List::stream)
              .map(request -> request.send().status())
              .toList();

      assertThat(statuses).contains(400, 401, 429).allMatch(status -> status >= 400);
      assertThat(log.text())
          .contains("\"claimed_user\":\"acme:[hidden]\"", "/auth/v1/users/[hidden]")
          .doesNotContain(PASSWORD);
    }
  }

  @Test
  void aUsersBareNameIsLoggedAlsoWhenItIsThrottled() {
    for (int round = 0; round < 2; round++) {
      for (Http.Request request : takingABareName("joe")) {
        JsonNode line = lineOf(request);
        assertThat(line.path("claimed_user").asText()).isEqualTo("acme:joe");
        assertThat(line.toString()).doesNotContain("[hidden]");
      }
    }
    node.http.login("acme:joe", "pw").send().expect(429);

    node.admin("PUT", "acme/joe").header("X-Auth-User-Key", "another").send().expect(201);
    for (Http.Request request : takingABareName("joe")) {
      assertThat(lineOf(request).path("claimed_user").asText()).isEqualTo("acme:joe");
    }
  }

  @Test
  void aNameWithItsAccountIsLoggedThoughItIsNobodys() {
    for (Http.Request request : takingABareName("acme:nobody")) {
      assertThat(lineOf(request).path("claimed_user").asText()).isEqualTo("acme:nobody");
    }
  }

  @Test
  void theSuperAdminsBareNameIsLogged() {
    assertThat(lineOf(authn("admin", "{\"password\": \"no\"}")).path("claimed_user").asText())
        .isEqualTo(".super_admin:.super_admin");
  }

  private List<Http.Request> takingABareName(String name) {
    return List.of(
        form("login", "username=" + name + "&password=wrong"),
        authn(name, "{\"password\": \"wrong\"}"),
        node.http
            .get("/auth/v1/acme/auth")
            .header("X-Storage-User", name)
            .header("X-Storage-Pass", "wrong"),
        keystone("name", name));
  }

  private List<Http.Request> others(String name) {
    String basic = "Basic " + Base64.getEncoder().encodeToString((name + ":wrong").getBytes(UTF_8));
    return List.of(
        authn(name, "not JSON"),
        authn("." + name, "{}"),
        authn("a/" + name, "{}"),
        keystone("id", name),
        node.http.login(name, "wrong"),
        node.http.get("/auth/v2/acme").admin(name, "wrong"),
        node.http.get("/page").header("Authorization", basic),
        node.http.post("/auth/v1/users").header("Authorization", basic).body("{}"),
        form(
            "oauth2/token", "grant_type=client_credentials&client_secret=wrong&client_id=" + name));
  }

  private Http.Request authn(String name, String body) {
    return node.http.post("/auth/v1/users/" + name).body(body);
  }

  private Http.Request keystone(String field, String user) {
    String body =
        """
        {"auth": {"identity": {"methods": ["password"], "password": {"user": {"%s": "%s", "password": "wrong"}}},
         "scope": {"project": {"name": "acme"}}}}""";
    return node.http.post("/auth/v3/auth/tokens").body(body.formatted(field, user));
  }

  private Http.Request form(String route, String fields) {
    return node.http
        .post("/auth/" + route)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(fields);
  }

  private static JsonNode lineOf(Http.Request request) {
    try (CapturedLog log = new CapturedLog()) {
      String id = request.send().header("X-Request-Id");
      String line = log.text().lines().filter(any -> any.contains(id)).findFirst().orElseThrow();
      return Vectors.parse(line.substring(line.indexOf('{')));
    }
  }
}
