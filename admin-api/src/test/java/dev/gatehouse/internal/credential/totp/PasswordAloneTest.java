package dev.gatehouse.internal.credential.totp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import jakarta.servlet.ServletException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The password alone opens no route for a user that has a second factor, or must have one. Whoever
 * adds a route that takes a password adds a line to {@link #routes}.
 */
class PasswordAloneTest extends SecondFactorFixture {
  /** Why the password has stopped being enough. */
  enum Cause {
    ENROLLED,
    REQUIRED_OF_ADMINS,
    REQUIRED_OF_EVERYONE
  }

  /** Each tries a password, and returns whether it got in. */
  private Map<String, Predicate<String>> routes() {
    Http http = node.http;
    Map<String, Predicate<String>> routes = new LinkedHashMap<>();
    routes.put("v1.0", password -> opens(http.login(name, password)));
    routes.put(
        "v1.0 for a new token",
        password -> opens(http.login(name, password).header("X-Auth-New-Token", "true")));
    routes.put("auth", password -> opens(storageLogin("/auth/auth", password)));
    routes.put(
        "v1/account/auth",
        password -> opens(storageLogin("/auth/v1/" + account + "/auth", password)));
    routes.put(
        "JWT login",
        password ->
            opens(
                http.post("/auth/v1/users/" + name)
                    .body(Json.object().put("password", password).toString())));
    routes.put("Keystone", password -> opens(keystone("'password'", password, "")));
    routes.put(
        "Keystone with an empty code",
        password -> opens(keystone("'totp', 'password'", password, "")));
    routes.put("admin headers", password -> opens(admin("GET", account, password)));
    routes.put(
        "a new app password",
        password ->
            opens(admin("POST", path + "/.app-passwords", password).body("{\"name\": \"a\"}")));
    routes.put("a new access key", password -> opens(admin("POST", path + "/.keys", password)));
    routes.put(
        "a macaroon",
        password ->
            opens(
                admin("POST", ".macaroons", password)
                    .body("{\"scopes\": [{\"methods\": [\"GET\"], \"routes\": [\"/page\"]}]}")));
    routes.put(
        "password change",
        password ->
            opens(admin("PUT", path + "/.auth", password).header("X-Auth-User-Key", password)));
    routes.put(
        "replacing the user",
        password ->
            opens(
                admin("PUT", path, password)
                    .header("X-Auth-User-Key", password)
                    .header("X-Auth-User-Admin", "true")));
    routes.put(
        "inviting oneself", password -> opens(admin("POST", path + "/.invitation", password)));
    routes.put(
        "lifting the requirement",
        password ->
            opens(admin("PUT", account + "/.second-factor", password).body(requirement("nobody"))));
    routes.put(
        "client_credentials",
        password ->
            opens(
                form(
                    node,
                    "oauth2/token",
                    "grant_type",
                    "client_credentials",
                    "client_id",
                    name,
                    "client_secret",
                    password)));
    routes.put(
        "introspection",
        password ->
            opens(
                form(
                    node,
                    "oauth2/introspect",
                    "token",
                    "x",
                    "client_id",
                    name,
                    "client_secret",
                    password)));
    routes.put(
        "revocation",
        password ->
            opens(
                form(
                    node,
                    "oauth2/revoke",
                    "token",
                    "x",
                    "client_id",
                    name,
                    "client_secret",
                    password)));
    routes.put("Basic", password -> opens(basic("/page", password)));
    routes.put("Basic by forward auth", password -> opens(basic("/auth/check/page", password)));
    routes.put("Swauth's S3", password -> opens(s3(password).request("GET", "/b").signed()));
    routes.put(
        "Swauth's S3, presigned",
        password -> opens(s3(password).request("GET", "/b").presigned(600)));
    routes.put("STS", password -> opens(s3(password).sts("Action=GetSessionToken").signed()));
    routes.put("the sign-in page", password -> setsCookie(postPassword(password)));
    routes.put("request.login", this::servletLogsIn);
    return routes;
  }

  @ParameterizedTest
  @EnumSource
  void opensNoRouteThoughItDidJustBefore(Cause cause) {
    routes().forEach((route, opens) -> assertThat(opens.test("pw")).as(route).isTrue());

    apply(cause);

    expectEveryRouteShut("pw");
  }

  @ParameterizedTest
  @EnumSource
  void norDoesOneThatAnAdminSets(Cause cause) {
    apply(cause);

    node.admin("PUT", path + "/.auth").header("X-Auth-User-Key", "new").send().expect(204);
    expectEveryRouteShut("new");

    node.putUser(path, "newer").header("X-Auth-User-Admin", "true").send().expect(201);
    expectEveryRouteShut("newer");
  }

  @ParameterizedTest
  @EnumSource
  void norDoesOneFromAnInvitation(Cause cause) {
    apply(cause);
    String chosen = "four unrelated words";

    Http.Response page =
        form(node, "invitation", "token", invite(), "password", chosen, "repeated", chosen).send();

    assertThat(page.expect(200).text()).contains("name=\"code\"");
    assertThat(setsCookie(page)).isFalse();
    expectEveryRouteShut(chosen);
  }

  @ParameterizedTest
  @EnumSource
  void whatThePasswordObtainedEarlierEnds(Cause cause) {
    Http http = node.http;
    String token = http.token(name, "pw");
    String jwt = node.jwt(name);
    String macaroon = node.macaroon(token, "GET", "/page");
    String cookie = cookieOf(postPassword("pw"));
    S3Key temporary = s3("pw").temporary("Action=GetSessionToken");
    node.putUser(account + "/ann", "pw").send().expect(201);
    String url = asUser("POST", account + "/ann/.invitation").send().json().path("url").asText();
    Map<String, Http.Request> uses =
        Map.of(
            "token", http.get("/page").token(token),
            "admin token", http.get("/auth/v2/" + account).token(token),
            "validation", http.get("/auth/v2/.token/" + token),
            "JWT", http.get("/page").header("Authorization", "Bearer " + jwt),
            "refresh", http.post("/auth/v1/tokens").body(asJson(jwt)),
            "macaroon", http.get("/page").header("Authorization", "Macaroon " + macaroon),
            "cookie", http.get("/page").header("Cookie", cookie),
            "temporary key", temporary.request("GET", "/b").signed(),
            "its invitation",
                http.post("/auth/v2/.invitation").body(asJson(url.replaceFirst(".*#", ""))));
    uses.forEach((what, request) -> assertThat(opens(request)).as(what).isTrue());

    apply(cause);

    uses.forEach((what, request) -> assertThat(opens(request)).as(what).isFalse());
  }

  @ParameterizedTest
  @EnumSource
  void appPasswordsAndKeysGoOn(Cause cause) {
    String appPassword = addAppPassword();
    S3Key key = S3Key.create(node.admin("POST", path + "/.keys"), node.http, clock);

    apply(cause);

    assertThat(node.use(node.http.token(name, appPassword))).isEqualTo(200);
    assertThat(opens(basic("/page", appPassword))).isTrue();
    assertThat(opens(admin("GET", account, appPassword))).isTrue();
    assertThat(node.use(key)).isEqualTo(200);
    assertThat(node.use(key.temporary("Action=GetSessionToken"))).isEqualTo(200);
  }

  @Test
  void theApplicationCannotVouchForAUserWithAFactor() {
    enrol();
    node.behaviour =
        (request, response) -> {
          try {
            Gatehouse.of(request.getServletContext())
                .startSession(request, response, account, "joe");
          } catch (GatehouseException refused) {
            response.getWriter().print(refused.getMessage());
          }
        };

    Http.Response response = node.http.get("/public").send();

    assertThat(response.text()).contains("has a second factor");
    assertThat(setsCookie(response)).isFalse();
  }

  @Test
  void onlyARouteThatTakesACodeNamesItsHeader() {
    enrol();
    Http.Request oauth = form(node, "oauth2/token", "client_id", name, "client_secret", "pw");

    for (Http.Request takesNone :
        List.of(oauth, basic("/page", "pw"), s3("pw").request("GET", "/b").signed())) {
      assertThat(takesNone.send().text()).contains("app password").doesNotContain("X-Auth-Code");
    }
    for (Http.Request takesOne :
        List.of(node.http.login(name, "pw"), admin("GET", account, "pw"))) {
      assertThat(takesOne.send().text()).contains("X-Auth-Code");
    }
  }

  @Test
  void keystoneTakesACodeOnceByItsTotpMethod() {
    enrol();
    String methods = "'password', 'totp'";
    String code = nextCode();

    keystone(methods, "pw", wrongCode()).send().expect(401);
    String token = keystone(methods, "pw", code).send().expect(201).header("X-Subject-Token");
    assertThat(other.use(token)).isEqualTo(200);
    keystone(methods, "pw", code).send().expect(401);
  }

  private void apply(Cause cause) {
    switch (cause) {
      case ENROLLED -> enrol();
      case REQUIRED_OF_ADMINS -> require("admins");
      case REQUIRED_OF_EVERYONE -> require("everyone");
    }
  }

  /** Twice, since the first try fills the caches. */
  private void expectEveryRouteShut(String password) {
    for (int round = 0; round < 2; round++) {
      routes().forEach((route, opens) -> assertThat(opens.test(password)).as(route).isFalse());
    }
    assertThat(node.http.login(name, password).send().expect(401).text()).contains("second factor");
  }

  /** A refusal must be a plain one, and no error or throttle that hides the answer. */
  private boolean opens(Http.Request request) {
    AtomicBoolean served = new AtomicBoolean();
    node.behaviour = (any, response) -> served.set(true);
    int status = request.send().status();
    assertThat(status).isIn(200, 201, 204, 401, 403, 404, 410);
    return status < 300 || served.get();
  }

  private Http.Request admin(String method, String route, String password) {
    return node.http.request(method, "/auth/v2/" + route).admin(name, password);
  }

  private Http.Request storageLogin(String route, String password) {
    return node.http.get(route).header("X-Storage-User", name).header("X-Storage-Pass", password);
  }

  private Http.Request keystone(String methods, String password, String code) {
    String body =
        """
        {'auth': {'identity': {'methods': [%s], 'password': {'user': {'name': '%s', 'password': '%s'}},
          'totp': {'user': {'passcode': '%s'}}}}}""";
    return node.http
        .post("/auth/v3/auth/tokens")
        .body(body.formatted(methods, name, password, code).replace('\'', '"'));
  }

  private Http.Request basic(String route, String password) {
    String pair = Base64.getEncoder().encodeToString((path + ":" + password).getBytes(UTF_8));
    return node.http.get(route).header("Authorization", "Basic " + pair);
  }

  private S3Key s3(String password) {
    return new S3Key(node.http, clock, name, password);
  }

  private boolean servletLogsIn(String password) {
    node.behaviour =
        (request, response) -> {
          try {
            request.login(name, password);
          } catch (ServletException refused) {
            response.getWriter().print(refused.getMessage());
          }
        };
    Http.Response response = node.http.get("/public").send().expect(200);
    assertThat(response.text()).matches("|.*second factor.*");
    return setsCookie(response);
  }

  private static String asJson(String token) {
    return Json.object().put("token", token).toString();
  }
}
