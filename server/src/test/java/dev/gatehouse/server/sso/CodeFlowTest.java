package dev.gatehouse.server.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.Http;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The way to a provider and back, and each answer that must not sign anybody in. */
class CodeFlowTest extends SingleSignOnFixture {
  @Test
  void aPersonNamesTheAccountSignsInAndReturns() {
    assertThat(http.get("/auth/login?next=/a%3Fb").send().text())
        .contains("/auth/sso?next=%2Fa%3Fb");
    assertThat(http.get("/auth/sso").send().expect(200).text()).doesNotContain(account, "corp");
    WayBack way = start("account=" + account + "%3Aann&next=/a%3Fb", ANN);
    try (CapturedLog log = CapturedLog.atEveryLevel()) {
      Http.Response back = way.follow().expect(303);
      assertThat(back.header("Location")).isEqualTo("/a?b");
      assertThat(check(cookieOf(back)).expect(200).header("X-Auth-User"))
          .isEqualTo(account + ":ann");
      assertThat(log.text()).doesNotContain("s3cret");
    }
    assertThat(start("account=" + account + "&next=//evil.test/", ANN).follow().header("Location"))
        .isEqualTo("/");
    assertThat(server.admin("GET", account + "/.activity").send().expect(200).text())
        .contains("\"provider\":\"corp\"", "\"subject\":\"1\"", account + ":ann")
        .doesNotContain(SmallProvider.queryOf(way.path()).get("code"));
  }

  @Test
  void anAccountWithoutAProviderLooksLikeOneThatDoesNotExist() {
    server.admin("DELETE", account + "/.providers/corp").send().expect(204);
    assertThat(form("account=" + account).send().expect(404).text().replace(account, "nobody"))
        .isEqualTo(form("account=nobody").send().expect(404).text());
    assertThat(form("account=%22%3E%3Cb%3E").send().expect(404).text()).doesNotContain("<b>");
  }

  @Test
  void ofTwoProvidersThePersonChoosesAndNeitherGetsTheOthersCode() {
    putProvider(account + "/.providers/%3Cb%3E%20%C3%A9", provider.issuer, "");
    assertThat(form("account=" + account).send().expect(200).text())
        .contains("Continue with corp", "Continue with &lt;b&gt; é");
    WayBack way = start("account=" + account + "&provider=%3Cb%3E+%C3%A9", ANN);
    assertRefused(way.at(path -> path.replace("%3Cb%3E%20%C3%A9", "corp")), 400, "sign in again");
    way.follow().expect(303);
  }

  @Test
  void anotherSiteCannotStartASignIn() {
    Http.Response page = form("account=" + account).header("Sec-Fetch-Site", "cross-site").send();
    assertThat(page.expect(403).headers("Set-Cookie")).isEmpty();
  }

  @Test
  void behindTlsTheRedirectUriIsTheSitesAndNoOtherHostCanSetTheCookie() {
    Http.Response sent =
        form("account=" + account)
            .header("X-Forwarded-Proto", "https")
            .header("X-Forwarded-Host", "wiki.test")
            .header("Host", "wiki.test")
            .send();
    assertThat(SmallProvider.queryOf(sent.header("Location")))
        .containsEntry("redirect_uri", "https://wiki.test/auth/sso/" + account + "/corp");
    assertThat(sent.header("Set-Cookie")).startsWith("__Host-").contains("HttpOnly", "Secure");
  }

  @Test
  void oneAddressCannotHaveTheProviderCalledWithoutEnd() {
    WayBack way = start(ANN);
    UnaryOperator<Http.Request> fromOneClient =
        request -> request.header("Cookie", way.cookie()).header("X-Forwarded-For", "192.0.2.1");
    for (int i = 0; i < LookupLimit.BURST; i++) {
      fromOneClient.apply(http.get(way.path() + "&error=x")).send().expect(401);
    }
    int before = provider.tokenRequests.get();
    fromOneClient.apply(http.get(way.path())).send().expect(429);
    assertThat(provider.tokenRequests).hasValue(before);
    way.follow().expect(303);
  }

  @Test
  void aWrongStateIsRefusedWithoutACallToTheProvider() {
    WayBack way = start(ANN);
    int before = provider.tokenRequests.get();
    assertRefused(way.at(path -> path + "0"), 400, "sign in again");
    assertRefused(way.at(path -> path.replaceFirst("&state.*", "")), 400, "sign in again");
    for (String cookie :
        List.of("a=b", "gatehouse-sso=x", start(ANN).cookie(), way.cookie() + "AAAA")) {
      assertRefused(new WayBack(http, way.path(), cookie), 400, "sign in again");
    }
    server.clock.advance(Duration.ofMinutes(15));
    assertRefused(way, 400, "has expired");
    assertThat(provider.tokenRequests).hasValue(before);
  }

  @Test
  void aCodeWorksOnceAndOnlyInTheBrowserThatAskedForIt() {
    WayBack way = start(ANN);
    way.follow().expect(303);
    assertRefused(way, 401, "code has been used");

    String stolen = SmallProvider.queryOf(start(ANN).path()).get("code");
    assertRefused(
        start(ANN).at(path -> path.replaceFirst("code=[^&]*", "code=" + stolen)),
        401,
        "code has been used");
  }

  @Test
  void aWrongIssuerAudienceNonceOrExpiryIsRefused() {
    assertRefused(start(ann("iss", provider.issuer + "/")), 401, "another issuer");
    assertRefused(start(ANN).at(path -> path + "&iss=https://other.test"), 401, "another issuer");
    assertRefused(start(ann("aud", "other")), 401, "another audience");
    assertRefused(start(ann("aud", List.of("gatehouse", "other"))), 401, "another audience");
    assertRefused(start(ann("azp", "other")), 401, "another audience");
    assertRefused(start(ann("nonce", "other")), 401, "nonce");
    assertRefused(start(ann("nonce", null)), 401, "nonce");
    assertRefused(start(ann("exp", 1)), 401, "has expired");
    assertRefused(start(ann("sub", "1".repeat(256))), 401, "255 characters");
  }

