package dev.gatehouse.internal.credential.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Vectors;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The way to the form, the form, and the way back. */
class SignInFormTest extends SignInFixture {
  @Test
  void aNavigationSignsInAndReturns() {
    String page = navigate(node.http, "/page?q=a%20b&x=1").send().expect(303).header("Location");
    assertThat(page).isEqualTo("/auth/login?next=%2Fpage%3Fq%3Da%2520b%26x%3D1");
    assertThat(node.http.get(page).send().expect(200).text())
        .contains("name=\"next\" value=\"/page?q=a%20b&amp;x=1\"");

    Http.Response signedIn = signInForm(node.http, "pw", "/page?q=a%20b&x=1").send().expect(303);

    assertThat(signedIn.header("Location")).isEqualTo("/page?q=a%20b&x=1");
    Http.Response shown = navigate(node.http, "/page").header("Cookie", cookieOf(signedIn)).send();
    assertThat(shown.expect(200).text()).isEqualTo(name);
    assertThat(shown.header("Cache-Control")).isEqualTo("private");
  }

  @Test
  void overPlainHttpABrowserIsKnownByTwoHeaders() {
    Http.Request request =
        node.http
            .get("/page")
            .header("Upgrade-Insecure-Requests", "1")
            .header("Accept", "text/html,application/xhtml+xml");

    assertThat(node.send(request)).isEqualTo(303);
  }

  @Test
  void everyOtherClientGets401() throws IOException {
    HttpURLConnection java =
        (HttpURLConnection) node.http.base().resolve("/page").toURL().openConnection();
    java.setRequestProperty("Accept", "text/html");
    assertThat(java.getResponseCode()).isEqualTo(401);
    java.disconnect();

    assertThat(
            List.of(
                node.http.get("/page"),
                node.http.get("/page").header("Sec-Fetch-Mode", "cors"),
                node.http.post("/page").header("Sec-Fetch-Mode", "navigate"),
                navigate(node.http, "/page").token("AUTH_tk" + "0".repeat(32)),
                navigate(node.http, "/v1/AUTH_acme/c/o")))
        .allSatisfy(
            request -> {
              assertThat(node.send(request)).isEqualTo(401);
              assertThat(request.send().header("WWW-Authenticate")).contains("Swift");
            });
  }

  @Test
  void thePageRunsNoScriptAndCannotBeFramedOrCached() {
    Http.Response page = node.http.get("/auth/login").send().expect(200);

    assertThat(page.text())
        .contains("autocomplete=\"username\"", "autocomplete=\"current-password\"")
        .doesNotContain("<script");
    assertThat(page.header("Content-Security-Policy"))
        .contains("default-src 'none'", "frame-ancestors 'none'");
    assertThat(page.header("Cache-Control")).isEqualTo("no-store");
  }

  @Test
  void aWrongPasswordShowsTheFormAgainWithTheNameAsText() {
    Http.Response page =
        form(node.http, "/auth/login", "username", "a:\"><b>é", "password", "hush", "next", "/x")
            .send()
            .expect(401);

    assertThat(page.text())
        .contains("Wrong user or password", "value=\"a:&quot;&gt;&lt;b&gt;é\"", "value=\"/x\"")
        .doesNotContain("hush");
    assertThat(page.headers("Set-Cookie")).isEmpty();
  }

  @Test
  void basicsSpellingOfANameIsToldTheRightOne() {
    Http.Response page =
        form(node.http, "/auth/login", "username", "acme/joe", "password", "pw").send();

    assertThat(page.expect(401).text()).contains("account:user, with a colon");
    assertThat(page.headers("Set-Cookie")).isEmpty();
  }

  @Test
  void aPasswordIsTakenAsTypedAndABareNameIsInTheDefaultAccount() {
    node.addAccount("default");
    node.putUser("default/ann", "p%2B%20%26%3D%2541%C3%A9").send().expect(201);

    Http.Request signIn =
        form(node.http, "/auth/login", "username", "ann", "password", "p+ &=%41é");

    String cookie = cookieOf(signIn.send().expect(303));
    assertThat(node.http.get("/page").header("Cookie", cookie).send().text())
        .isEqualTo("default:ann");
  }

