package dev.gatehouse.internal.credential.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Access;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What another site, or another host of this one, can make a browser do. */
class ForgedRequestTest extends SignInFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Sec-Fetch-Site: cross-site",
        "Sec-Fetch-Site: same-site",
        "Origin: https://other.example",
        "Origin: http://127.0.0.1:1",
        "Origin: null",
        "Referer: https://other.example/page"
      })
  void anotherOriginCanNeitherPostNorOpenASocketNorSignInOrOut(String sign) {
    String[] header = sign.split(": ", 2);
    String cookie = signIn();
    List<Http.Request> forged =
        List.of(
            form(other.http, "/page", "title", "x"),
            other.http.delete("/public/page"),
            other.http.get("/socket").header("Sec-WebSocket-Version", "13"),
            signInForm(other.http, "pw", ""),
            other.http.post("/auth/logout"));

    for (Http.Request request : forged) {
      request.header("Cookie", cookie).header(header[0], header[1]);
      assertThat(other.send(request)).as(request.path()).isEqualTo(403);
      assertThat(request.send().headers("Set-Cookie")).isEmpty();
    }

    assertThat(sessions()).hasSize(1);
    Http.Request link = navigate(other.http, "/page").header(header[0], header[1]);
    assertThat(other.send(link.header("Cookie", cookie))).isEqualTo(200);
  }

  @Test
  void theApplicationsOwnFormsNeedNoToken() {
    String cookie = signIn();
    String origin = node.http.base().toString();

    Map.of("Sec-Fetch-Site", "same-origin", "Origin", origin, "Referer", origin + "/page")
        .forEach(
            (header, value) -> {
              Http.Request post = node.http.post("/page").header("Cookie", cookie);
              assertThat(node.send(post.header(header, value))).as(header).isEqualTo(200);
            });
  }

  @Test
  void aPageWithoutTlsIsAnotherOrigin() {
    Http.Request signIn =
        signInForm(node.http, "pw", "")
            .header("Pretend-Tls", "yes")
            .header("Origin", node.http.base().toString());

    assertThat(signIn.send().expect(403).headers("Set-Cookie")).isEmpty();
  }

  @Test
  void aCredentialInAHeaderDecidesWhateverTheCookie() {
    String cookie = signIn();
    String token = node.addUser("acme/script", AdminLevel.USER);
    Http.Request post =
        node.http.post("/page").header("Cookie", cookie).header("Sec-Fetch-Site", "cross-site");

    assertThat(post.token(token).send().expect(200).text()).isEqualTo("acme:script");
    assertThat(node.send(post.token("AUTH_tk" + "0".repeat(32)))).isEqualTo(401);
  }

  @Test
  void aPlantedSessionIdIsNeverAdopted() {
    String real = signIn();
    String madeUp = real.substring(0, real.length() - 64) + "0".repeat(64);

    for (String planted : List.of(madeUp, real)) {
      String given = cookieOf(signInForm(node.http, "pw", "").header("Cookie", planted).send());
      other.poll();

      assertThat(given).isNotEqualTo(planted);
      assertThat(use(other, planted)).isEqualTo(401);
      assertThat(use(other, given)).isEqualTo(200);
    }
  }

  @Test
  void overTlsOnlyACookieThatNoOtherHostCanSetCounts() {
    Http.Response signedIn = signInForm(node.http, "pw", "").header("Pretend-Tls", "yes").send();
    Http.Request page = node.http.get("/page").header("Pretend-Tls", "yes");

    assertThat(signedIn.header("Set-Cookie"))
        .startsWith("__Host-gatehouse-session=")
        .endsWith("; Path=/; Max-Age=1209600; HttpOnly; SameSite=Lax; Secure");
    assertThat(node.send(page.header("Cookie", cookieOf(signedIn)))).isEqualTo(200);
    assertThat(node.send(page.header("Cookie", signIn()))).isEqualTo(401);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://other.example/",
        "//other.example/",
        "/\\other.example",
        "/\t/other.example",
        " //other.example",
        "/.//other.example",
        "/a/%2e%2E//other.example",
        "http:other.example",
        "http://HOST@other.example/",
        "http://HOST.other.example/",
        "http://127.0.0.1:1/",
        "javascript:alert(1)",
        "/page\r\nSet-Cookie: a=b",
        "/page\n",
        "page"
      })
  void theReturnAddressCannotLeadOffTheSite(String address) {
    String next = address.replace("HOST", node.http.base().getAuthority());

    assertThat(signInForm(node.http, "pw", next).send().header("Location")).isEqualTo("/");
    assertThat(form(node.http, "/auth/logout", "next", next).send().header("Location"))
        .isEqualTo("/auth/login");
  }

  @Test
  void aCookieDomainWidensTheCookieAndTheReturnAddressToItsHosts() {
    try (TestNode shared = start(settings -> settings.cookieDomain(".Example.com"))) {
      Http.Response signedIn = signInForm(shared.http, "pw", "https://wiki.example.com/a").send();

      assertThat(signedIn.header("Location")).isEqualTo("https://wiki.example.com/a");
      assertThat(signedIn.header("Set-Cookie")).endsWith("; Domain=example.com");
      assertThat(List.of("https://notexample.com/", "https://example.com.other.example/"))
          .extracting(next -> signInForm(shared.http, "pw", next).send().header("Location"))
          .containsOnly("/");
    }
  }

  @Test
  void theCookieOpensNeitherTheAdminApiNorStorage() {
    String cookie = signIn();
    String token = node.http.token(name, "pw");
    String storage = "/v1/" + node.admin("GET", "acme").send().json().path("account_id").asText();

    for (String guarded : List.of("/auth/v2/acme", storage)) {
      node.http.get(guarded).token(token).send().expect(200);
      assertThat(node.send(node.http.get(guarded).header("Cookie", cookie))).isIn(401, 403);
    }
    String secret = cookie.split("=", 2)[1];
    assertThat(node.send(node.http.get("/auth/v2/acme").token(secret))).isIn(401, 403);
  }

  @Test
  void theCookieIsTradedForNoOtherCredential() {
    String cookie = signIn();
    node.behaviour =
        (request, response) -> {
          try {
            Access.of(request).signLocator("acbd18db4cc2f85cedef654fccc4a4d8+3");
          } catch (IllegalStateException refused) {
            response.getWriter().print(refused.getMessage());
          }
        };

    assertThat(node.http.get("/page").header("Cookie", cookie).send().text()).contains("no token");
    assertThat(
            List.of(
                node.http.get("/auth/v1.0"),
                node.http.post("/auth/v2/.macaroons").body("{}"),
                node.http.post("/auth/v2/" + path + "/.keys")))
        .extracting(request -> request.header("Cookie", cookie).send().status())
        .isSubsetOf(401, 403);
  }
}