  @Test
  void aWrongAlgorithmOrKeyIsRefused() {
    provider.signer =
        claims -> Base64URL.encode("{\"alg\":\"none\"}") + "." + claims.toBase64URL() + ".";
    assertRefused(start(ANN), 401, "not a signed JWT");
    provider.signer =
        claims -> {
          String signed = Base64URL.encode("{\"alg\":\"HS256\"}") + "." + claims.toBase64URL();
          byte[] mac = Secrets.hmac("HmacSHA256", "s3cret".getBytes(UTF_8), signed.getBytes(UTF_8));
          return signed + "." + Base64URL.encode(mac);
        };
    assertRefused(start(ANN), 401, "RSA or ECDSA");
    provider.signer = claims -> SmallProvider.sign(claims, SmallProvider.newKey());
    assertRefused(start(ANN), 401, "not signed by a key of the provider");
  }

  @Test
  void claimsThatTheTokenLacksAreAskedFor() {
    provider.answers.put("/userinfo", "{\"sub\": \"2\", \"groups\": \"/staff\"}");
    assertRefused(start(ANN), 502, "not JSON about you");
    provider.answers.put(
        "/userinfo", "{\"sub\": \"1\", \"groups\": \"/staff\", \"preferred_username\": \"eve\"}");
    assertThat(check(signIn(ANN)).header("X-Auth-Groups"))
        .contains(account + ":ann", account + "%2Fstaff");
  }

  @Test
  void aProviderThatRefusesOrSendsGarbageGivesAPageThatSaysSo() {
    assertRefused(
        start(ANN).at(path -> path + "&error=access_denied"),
        401,
        "did not sign you in (access_denied)");
    assertThat(start(ANN).at(path -> path + "&error=call_555").follow().text())
        .doesNotContain("555");
    assertRefused(start(ANN).at(path -> path.replace("code=", "x=")), 502, "sent no code");
    for (String garbage :
        List.of("", "<html>", "null", "[]", "{\"id_token\": 1}", "[".repeat(50_000))) {
      provider.answers.put("/token", garbage);
      assertRefused(start(ANN), 502, "The identity provider corp sent no");
    }
    provider.behave();
    server
        .admin("PUT", account + "/.providers/corp")
        .body(
            "{\"issuer\": \"%s\", \"client_id\": \"gatehouse\", \"client_secret\": \"old\"}"
                .formatted(provider.issuer))
        .send();
    assertRefused(start(ANN), 502, "(invalid_client)");
  }

  @Test
  void aProviderThatIsDownFailsOnlyItsOwnSignIns() {
    try (SmallProvider broken = new SmallProvider(server.clock)) {
      broken.answers.put("/.well-known/openid-configuration", "<html>");
      putProvider(account + "/.providers/broken", broken.issuer, "");
      assertThat(form("provider=broken&account=" + account).send().expect(502).text())
          .contains("<html", "broken sent a discovery document that is refused");
      putProvider(account + "/.providers/down", broken.issuer, "");
    }
    assertThat(form("provider=down&account=" + account).send().expect(502).text())
        .contains("<html", "down cannot be reached");
    start("provider=corp&account=" + account, ANN).follow().expect(303);
  }

  @Test
  void theAdminPageTakesASignInOfItsOwnAndNeverTheCookie() {
    Map<String, Object> admin = ann("groups", "/admins");
    String cookie = signIn(admin);
    http.get("/auth/v2/" + account).header("Cookie", cookie).send().expect(401);
    start(admin).post().send().expect(400);

    assertThat(form("for=admin&account=" + account).send().header("Location"))
        .contains("max_age=300");
    WayBack way = start("for=admin&account=" + account, admin);
    Http.Response handed = way.follow().expect(303);
    assertThat(handed.header("Location")).isEqualTo(way.path().replace("/auth/", "/auth/#/"));
    assertThat(handed.headers("Set-Cookie")).isEmpty();
    way.post().header("Sec-Fetch-Site", "same-site").send().expect(403);
    http.post(way.path()).header("Cookie", cookie).send().expect(400);
    Http.Response issued = way.post().send().expect(200);
    assertThat(issued.headers("Set-Cookie"))
        .singleElement()
        .asString()
        .startsWith("gatehouse-sso=;");
    http.get("/auth/v2/" + account).token(issued.json().path("token").asText()).send().expect(200);
    way.post().send().expect(401);

    long anHourAgo = server.clock.instant().getEpochSecond() - 3600;
    assertThat(
            start("for=admin&account=" + account, ann("auth_time", anHourAgo))
                .post()
                .send()
                .expect(401)
                .text())
        .contains("fresh sign-in");
  }

  /** A provider may ignore {@code max_age}, and a script can make up an attempt without it. */
  @Test
  void theAdminPageRefusesATokenThatDoesNotSayWhenItsPersonLoggedIn() {
    Http.Response sent = form("for=admin&account=" + account).send();
    String asked = sent.header("Location");
    assertThat(SmallProvider.queryOf(asked))
        .containsEntry("claims", "{\"id_token\":{\"auth_time\":{\"essential\":true}}}");
    String back = provider.authorize(asked.replace("max_age=", "ignored="), ANN);
    assertThat(new WayBack(http, back, cookieOf(sent)).post().send().expect(401).text())
        .contains("no auth_time");
    start("for=admin&account=" + account, ann("auth_time", "now")).post().send().expect(401);
    assertThat(users()).isEmpty();
  }
}
