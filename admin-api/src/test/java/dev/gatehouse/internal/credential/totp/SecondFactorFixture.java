package dev.gatehouse.internal.credential.totp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestClock;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** Two nodes on one store for a whole class, and a new account with an admin for each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SecondFactorFixture {
  final TestClock clock = new TestClock();
  ObjectStore store;
  TestNode node;
  TestNode other;
  String account;

  /** This test's user, as {@code account:user} and as the admin routes name it. */
  String name;

  String path;
  Totp app;
  List<String> recoveryCodes;
  private int accounts;

  @BeforeAll
  void startNodes() {
    store = Stores.open("memory:", Map.of());
    node = start(store);
    other = start(store);
  }

  /** An unencrypted password is also a Swauth-style S3 secret. */
  TestNode start(ObjectStore on) {
    return new TestNode(
        on,
        clock,
        settings ->
            settings
                .authType("plaintext")
                .s3Support(true)
                .basicAuth(true)
                .jwtIssuer("https://gatehouse.example/auth")
                .routes("* /public anyone"));
  }

  @BeforeEach
  void addUser() {
    account = "acme" + ++accounts;
    name = account + ":joe";
    path = account + "/joe";
    node.addAccount(account);
    node.addUser(path, AdminLevel.ADMIN);
    node.behaviour = (request, response) -> {};
  }

  @AfterAll
  void stopNodes() {
    node.close();
    other.close();
  }

  void pass(Duration time) {
    clock.advance(time);
    other.poll();
    node.poll();
  }

  /** Starts a request to an admin route with the user's password alone. */
  Http.Request asUser(String method, String route) {
    return node.http.request(method, "/auth/v2/" + route).admin(name, "pw");
  }

  /** Enrols at the other node, so that {@link #node} learns of it only through the store. */
  void enrol() {
    String route = "/auth/v2/" + path + "/.second-factor";
    JsonNode proposed = other.http.post(route).admin(name, "pw").send().expect(200).json();
    app = new Totp(proposed.path("secret").asText());
    Http.Request confirm = other.http.request("PUT", route).admin(name, "pw");
    recoveryCodes =
        Json.texts(confirm.body(confirmation(code())).send().expect(201).json(), "recovery_codes");
    node.poll();
  }

  String confirmation(String code) {
    return Json.object().put("secret", app.secret()).put("code", code).toString();
  }

  void require(String whom) {
    other.admin("PUT", account + "/.second-factor").body(requirement(whom)).send().expect(204);
    node.poll();
  }

  static String requirement(String whom) {
    return "{\"required_of\": \"" + whom + "\"}";
  }

  String code() {
    return app.codeAt(clock.instant());
  }

  String nextCode() {
    pass(Duration.ofSeconds(30));
    return code();
  }

  String wrongCode() {
    return Stream.of("000000", "111111", "222222", "333333")
        .filter(code -> app.stepOf(code, clock.instant()).isEmpty())
        .findFirst()
        .orElseThrow();
  }

  Http.Response logIn(TestNode at, String code) {
    return at.http.login(name, "pw").header("X-Auth-Code", code).send();
  }

  String tokenByCode() {
    return logIn(node, nextCode()).expect(200).header("X-Auth-Token");
  }

  String addAppPassword() {
    Http.Request request = node.admin("POST", path + "/.app-passwords").body("{\"name\": \"ci\"}");
    return request.send().expect(201).json().path("secret").asText();
  }

  /** Returns the token of a new invitation's link. */
  String invite() {
    String url = node.admin("POST", path + "/.invitation").send().json().path("url").asText();
    return url.substring(url.indexOf('#') + 1);
  }

  static Http.Request form(TestNode at, String route, String... fields) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < fields.length; i += 2) {
      pairs.add(fields[i] + "=" + URLEncoder.encode(fields[i + 1], UTF_8));
    }
    return at.http
        .post("/auth/" + route)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(String.join("&", pairs));
  }

  Http.Response postPassword(String password) {
    return form(node, "login", "username", name, "password", password, "next", "/page").send();
  }

  static boolean setsCookie(Http.Response response) {
    return !response.headers("Set-Cookie").isEmpty();
  }

  static String cookieOf(Http.Response response) {
    return response.header("Set-Cookie").split(";", 2)[0];
  }

  int use(String cookie) {
    return node.send(node.http.get("/page").header("Cookie", cookie));
  }
}
