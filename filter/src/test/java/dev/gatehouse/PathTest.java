package dev.gatehouse;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathTest extends AppTest {
  @BeforeEach
  void echoBothReadings() {
    app.settings.routes("* /public/** anyone");
    app.behaviour =
        (request, response) ->
            App.write(
                response,
                Access.of(request).resource().map(Resource::object).orElse("")
                    + " at "
                    + request.getServletPath()
                    + requireNonNullElse(request.getPathInfo(), ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/public/../secret",
        "/public/%2e%2e/secret",
        "/public/..;/secret",
        "/public/.%2E%2Fsecret",
        "/secret;x/a",
        "//secret",
        "/public%2Fa",
        "/public/..%5Csecret",
        "/v1;x/AUTH_legacy/c",
        "/v1%2FAUTH_legacy/c",
        "/v1//AUTH_legacy",
        "/auth/../secret",
        App.TEST + "/../AUTH_legacy/c",
        App.TEST + "/c/./o",
        App.TEST + "%2Fc/o",
        App.TEST + "//o",
        App.TEST + "/c/%FF",
        "/auth%2Fv1.0"
      })
  void aPathWithTwoReadingsIsRefusedInBothModes(String path) {
    for (Settings.Authorization mode : Settings.Authorization.values()) {
      app.settings.authorization(mode);
      app.refused(400, app.start().http.get(path).token(app.admin()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a//b,a//b",
    "50%25,50%",
    "a%3Bb,a;b",
    "a%5Cb,a\\b",
    "dir/,dir/",
    "%E7%94%B0%E4%B8%AD,田中",
    "a+b,a+b",
    "...,..."
  })
  void anOddObjectNameThatBothSidesReadAlikePasses(String raw, String name) {
    assertThat(
            app.start()
                .http
                .get(App.TEST + "/c/" + raw)
                .token(app.admin())
                .send()
                .expect(200)
                .text())
        .isEqualTo(name + " at " + App.TEST + "/c/" + name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/*", "/v1/*", "/"})
  void aSemicolonPassesOnlyToAServletThatIsShownTheLiteralPath(String mapping) {
    app.mapping = mapping;
    app.refused(400, app.start().http.get(App.TEST + "/c/a;b").token(app.admin()));
    app.settings.authorization(Settings.Authorization.DELEGATE);
    assertThat(
            app.start().http.get(App.TEST + "/c/a;b").token(app.admin()).send().expect(200).text())
        .isEqualTo("a;b at " + App.TEST + "/c/a;b");
  }

  @Test
  void everythingWorksUnderAContextPathAndAnotherAuthPrefix() {
    app.contextPath = "/my/app";
    app.settings.authPrefix("sign/in");
    Http http = app.start().http;
    assertThat(http.get("/sign/in").send().expect(301).header("Location"))
        .isEqualTo("/my/app/sign/in/");
    Http.Response login =
        http.get("/sign/in/v1.0")
            .header("X-Auth-User", ".super_admin:.super_admin")
            .header("X-Auth-Key", "super-key")
            .send();
    assertThat(login.header("X-Storage-Url")).isEqualTo(http.base() + "/v1/AUTH_.auth");
    http.get("/v1/AUTH_.auth").token(login.header("X-Auth-Token")).send().expect(200);
    http.get("/public/a").send().expect(200);
    app.refused(401, http.get("/auth/v1.0"));
    app.refused(404, http.get("/sign/in/nothing"));
    app.refused(405, http.post("/sign/in/v1.0"));
  }
}
