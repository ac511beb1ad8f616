package dev.gatehouse.server.workloads;

import static dev.gatehouse.server.workloads.TokenIssuer.GITHUB;
import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;
import static dev.gatehouse.testkit.Eventually.soon;
import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.TestServer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebIdentityTest extends WorkloadFixture {
  private static final String INVALID = "400 InvalidIdentityToken";
  private static final String DENIED = "403 AccessDenied";

  @Test
  void aSessionPolicyNarrowsAWorkloadsRole() {
    owner.upload("/c/open/b", "other");
    String policy =
        """
        {"Statement": {"Effect": "Allow", "Action": "s3:*",
          "Resource": ["arn:aws:s3:::c/open/a", "arn:aws:s3:::c/closed"]}}""";
    String token = KUBERNETES.sign(claims());
    Http.Response reply =
        TokenIssuer.trade(
                server.http(), account, "ci", token, "&Policy=" + Text.percentEncode(policy))
            .send();
    S3Key key = TokenIssuer.keyIn(reply, server.http(), server.clock);

    read(key).expect(200);
    key.send("GET", "/c/open/b").expect(403);
    key.send("GET", "/c/closed").expect(403);
  }

  @Test
  void theKeyHasTheRolesRightsAloneAndMintsNothing() {
    String names = "%1$s,%1$s:.role/ci,%1$s:run-7,ci".formatted(account);
    owner.post("/c").header("X-Container-Read", names).send().expect(204);
    S3Key key = key();

    assertThat(read(key).text()).isEqualTo("open");
    assertThat(error(key.send("GET", "/c/closed"))).isEqualTo(DENIED);
    assertThat(error(key.send("DELETE", "/c/open/a"))).isEqualTo(DENIED);
    assertThat(error(key.sts("Action=GetSessionToken").send())).isEqualTo(DENIED);
    String again = "Action=AssumeRole&RoleSessionName=xx&RoleArn=arn:aws:iam::%s:role/ci";
    assertThat(error(key.sts(again.formatted(account)).send())).isEqualTo(DENIED);
    key.request("POST", "/auth/v2/.macaroons").body("{}").send().expect(401);
    assertThat(owner.read("/c/open/a")).isEqualTo("open");

    server.watched.drain();
    read(key).expect(200);
    assertThat(server.watched.drain()).noneMatch(call -> call.target().contains(".auth"));
  }

  @Test
  void theCallerIsTheRoleAndTheLogNamesItsSubject() {
    S3Key key = key();
    assertThat(elements(key.sts("Action=GetCallerIdentity").send(), "Arn"))
        .containsExactly("arn:aws:sts::AUTH_" + account + ":assumed-role/ci/run-7");
    key.send("GET", "/c/closed").expect(403);

    server.clock.advance(Duration.ofSeconds(1));
    assertThat(admin("GET", ".activity").send().json().findParents("subject"))
        .allMatch(line -> line.path("subject").asText().equals(SUBJECT))
        .allMatch(line -> line.path("user").asText().equals(account + ":.role/ci"))
        .extracting(line -> line.path("scheme").asText() + " " + line.path("status"))
        .contains("web_identity 200", "s3 403");
  }

  @Test
  void mahisRoutesKnowOnlyUsers() {
    S3Key key = key();
    Http.Request asked = server.serveMahi().get("/aws-auth/" + key.id());
    assertThat(asked.header("X-Amz-Security-Token", key.sessionToken()).send().expect(404).text())
        .contains("AccessKeyNotFound");
  }

  @Test
  void aTokenThatIsWrongInAnyWayGivesNoKey() throws Exception {
    long now = server.clock.instant().getEpochSecond();
    SignedJWT hmac = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims().build());
    hmac.sign(new MACSigner(KUBERNETES.key().toPublicKey().getEncoded()));

    assertThat(
            List.of(
                trade(claims().issuer(KUBERNETES.issuer() + "/")),
                trade(GITHUB.sign(claims())),
                trade(hmac.serialize()),
                trade(new PlainJWT(claims().build()).serialize()),
                trade(claims().claim("exp", null)),
                trade(claims().claim("nbf", now + 61)),
                trade(claims().subject(null)),
                trade(claims().subject(SUBJECT + "\n")),
                trade("bnVsbA.bnVsbA.AA"),
                trade("no.jwt")))
        .extracting(S3Key::error)
        .containsOnly(INVALID);
    assertThat(error(trade(claims().claim("exp", now - 60))))
        .isEqualTo("400 ExpiredTokenException");
    assertThat(
            List.of(
                trade(claims().audience("other")),
                trade(claims().audience(List.of())),
                trade(claims().subject("system:serviceaccount:dev:backup"))))
        .extracting(S3Key::error)
        .containsOnly(DENIED);
    trade(claims().audience(List.of("other", "gatehouse"))).expect(200);
  }

  @ParameterizedTest
  @CsvSource({
    "a, a, 200",
    "a, ab, 403",
    "a, A, 403",
    "a.c, abc, 403",
    "a*, a, 200",
    "*b, abc, 403",
    "a*a, a, 403",
    "a*b*c, a/b:bc, 200",
    "a*bc*c, abc, 403",
    "ab, a*, 403"
  })
  void onlyAStarInTheTrustIsSpecial(String pattern, String subject, int status) {
    trust("cluster", pattern).send().expect(200);
    trade(claims().subject(subject)).expect(status);
  }

  @Test
  void aProviderVouchesOnlyInItsOwnAccount() {
    stranger();
    String other = account + "-other";
    server.admin("PUT", other + "/.providers/cluster").body(GITHUB.settings()).send().expect(201);
    server.admin("PUT", other + "/.roles/ci").body("{}").send().expect(201);
    String ours = KUBERNETES.sign(claims());

    assertThat(error(TokenIssuer.trade(server.http(), other, "ci", ours, "").send()))
        .isEqualTo(INVALID);
    assertThat(error(trade(GITHUB.sign(claims().issuer(GITHUB.issuer()))))).isEqualTo(INVALID);
    TokenIssuer.trade(server.http(), owner.accountId(), "ci", ours + "\n", "").send().expect(200);
  }

  @Test
  void twoClustersWithOneIssuerAreToldApartByTheirKeys() {
    TokenIssuer second = new TokenIssuer(KUBERNETES.issuer(), GITHUB.key());
    admin("PUT", ".providers/second").body(second.settings()).send().expect(201);
    trust("second", NAMESPACE).send().expect(200);

    trade(second.sign(claims())).expect(200);
    assertThat(error(trade(claims()))).isEqualTo(INVALID);
  }

  @Test
  void whatWouldNarrowTheKeyIsRefusedAndNotIgnored() {
    Http.Response reply =
        TokenIssuer.trade(
                server.http(),
                account,
                "ci",
                KUBERNETES.sign(claims()),
                "&PolicyArns.member.1.arn=a")
            .send();
    assertThat(reply.expect(400).text()).contains("PolicyArns.member.1.arn is not supported");
  }

  @Test
  void aKeyEndsWithItsTrustOnEveryNodeAndIsNotRevived() {
    S3Key key = key();
    try (InProcessServer two = new InProcessServer(data)) {
      S3Key there = key.at(two.http());
      admin("PUT", ".roles/ci").body(admin("GET", ".roles/ci").send().text()).send().expect(200);
      read(there).expect(200);

      trust("cluster", "another").send().expect(200);
      trust("cluster", NAMESPACE).send().expect(200);
      read(key).expect(403);
      soon(() -> read(there).expect(403));
    }
    key();
  }

  @Test
  void aProviderThatIsMadeAgainOrGivenAnotherIssuerInheritsNothing() {
    S3Key key = key();
    admin("DELETE", ".providers/cluster").send().expect(204);
    admin("PUT", ".providers/cluster").body(KUBERNETES.settings()).send().expect(201);
    assertThat(error(read(key))).isEqualTo("400 InvalidToken");
    assertThat(error(trade(claims()))).isEqualTo(DENIED);

    trust("cluster", NAMESPACE).send().expect(200);
    key = key();
    admin("PUT", ".providers/cluster").body(GITHUB.settings()).send().expect(200);
    assertThat(error(read(key))).isEqualTo("400 InvalidToken");
    assertThat(admin("GET", ".roles/ci").send().json().path("trust")).isEmpty();
  }

  @Test
  void aKeyOutlastsANewPastedKeyAndNotTheRemovalOfItsOwn() {
    S3Key key = key();
    JWKSet both = new JWKSet(List.of(GITHUB.key(), KUBERNETES.key()));
    admin("PUT", ".providers/cluster")
        .body(KUBERNETES.settings().replace(KUBERNETES.jwks(), both.toString()))
        .send()
        .expect(200);
    read(key).expect(200);

    admin("PUT", ".providers/cluster")
        .body(new TokenIssuer(KUBERNETES.issuer(), GITHUB.key()).settings())
        .send()
        .expect(200);
    read(key).expect(400);
    trade(GITHUB.sign(claims())).expect(200);
  }

  @Test
  void requiredClaimsBindWorkloadsAndTheKeysFromBefore() {
    S3Key key = key();
    String stricter =
        KUBERNETES.settings().replaceFirst("\\{", "{\"required_claims\": {\"org\": \"7\"},");
    admin("PUT", ".providers/cluster").body(stricter).send().expect(200);

    read(key).expect(400);
    assertThat(error(trade(claims().claim("org", "8")))).isEqualTo(DENIED);
    trade(claims().claim("org", "7")).expect(200);
  }

  @Test
  void aKeyStopsWhileItsAccountIsSuspendedAndWhenItsTimeIsUp() {
    S3Key key = key();
    admin("PUT", ".status").body("{\"enabled\": false}").send().expect(204);
    assertThat(error(read(key))).isEqualTo(DENIED);
    assertThat(error(trade(claims()))).isEqualTo(DENIED);
    admin("PUT", ".status").body("{\"enabled\": true}").send().expect(204);
    read(key).expect(200);

    server.clock.advance(Duration.ofHours(1));
    assertThat(error(read(key))).isEqualTo("400 ExpiredToken");
  }

  @Test
  void aProviderThatDoesNotAnswerWellFailsOnlyItsOwnTokens() {
    try (TestServer empty = new TestServer("", context -> {})) {
      String issuer = empty.http().base().toString();
      admin("PUT", ".providers/down").body("{\"issuer\": \"" + issuer + "\"}").send().expect(201);

      assertThat(error(trade(claims().issuer(issuer)))).isEqualTo("400 IDPCommunicationError");
      key();
    }
  }

  @Test
  void theRootAnswersEveryActionAndIsStillTheListOfBuckets() {
    S3Key lasting = S3Key.create(admin("POST", "owner/.keys"), server.http(), server.clock);
    String form = "Action=GetCallerIdentity&Version=2011-06-15";
    Http.Response posted =
        lasting
            .request("POST", "/", "sts")
            .header("content-type", "application/x-www-form-urlencoded")
            .body(form)
            .send();

    assertThat(List.of(posted, lasting.request("GET", "/?" + form, "sts").send()))
        .allMatch(reply -> elements(reply, "Account").equals(List.of(owner.accountId())));
    assertThat(elements(lasting.send("GET", "/"), "Name")).containsExactly("c");
  }
}
