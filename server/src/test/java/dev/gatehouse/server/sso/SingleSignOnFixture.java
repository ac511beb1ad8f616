package dev.gatehouse.server.sso;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.testkit.Http;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One server and one provider for a class, and a new account for each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SingleSignOnFixture {
  static final Map<String, Object> ANN = Map.of("sub", "1", "preferred_username", "ann");
  static final String MAPPING =
      """
      , "groups": {"/staff": "staff", "/editors": "editors"}, "admin_claims": {"groups": "/admins"},
      "credential_life": 3600""";

  InProcessServer server;
  SmallProvider provider;
  Http http;
  Path folder;
  String account;
  private int accounts;

  /** A browser that the provider has sent on its way back. */
  record WayBack(Http http, String path, String cookie) {
    Http.Response follow() {
      return http.get(path).header("Cookie", cookie).send();
    }

    Http.Request post() {
      return http.post(path).header("Cookie", cookie);
    }

    WayBack at(UnaryOperator<String> change) {
      return new WayBack(http, change.apply(path), cookie);
    }
  }

  @BeforeAll
  void startAll(@TempDir Path data) {
    folder = data;
    server =
        new InProcessServer(data, Map.of("trusted_proxies", "127.0.0.1", "activity_days", "1"));
    http = server.http();
    provider = new SmallProvider(server.clock);
  }

  @BeforeEach
  void addAccount() {
    provider.behave();
    account = "acme" + ++accounts;
    server.admin("PUT", account).send().expect(201);
    putProvider(account + "/.providers/corp", provider.issuer, MAPPING);
  }

  @AfterAll
  void stopAll() {
    server.close();
    provider.close();
  }

  void putProvider(String path, String issuer, String more) {
    String body = "{\"issuer\": \"%s\", %s%s}".formatted(issuer, SmallProvider.CLIENT, more);
    assertThat(server.admin("PUT", path).body(body).send().status()).isBetween(200, 204);
  }

  static Map<String, Object> ann(String claim, Object value) {
    Map<String, Object> claims = new HashMap<>(ANN);
    claims.put(claim, value);
    return claims;
  }

  Http.Request form(String fields) {
    return http.post("/auth/sso")
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(fields);
  }

  WayBack start(String fields, Map<String, ?> claims) {
    Http.Response sent = form(fields).send().expect(303);
    return new WayBack(http, provider.authorize(sent.header("Location"), claims), cookieOf(sent));
  }

  WayBack start(Map<String, ?> claims) {
    return start("account=" + account, claims);
  }

  /** Returns the session's cookie. */
  String signIn(Map<String, ?> claims) {
    return cookieOf(start(claims).follow().expect(303));
  }

  /** Returns the admin page's token. */
  String token(Map<String, ?> claims) {
    return start("for=admin&account=" + account, claims)
        .post()
        .send()
        .expect(200)
        .json()
        .path("token")
        .asText();
  }

  static String cookieOf(Http.Response response) {
    return response.headers("Set-Cookie").get(0).split(";", 2)[0];
  }

  /** Asks as a proxy would whether a browser may open a page. */
  Http.Response check(String cookie) {
    return http.get("/auth/check")
        .header("X-Forwarded-Method", "GET")
        .header("X-Forwarded-Uri", "/page")
        .header("Cookie", cookie)
        .send();
  }

  List<String> users() {
    return server
        .admin("GET", account)
        .send()
        .expect(200)
        .json()
        .path("users")
        .findValuesAsText("name");
  }

  /** Checks that the page gives the cause, and that neither a session nor a user was made. */
  void assertRefused(WayBack way, int status, String cause) {
    List<String> before = users();
    Http.Response page = way.follow().expect(status);
    assertThat(page.header("Content-Type")).startsWith("text/html");
    assertThat(page.text()).contains(cause);
    assertThat(page.headers("Set-Cookie")).isEmpty();
    assertThat(users()).isEqualTo(before);
  }
}
