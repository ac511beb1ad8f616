package dev.gatehouse.internal.credential.browser;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.StoreContents;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A session's life, as seen on a node other than the one that started or ended it. */
class BrowserSessionTest extends SignInFixture {
  private static final String CONTAINER = ".browser_session";

  @ParameterizedTest
  @ValueSource(
      strings = {"sign-out", "ended", "log-out everywhere", "password", "suspension", "deletion"})
  void aSessionEndsOnEveryNode(String cause) {
    String cookie = signIn();
    assertThat(List.of(use(node, cookie), use(other, cookie))).containsOnly(200);

    Http.Request change =
        switch (cause) {
          case "sign-out" -> node.http.post("/auth/logout").header("Cookie", cookie);
          case "ended" ->
              node.admin("DELETE", path + "/.sessions/" + sessions().at("/0/id").asText());
          case "log-out everywhere" -> node.admin("DELETE", path + "/.tokens");
          case "password" -> node.putUser(path, "new").header("X-Auth-User-Admin", "true");
          case "suspension" -> setEnabled(false);
          default -> node.admin("DELETE", path);
        };
    assertThat(change.send().status()).isLessThan(400);
    other.poll();

    assertThat(List.of(use(node, cookie), use(other, cookie))).containsOnly(401);
    assertThat(other.send(navigate(other.http, "/page").header("Cookie", cookie))).isEqualTo(303);
    assertThat(other.http.get("/public/page").header("Cookie", cookie).send().status())
        .isEqualTo(200);
  }

  @Test
  void eachDeviceHasItsOwnSession() {
    String phone = cookieOf(signInForm(node.http, "pw", "").header("User-Agent", "Phone").send());
    clock.advance(Duration.ofMillis(1));
    String laptop = signIn();
    assertThat(sessions().findValuesAsText("kind")).containsExactly("browser", "browser");

    Http.Response out = other.http.post("/auth/logout").header("Cookie", laptop).send().expect(303);

    assertThat(out.header("Set-Cookie")).startsWith("gatehouse-session=; Path=/; Max-Age=0;");
    assertThat(sessions().findValuesAsText("client")).containsExactly("Phone");
    assertThat(use(other, phone)).isEqualTo(200);
  }

  @Test
  void aLinkToSignOutOnlyAsks() {
    String cookie = signIn();

    assertThat(node.http.get("/auth/logout").header("Cookie", cookie).send().expect(200).text())
        .contains("<form method=\"post\" action=\"/auth/logout\">");
    assertThat(use(node, cookie)).isEqualTo(200);
  }

  @Test
  void aSignOutDuringASuspensionOutlastsIt() {
    String cookie = signIn();
    setEnabled(false).send();
    assertThat(signInForm(node.http, "pw", "").send().expect(401).text()).contains("suspended");

    node.http.post("/auth/logout").header("Cookie", cookie).send().expect(303);
    setEnabled(true).send();

    assertThat(use(node, cookie)).isEqualTo(401);
    assertThat(use(node, signIn())).isEqualTo(200);
  }

  @Test
  void aSessionFollowsItsUsersGroups() {
    Http.Request page = other.http.get("/editors/page").header("Cookie", signIn());
    assertThat(other.send(page)).isEqualTo(403);

    Map<String, Integer> statusAfter = new TreeMap<>();
    for (String method : List.of("PUT", "DELETE")) {
      node.admin(method, path.replace("/", "/.groups/editors/")).send();
      other.poll();
      statusAfter.put(method, other.send(page));
    }

    assertThat(statusAfter).isEqualTo(Map.of("PUT", 200, "DELETE", 403));
  }

  @Test
  void aSessionKnowsWhenAndHowItBegan() {
    SignIn began = new SignIn(clock.instant(), List.of("password"));
    String cookie = signIn();
    pass(Duration.ofMinutes(3));

    try (TestNode restarted = start(settings -> settings)) {
      restarted.behaviour =
          (request, response) ->
              response.getWriter().print(requireNonNull(BrowserSession.of(request)).signIn());

      assertThat(restarted.http.get("/page").header("Cookie", cookie).send().text())
          .isEqualTo(began.toString());
    }
  }

  @Test
  void aWarmRequestCallsNoStoreEvenWhenItsUseIsDue() {
    String cookie = "theme=dark; " + signIn() + "; a=b";
    pass(Duration.ofMinutes(4));
    use(other, cookie);
    for (int i = 0; i < 4; i++) {
      pass(Duration.ofSeconds(20));
    }
    other.watched.drain();

    assertThat(use(other, cookie)).isEqualTo(200);
    assertThat(other.watched.drain()).isEmpty();
  }

  @Test
  void useOnOneNodeKeepsASessionAliveOnAnother() {
    String cookie = signIn();
    pass(Duration.ofHours(23));
    assertThat(use(node, cookie)).isEqualTo(200);
    node.part(BrowserSessions.class).writeUses();

    pass(Duration.ofHours(23));
    assertThat(use(other, cookie)).isEqualTo(200);
    other.part(BrowserSessions.class).writeUses();

    pass(Duration.ofHours(24));
    assertThat(List.of(use(node, cookie), use(other, cookie))).containsOnly(401);
    assertThat(sessions()).isEmpty();
  }

  @Test
  void aBusySessionEndsAtItsLifetimeAndIsSweptAway() {
    String cookie = signIn();
    for (int halfDays = 1; halfDays < 28; halfDays++) {
      pass(Duration.ofHours(12));
      assertThat(use(node, cookie)).isEqualTo(200);
    }
    node.part(BrowserSessions.class).writeUses();

    pass(Duration.ofHours(12));
    assertThat(use(node, cookie)).isEqualTo(401);

    pass(Duration.ofMinutes(6));
    String fresh = signIn();
    node.part(BrowserSessionStore.class).sweep();
    assertThat(node.stored(CONTAINER)).containsExactly(referenceOf(fresh));
  }

  @Test
  void theStoreHoldsNoCookieAndNoSessionOfADeletedUser() {
    String cookie = signIn();
    assertThat(StoreContents.contents(store).toString())
        .contains(referenceOf(cookie))
        .doesNotContain(cookie.substring(cookie.length() - 64));

    node.admin("DELETE", path).send().expect(204);

    assertThat(node.stored(CONTAINER)).doesNotContain(referenceOf(cookie));
  }

  @Test
  void aMalformedOrExpiredCookieCostsNoRead() {
    other.watched.drain();

    assertThat(List.of("", "x", "../a", "000000000001-" + "a".repeat(64)))
        .extracting(value -> use(other, "gatehouse-session=" + value))
        .containsOnly(401);
    assertThat(other.watched.drain()).isEmpty();
  }

  @Test
  void aStoreThatCannotAnswerGives503AndNoSignInPage() {
    String cookie = signIn();
    other.watched.stop();
    try {
      assertThat(other.send(navigate(other.http, "/page").header("Cookie", cookie))).isEqualTo(503);
    } finally {
      other.watched.heal();
      other.poll();
    }
  }

  private Http.Request setEnabled(boolean enabled) {
    return node.admin("PUT", path + "/.status").body("{\"enabled\": " + enabled + "}");
  }

  private static String referenceOf(String cookie) {
    return new SessionSecret(new Token(cookie.split("=", 2)[1])).reference();
  }
}