  @Test
  void onlyAFormsBodyCarriesAPassword() {
    node.http.post("/auth/login?username=" + name + "&password=pw").send().expect(401);
    signInForm(node.http, "pw", "").header("Content-Type", "text/plain").send().expect(415);
    signInForm(node.http, "pw", "").body("password=%FF").send().expect(400);
    signInForm(node.http, "pw", "x".repeat(64 << 10)).send().expect(413);

    assertThat(sessions()).isEmpty();
  }

  @Test
  void neitherAnAppPasswordNorTheSuperAdminSignsIn() {
    JsonNode app =
        node.admin("POST", path + "/.app-passwords").body("{\"name\": \"ci\"}").send().json();
    String superAdmin = ".super_admin:.super_admin";

    assertThat(
            List.of(
                signInForm(node.http, app.path("secret").asText(), ""),
                form(
                    node.http,
                    "/auth/login",
                    "username",
                    superAdmin,
                    "password",
                    TestNode.SUPER_KEY)))
        .allSatisfy(
            request -> assertThat(request.send().expect(403).headers("Set-Cookie")).isEmpty());
  }

  @Test
  void wrongPasswordsCountWithThoseOfEveryOtherLogin() {
    try (TestNode strict = start(settings -> settings.maxLoginFailures(2))) {
      signInForm(strict.http, "no", "").send().expect(401);
      strict.http.login(name, "nope").send().expect(401);

      Http.Response refused = signInForm(strict.http, "pw", "").send().expect(429);

      assertThat(refused.header("Retry-After")).isNotEmpty();
      assertThat(refused.text()).contains("role=\"alert\"", "<form");
      assertThat(sessions()).isEmpty();
    }
  }

  @Test
  void anOutageIsToldOnTheForm() {
    node.watched.stop();
    try {
      assertThat(signInForm(node.http, "pw", "").send().expect(503).text())
          .contains("The auth store cannot answer", "<form");
    } finally {
      node.watched.heal();
      node.poll();
    }
  }

  @Test
  void anApplicationShowsItsOwnPageAndAFailureThereIsAudited(@TempDir Path folder)
      throws IOException {
    Path log = folder.resolve("audit.log");
    try (TestNode own =
        start(settings -> settings.loginPage("/public/in").auditLog(log.toString()))) {
      assertThat(List.of(navigate(own.http, "/page"), own.http.get("/auth/login?next=/page")))
          .extracting(request -> request.send().expect(303).header("Location"))
          .containsOnly("/public/in?next=%2Fpage");
      assertThat(signInForm(own.http, "no", "/page").send().expect(303).header("Location"))
          .isEqualTo("/public/in?next=%2Fpage&error=wrong");
      String cookie = cookieOf(signInForm(own.http, "pw", "/page").send().expect(303));
      assertThat(own.http.post("/auth/logout").header("Cookie", cookie).send().header("Location"))
          .isEqualTo("/public/in");
    }
    assertThat(Files.readAllLines(log))
        .map(Vectors::parse)
        .map(
            line ->
                line.path("event").asText()
                    + " "
                    + line.path("outcome").asText()
                    + " "
                    + line.path("user").asText())
        .containsExactly(
            "refusal refused ",
            "login refused ",
            "login allowed " + name,
            "change allowed " + name);
  }

  @Test
  void aPageThatNeedsASignInItselfStopsStartUp() {
    assertThatThrownBy(() -> start(settings -> settings.loginPage("/in")))
        .hasStackTraceContaining("add 'GET /in anyone' to routes");
  }

  @Test
  void withoutAPageABrowserGets401() {
    try (TestNode plain = start(settings -> settings.loginPage("none"))) {
      assertThat(plain.send(navigate(plain.http, "/page"))).isEqualTo(401);
      signInForm(plain.http, "pw", "").send().expect(404);
    }
  }
}
