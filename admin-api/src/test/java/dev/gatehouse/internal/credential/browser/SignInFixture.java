package dev.gatehouse.internal.credential.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.Settings;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestClock;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** Two nodes on one store for a whole class, and a new user for each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SignInFixture {
  static final String ROUTES = "* /public/** anyone, * /editors/** */editors";

  final TestClock clock = new TestClock();
  ObjectStore store;
  TestNode node;
  TestNode other;

  /** This test's user, as {@code account:user} and as the admin routes name it. */
  String name;

  String path;

  private int users;

  @BeforeAll
  void startNodes() {
    store = Stores.open("memory:", Map.of());
    node = start(settings -> settings);
    other = start(settings -> settings);
    node.addAccount("acme");
  }

  @BeforeEach
  void addUser() {
    users++;
    name = "acme:user" + users;
    path = "acme/user" + users;
    node.putUser(path, "pw").header("X-Auth-User-Admin", "true").send().expect(201);
    node.behaviour = (request, response) -> response.getWriter().print(request.getRemoteUser());
  }

  @AfterAll
  void stopNodes() {
    node.close();
    other.close();
  }

  TestNode start(UnaryOperator<Settings.Builder> more) {
    return new TestNode(store, clock, settings -> more.apply(settings.routes(ROUTES)));
  }

  void pass(Duration time) {
    clock.advance(time);
    node.poll();
    other.poll();
  }

  static Http.Request form(Http http, String path, String... fields) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < fields.length; i += 2) {
      pairs.add(fields[i] + "=" + URLEncoder.encode(fields[i + 1], UTF_8));
    }
    return http.post(path)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(String.join("&", pairs));
  }

  Http.Request signInForm(Http http, String password, String next) {
    return form(http, "/auth/login", "username", name, "password", password, "next", next);
  }

  /** Returns the value of the {@code Cookie} header that the browser sends from then on. */
  String signIn() {
    return cookieOf(signInForm(node.http, "pw", "").send().expect(303));
  }

  static String cookieOf(Http.Response response) {
    return response.header("Set-Cookie").split(";", 2)[0];
  }

  static Http.Request navigate(Http http, String path) {
    return http.get(path).header("Sec-Fetch-Mode", "navigate");
  }

  static int use(TestNode at, String cookie) {
    return at.send(at.http.get("/page").header("Cookie", cookie));
  }

  JsonNode sessions() {
    return node.admin("GET", path + "/.sessions").send().expect(200).json().path("sessions");
  }
}
