package dev.gatehouse.internal.credential.jwt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.admin.fixture.RoleFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OAuthTest extends RoleFixture {
  private static final String ISSUER = "https://id.example/auth";
  private static final String DISCOVERY = "/auth/.well-known/openid-configuration";
  private static final String GRANT = "grant_type=client_credentials";
  private static final String BO = "client_id=acme:bo&client_secret=pw";
  private static final String INACTIVE = "{\"active\":false}";

  @BeforeEach
  void becomeAnIssuer() {
    restart(settings -> settings.jwtIssuer(ISSUER));
  }

  @Test
  void discoveryFollowsTheSettingAndIsOffWithoutIt() {
    restart(settings -> settings.jwtIssuer(ISSUER + "/"));
    JsonNode document = node.http.get(DISCOVERY).header("Host", "other.example").send().json();
    assertThat(document.path("issuer").asText()).isEqualTo(ISSUER + "/");
    assertThat(document.path("token_endpoint").asText()).isEqualTo(ISSUER + "/oauth2/token");

    restart(settings -> settings);
    assertThat(node.http.get(DISCOVERY).send().expect(404).text()).contains("jwt_issuer");
    post("token", BO + "&" + GRANT).send().expect(404);
  }

  @Test
  void basicTakesASecretThatIsFormEncodedOrIsNot() {
    node.putUser("acme/svc", "p+ w").send().expect(201);
    for (String pair : List.of("acme%3Asvc:p%2B+w", "acme%3Asvc:p+ w")) {
      JsonNode answer = basic(post("token", GRANT), pair).expect(200).json();
      assertThat(answer.path("expires_in").asLong()).isEqualTo(86_400);
      assertThat(node.use("Bearer", answer.path("access_token").asText())).isEqualTo(200);
    }
    Http.Response unencoded = basic(post("token", GRANT), "acme:svc:p+ w").expect(401);
    assertThat(unencoded.text()).contains("invalid_client", "%3A");
    assertThat(unencoded.header("WWW-Authenticate")).startsWith("Basic");
    basic(post("token", BO + "&" + GRANT), "acme%3Abo:pw").expect(400);
  }

  @Test
  void aRefusalHasItsCodeAndStartsNoSession() {
    String before = sessions();
    String superAdmin = "client_id=.super_admin:.super_admin&client_secret=" + TestNode.SUPER_KEY;
    assertThat(error(401, GRANT)).isEqualTo("invalid_client");
    assertThat(error(401, BO + "x&" + GRANT)).isEqualTo("invalid_client");
    assertThat(error(401, superAdmin + "&" + GRANT)).isEqualTo("invalid_client");
    assertThat(error(400, BO)).isEqualTo("invalid_request");
    assertThat(error(400, BO + "&grant_type=password")).isEqualTo("unsupported_grant_type");
    assertThat(error(400, BO + "&" + GRANT + "&scope=read")).isEqualTo("invalid_scope");
    assertThat(error(400, BO + "&" + GRANT + "&resource=mail")).isEqualTo("invalid_target");
    post("token?" + BO, GRANT).send().expect(400);
    assertThat(sessions()).contains("token").isEqualTo(before);
  }

  @Test
  void guessesShareTheThrottleOfLogins() {
    restart(settings -> settings.jwtIssuer(ISSUER).set("max_login_failures", "3"));
    for (String endpoint : List.of("token", "introspect", "revoke")) {
      post(endpoint, BO + endpoint + "&token=" + token).send().expect(401);
    }
    assertThat(post("token", BO + "&" + GRANT).send().expect(429).header("Retry-After"))
        .isNotEmpty();
    node.http.login("acme:bo", "pw").send().expect(429);
    assertThat(node.use(token)).isEqualTo(200);
  }

  @Test
  void aPasswordThatNeedsASecondFactorIsNoClientSecret() {
    node.admin("PUT", "acme/.second-factor")
        .body("{\"required_of\": \"everyone\"}")
        .send()
        .expect(204);
    for (String endpoint : List.of("token", "introspect", "revoke")) {
      assertThat(post(endpoint, BO + "&" + GRANT + "&token=x").send().expect(401).text())
          .contains("invalid_client", "second factor");
    }
  }

  @Test
  void introspectionNeedsACredentialAndFollowsTheUser() {
    node.addUser("acme/svc", AdminLevel.USER);
    String svc = "client_id=acme:svc&client_secret=pw";
    for (String asked : List.of(accessToken(BO), token)) {
      assertThat(post("introspect", "token=" + asked).send().expect(401).text())
          .doesNotContain("acme:bo");
      JsonNode answer = introspect(svc, asked);
      assertThat(answer.path("sub").asText()).isEqualTo("acme:bo");
      assertThat(answer.path("groups")).map(JsonNode::asText).containsExactly("acme:bo", "acme");
      assertThat(answer.path("exp").asLong()).isEqualTo(clock.millis() / 1000 + 86_400);
      assertThat(answer.has("binding")).isFalse();

      setEnabled(false);
      assertThat(introspect(svc, asked)).hasToString(INACTIVE);
      setEnabled(true);
    }
    String jwt = accessToken(BO);
    assertThat(introspect(svc, jwt.substring(0, jwt.length() - 4))).hasToString(INACTIVE);
    assertThat(introspect(svc, node.macaroon(token, "GET", "/page"))).hasToString(INACTIVE);
    clock.advance(Duration.ofDays(1));
    assertThat(introspect(svc, jwt)).hasToString(INACTIVE);
  }

  @Test
  void anotherTenantLearnsNothingAndEndsNothing() {
    node.addAccount("other");
    node.addUser("other/boss", AdminLevel.ADMIN);
    node.addUser("other/operator", AdminLevel.RESELLER_ADMIN);
    String boss = "client_id=other:boss&client_secret=pw";
    for (String asked : List.of(accessToken(BO), token)) {
      assertThat(introspect(boss, asked)).hasToString(INACTIVE);
      assertThat(revoke(boss, asked).expect(200).text()).isEmpty();
      assertThat(node.use("Bearer", asked)).isEqualTo(200);
      assertThat(introspect("client_id=other:operator&client_secret=pw", asked).has("sub"))
          .isTrue();
    }
  }

  @Test
  void anAppPasswordInARoleIsNeverItsWholeUser() {
    role("reader", "members", "CAN getobject *");
    node.admin("PUT", "acme/bo")
        .header("X-Auth-User-Key", "pw")
        .header("X-Auth-User-Reseller-Admin", "true")
        .send()
        .expect(201);
    String secret =
        node.admin("POST", "acme/bo/.app-passwords")
            .body("{\"name\": \"backup\", \"role\": \"reader\"}")
            .send()
            .expect(201)
            .json()
            .path("secret")
            .asText();
    String limited = "client_id=acme:bo&client_secret=" + secret;
    for (String asked : List.of(accessToken(limited), node.http.token("acme:bo", secret))) {
      for (String client : List.of(BO, limited)) {
        JsonNode answer = introspect(client, asked);
        assertThat(answer.path("sub").asText()).isEqualTo("acme:bo/reader");
        assertThat(answer.path("groups")).isEmpty();
      }
    }
    String whole = accessToken(BO);
    assertThat(introspect(limited, whole)).hasToString(INACTIVE);
    revoke(limited, whole).expect(200);
    assertThat(introspect(BO, whole).path("groups"))
        .map(JsonNode::asText)
        .contains(".reseller_admin");
  }

  @Test
  void revocationReachesASecondNode() {
    try (TestNode second = new TestNode(store, clock, settings -> settings.jwtIssuer(ISSUER))) {
      for (String asked : List.of(accessToken(BO), token)) {
        assertThat(second.use("Bearer", asked)).isEqualTo(200);
        revoke(BO, asked).expect(200);
        second.poll();
        assertThat(second.use("Bearer", asked)).isEqualTo(401);
        assertThat(introspect(BO, asked)).hasToString(INACTIVE);
        revoke(BO, asked).expect(200);
      }
    }
  }

  @Test
  void whatCannotBeRevokedSaysSo() {
    String jwt = accessToken(BO);
    assertThat(revoke(BO, jwt.substring(0, jwt.length() - 4)).expect(400).text())
        .contains("nothing was ended");
    assertThat(revoke(BO, node.macaroon(token, "GET", "/page")).expect(400).text())
        .contains("unsupported_token_type");
  }

  @Test
  void turningDiscoveryOnLogsNobodyOutButMovingTheIssuerDoes() {
    restart(settings -> settings.jwtIssuer("shop"));
    String earlier = node.jwt("acme:bo");
    restart(settings -> settings.jwtIssuer(ISSUER));
    assertThat(node.use("Bearer", earlier)).isEqualTo(200);
    assertThat(introspect(BO, earlier).path("iss").asText()).isEqualTo("shop");

    String later = accessToken(BO);
    restart(settings -> settings.jwtIssuer("https://moved.example/auth"));
    assertThat(node.use("Bearer", later)).isEqualTo(401);
  }

  private Http.Request post(String endpoint, String form) {
    return node.http
        .post("/auth/oauth2/" + endpoint)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(form);
  }

  private static Http.Response basic(Http.Request request, String pair) {
    return request
        .header(
            "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)))
        .send();
  }

  private String error(int status, String form) {
    return post("token", form).send().expect(status).json().path("error").asText();
  }

  private String accessToken(String client) {
    return post("token", client + "&" + GRANT)
        .send()
        .expect(200)
        .json()
        .path("access_token")
        .asText();
  }

  private JsonNode introspect(String client, String asked) {
    return post("introspect", client + "&token=" + asked).send().expect(200).json();
  }

  private Http.Response revoke(String client, String asked) {
    return post("revoke", client + "&token=" + asked).send();
  }

  private String sessions() {
    return node.admin("GET", "acme/bo/.sessions")
        .send()
        .expect(200)
        .json()
        .path("sessions")
        .toString();
  }

  private void setEnabled(boolean enabled) {
    Http.Request change =
        node.admin("PUT", "acme/bo/.status").body("{\"enabled\": " + enabled + "}");
    assertThat(change.send().status()).isIn(200, 204);
  }
}
