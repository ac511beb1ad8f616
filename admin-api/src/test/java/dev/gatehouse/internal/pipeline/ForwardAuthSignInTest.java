package dev.gatehouse.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Asks about a browser at https://wiki.example.com. The server's tests run real proxies. */
class ForwardAuthSignInTest extends NodeFixture {
  private static final String SITE = "https://wiki.example.com";
  private static final String REDIRECTING = "/auth/check?redirect=true";

  @BeforeEach
  void trustTheProxy() {
    restart(settings -> settings.trustedProxies("127.0.0.1").set("routes", "* /admin/** .admin"));
  }

  private static Http.Request proxied(Http.Request request) {
    return request
        .header("X-Forwarded-Proto", "https")
        .header("X-Forwarded-Host", "wiki.example.com");
  }

  private Http.Request ask(String route, String method, String target) {
    return proxied(node.http.get(route))
        .header("X-Forwarded-Method", method)
        .header("X-Forwarded-Uri", target);
  }

  private Http.Request navigation(String route, String target) {
    return ask(route, "GET", target).header("Sec-Fetch-Mode", "navigate");
  }

  private String signIn() {
    node.addUser("acme/joe", AdminLevel.USER);
    return proxied(node.http.post("/auth/login"))
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body("username=acme:joe&password=pw")
        .send()
        .expect(303)
        .header("Set-Cookie")
        .split(";", 2)[0];
  }

  @Test
  void onlyAProxyThatCanPassARedirectOnGetsOne() {
    String page = SITE + "/auth/login?next=%2Fa%3Fb%3D1";

    assertThat(navigation("/auth/check", "/a?b=1").send().expect(401).header("Location"))
        .isEqualTo(page);
    assertThat(navigation(REDIRECTING, "/a?b=1").send().expect(303).header("Location"))
        .isEqualTo(page);
    assertThat(navigation("/auth/check/a?b=1", "/a?b=1").send().expect(303).header("Location"))
        .isEqualTo(page);
  }

  @Test
  void whatSigningInWouldNotHelpIsNotSentThere() {
    String cookie = signIn();

    for (Http.Request request :
        List.of(
            ask(REDIRECTING, "GET", "/a").header("Accept", "text/html"),
            ask(REDIRECTING, "POST", "/a").header("Sec-Fetch-Mode", "navigate"),
            navigation(REDIRECTING, "/a").token("AUTH_tk" + "0".repeat(32)),
            navigation("/auth/check/auth/login?next=%2Fa", "/auth/login?next=%2Fa"),
            navigation(REDIRECTING, "/v1/AUTH_acme/c/o").header("Cookie", cookie))) {
      assertThat(request.send().expect(401).headers("Location")).isEmpty();
    }
    navigation(REDIRECTING, "/admin/a").header("Cookie", cookie).send().expect(403);
    restart(settings -> settings.set("login_page", "none"));
    assertThat(navigation(REDIRECTING, "/a").send().expect(401).headers("Location")).isEmpty();
  }

  @Test
  void withACookieDomainTheWayBackNamesItsHost() {
    restart(settings -> settings.trustedProxies("127.0.0.1").set("cookie_domain", "example.com"));

    assertThat(navigation(REDIRECTING, "/a").send().header("Location"))
        .isEqualTo(SITE + "/auth/login?next=https%3A%2F%2Fwiki.example.com%2Fa");
  }

  @Test
  void anUntrustedPeerNamesNoHost() {
    restart(settings -> settings.set("cookie_domain", "example.com"));

    assertThat(navigation(REDIRECTING, "/a").send().header("Location"))
        .isEqualTo("/auth/login?next=%2Fa");
  }

  @Test
  void theCookieServesOnlyItsOwnOriginForChangesAndWebSockets() {
    String cookie = signIn();

    for (Http.Request request :
        List.of(
            ask(REDIRECTING, "POST", "/a"),
            ask(REDIRECTING, "GET", "/a").header("Sec-WebSocket-Version", "13"))) {
      request.header("Cookie", cookie);
      assertThat(request.header("Origin", SITE).send().expect(200).header("X-Auth-User"))
          .isEqualTo("acme:joe");
      for (String other : List.of("https://git.example.com", "http://wiki.example.com", "null")) {
        request.header("Origin", other).send().expect(403);
      }
    }
  }

  @Test
  void aProxyThatDoesNotNameTheSchemeStillFindsTheSession() {
    Http.Request asIn010 =
        node.http
            .get("/auth/check")
            .header("X-Forwarded-Method", "POST")
            .header("X-Forwarded-Uri", "/a")
            .header("X-Forwarded-Host", "wiki.example.com");

    asIn010.header("Cookie", signIn()).header("Origin", SITE).send().expect(200);
  }

  @Test
  void aSessionThatHasEndedLeadsToTheSignInPage() {
    String cookie = signIn();
    navigation(REDIRECTING, "/a").header("Cookie", cookie).send().expect(200);
    proxied(node.http.post("/auth/logout")).header("Cookie", cookie).send().expect(303);

    navigation(REDIRECTING, "/a").header("Cookie", cookie).send().expect(303);
  }
}
