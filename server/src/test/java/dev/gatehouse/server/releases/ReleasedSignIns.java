package dev.gatehouse.server.releases;

import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.sso.SmallProvider;
import dev.gatehouse.server.workloads.TokenIssuer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** Browsers' sessions, identity providers, workloads and Keystone, since 0.2.0. */
record ReleasedSignIns(InProcessServer server, Properties issued) {
  private static final String KEYSTONE = "/auth/v3/auth/tokens";

  void record() {
    server.addUser("web", "boss", "Admin");
    issued.setProperty("cookie", signIn());
    issued.setProperty("ended_cookie", signIn());
    form("logout", "").header("Cookie", issued.getProperty("ended_cookie")).send().expect(303);
    recordSingleSignOn();
    recordWorkload();
    recordKeystone();
  }

  void assertKept() {
    assertThat(check("cookie").expect(200).header("X-Auth-User")).isEqualTo("web:boss");
    check("ended_cookie").expect(401);

    // The provider itself is gone, and its port may be another's, so nobody signs in again.
    Http.Response ann = check("sso_cookie").expect(200);
    assertThat(ann.header("X-Auth-User")).isEqualTo("web:ann");
    assertThat(ann.header("X-Auth-Groups")).contains("web%2Fstaff");
    assertThat(shown("web/ann/.groups").path("external_identity").toString()).contains("corp");
    assertThat(shown("web/.providers/corp").path("client_id").asText()).isEqualTo("gatehouse");

    Session boss = server.logIn("web:boss", "testing");
    boss.put("/builds").send();
    boss.upload("/builds/b", "build");
    for (S3Key key : List.of(Release.key(server, issued.getProperty("workload_sts")), trade())) {
      assertThat(key.send("GET", "/builds/b").expect(200).text()).isEqualTo("build");
      key.send("DELETE", "/builds/b").expect(403);
    }

    String fresh =
        keystone("application_credential", issued.getProperty("application_credential"))
            .header("X-Subject-Token");
    for (String token : List.of(issued.getProperty("keystone_token"), fresh)) {
      server.http().get(KEYSTONE).token(token).header("X-Subject-Token", token).send().expect(200);
    }
  }

  private void recordSingleSignOn() {
    try (SmallProvider provider = new SmallProvider(server.clock)) {
      put(
          ".providers/corp",
          "{\"issuer\": \"%s\", %s, \"groups\": {\"/staff\": \"staff\"}}"
              .formatted(provider.issuer, SmallProvider.CLIENT));
      Http.Response away = form("sso", "account=web").send();
      String back =
          provider.authorize(
              away.header("Location"),
              Map.of("sub", "1", "preferred_username", "ann", "groups", List.of("/staff")));
      issued.setProperty(
          "sso_cookie", cookieOf(server.http().get(back).header("Cookie", cookieOf(away)).send()));
    }
  }

  private void recordWorkload() {
    put(".providers/cluster", KUBERNETES.settings());
    put(".policies/read", "{\"rules\": [\"CAN getobject /builds/*\"]}");
    put(
        ".roles/ci",
        """
        {"policies": ["read"], "trust": [{"provider": "cluster", "audience": "gatehouse", "subject": "job-*"}]}""");
    issued.setProperty(
        "workload_token", KUBERNETES.sign(KUBERNETES.claims(server.clock, "gatehouse", "job-1")));
    issued.setProperty("workload_sts", Release.text(trade()));
  }

  private void recordKeystone() {
    Http.Response login =
        keystone("password", "{\"user\": {\"name\": \"web:boss\", \"password\": \"testing\"}}");
    String token = login.header("X-Subject-Token");
    String user = "/auth/v3/users/" + login.json().at("/token/user/id").asText();
    JsonNode made =
        server
            .http()
            .post(user + "/application_credentials")
            .token(token)
            .body("{\"application_credential\": {\"name\": \"app\"}}")
            .send()
            .expect(201)
            .json()
            .path("application_credential");
    issued.setProperty("keystone_token", token);
    issued.setProperty(
        "application_credential",
        "{\"id\": %s, \"secret\": %s}".formatted(made.path("id"), made.path("secret")));
  }

  private S3Key trade() {
    Http.Request request =
        TokenIssuer.trade(server.http(), "web", "ci", issued.getProperty("workload_token"), "");
    return TokenIssuer.keyIn(request.send(), server.http(), server.clock);
  }

  private Http.Response keystone(String method, String proof) {
    String body = "{\"auth\": {\"identity\": {\"methods\": [\"%s\"], \"%1$s\": %s}}}";
    return server.http().post(KEYSTONE).body(body.formatted(method, proof)).send().expect(201);
  }

  private String signIn() {
    return cookieOf(form("login", "username=web:boss&password=testing").send());
  }

  private Http.Response check(String cookie) {
    return server
        .http()
        .get("/auth/check/page")
        .header("Cookie", issued.getProperty(cookie))
        .send();
  }

  private Http.Request form(String route, String fields) {
    return server
        .http()
        .post("/auth/" + route)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(fields);
  }

  private void put(String path, String body) {
    server.admin("PUT", "web/" + path).body(body).send().expect(201);
  }

  private JsonNode shown(String path) {
    return server.admin("GET", path).send().expect(200).json();
  }

  private static String cookieOf(Http.Response reply) {
    return reply.expect(303).headers("Set-Cookie").get(0).split(";", 2)[0];
  }
}
