package dev.gatehouse.internal.credential.s3.sts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AssumeRoleTest extends NodeFixture {
  private static final String ASSUME =
      "Action=AssumeRole&RoleSessionName=nightly&RoleArn=arn:aws:iam::";

  private S3Key boss;

  @BeforeEach
  void giveAnAdminTwoRoles() {
    node.addUser("acme/boss", AdminLevel.ADMIN);
    boss = S3Key.create(node.admin("POST", "acme/boss/.keys"), node.http, clock);
    putRole("reader", "CAN getobject /logs/2026/*", "\"boss\"");
    putRole("writer", "CAN putobject", "\"boss\"");
  }

  private void putRole(String name, String rule, String members) {
    assertThat(
            node.admin("PUT", "acme/.policies/" + name)
                .body("{\"rules\": [\"" + rule + "\"]}")
                .send()
                .status())
        .isIn(200, 201);
    String role =
        "{\"policies\": [\"%s\"], \"members\": [%s], \"default_members\": [%2$s]}"
            .formatted(name, members);
    assertThat(node.admin("PUT", "acme/.roles/" + name).body(role).send().status()).isIn(200, 201);
  }

  private int send(S3Key key, String method, String path) {
    return node.send(key.request(method, path).signed());
  }

  private String refusal(S3Key key, String form) {
    Http.Response reply = key.sts(form).send();
    assertThat(reply.text()).doesNotContain("SecretAccessKey");
    return S3Key.error(reply);
  }

  @Test
  void aKeyHasOnlyItsRolesRightsWhateverItsUserHas() {
    S3Key key = boss.assume("acme", "reader");
    assertThat(send(key, "GET", "/logs/2026/a")).isEqualTo(200);
    node.watched.drain();

    assertThat(node.send(key.request("GET", "/logs/2026/a").presigned(60))).isEqualTo(200);
    assertThat(send(key, "GET", "/logs/2025/a")).isEqualTo(403);
    assertThat(send(key, "GET", "/")).isEqualTo(403);
    assertThat(send(key, "PUT", "/logs/2026/a")).isEqualTo(403);
    for (String other : List.of("writer", "*")) {
      assertThat(node.send(key.request("PUT", "/logs/2026/a").header("role", other).signed()))
          .isIn(403, 409);
    }
    assertThat(node.watched.drain()).isEmpty();

    S3Key writer = boss.assume("acme", "writer");
    assertThat(send(writer, "PUT", "/logs/a")).isEqualTo(200);
    assertThat(
            node.send(
                writer.request("PUT", "/logs/a").header("x-amz-copy-source", "private/b").signed()))
        .isEqualTo(403);
  }

  @Test
  void aProxyIsToldNoGroupForARolesKey() {
    S3Key key = boss.assume("acme", "reader");
    Http.Response reply =
        key.request("GET", "/logs/2026/a").signed().below("/auth/check").send().expect(200);
    assertThat(reply.header("X-Auth-Groups")).isEmpty();
    key.request("GET", "/logs/2025/a").signed().below("/auth/check").send().expect(403);
  }

  @Test
  void theReplyAndTheCallersIdentityNameTheSession() {
    String account = node.admin("GET", "acme").send().json().path("account_id").asText();
    Http.Response reply = boss.sts(ASSUME + account + ":role/reader").send().expect(200);
    assertThat(S3Key.elements(reply, "Arn"))
        .containsExactly("arn:aws:sts::" + account + ":assumed-role/reader/nightly");
    assertThat(S3Key.elements(reply, "Expiration"))
        .containsExactly(
            clock.instant().plusSeconds(3600).truncatedTo(ChronoUnit.SECONDS).toString());

    Http.Response identity =
        boss.temporary(ASSUME + "acme:role/reader").sts("Action=GetCallerIdentity").send();
    assertThat(S3Key.elements(identity, "Arn")).isEqualTo(S3Key.elements(reply, "Arn"));
    assertThat(S3Key.elements(identity, "UserId"))
        .isEqualTo(S3Key.elements(reply, "AssumedRoleId"));
  }

  @Test
  void aRolesNameStaysText() {
    putRole("é<&>", "CAN getobject", "\"boss\"");
    S3Key key = boss.assume("acme", "é<&>");
    assertThat(send(key, "GET", "/b/k")).isEqualTo(200);
    assertThat(key.sts("Action=GetCallerIdentity").send().text())
        .contains("/é&lt;&amp;&gt;/test</Arn>");
  }

  @Test
  void onlyAMemberWithALastingKeyAssumesARole() {
    putRole("others", "CAN getobject", "");
    for (String role : List.of("acme:role/others", "acme:role/unknown", "beta:role/reader")) {
      assertThat(refusal(boss, ASSUME + role)).isEqualTo("403 AccessDenied");
    }
    for (S3Key temporary :
        List.of(boss.assume("acme", "reader"), boss.temporary("Action=GetSessionToken"))) {
      assertThat(refusal(temporary, ASSUME + "acme:role/reader")).isEqualTo("403 AccessDenied");
      assertThat(refusal(temporary, "Action=GetSessionToken")).isEqualTo("403 AccessDenied");
    }
  }

  @Test
  void aCallThatWouldBeNarrowerOrIsMalformedGetsNoKey() {
    String good = ASSUME + "acme:role/reader";
    for (String form :
        List.of(
            good + "&PolicyArns.member.1.arn=x",
            good + "&SerialNumber=x&TokenCode=123456",
            good + "&DurationSeconds=43201",
            good.replace("nightly", "a/b"),
            good.replace("nightly", "a"),
            ASSUME + "reader",
            "Action=AssumeRole")) {
      assertThat(refusal(boss, form)).as(form).isEqualTo("400 ValidationError");
    }
    assertThat(refusal(boss, good + "&Policy=%7B%7D")).isEqualTo("400 MalformedPolicyDocument");
  }

  @Test
  void aKeyFollowsItsRoleAndEndsWithIt() {
    S3Key key = boss.assume("acme", "reader");
    putRole("reader", "CAN getobject /logs/2027/*", "\"boss\"");
    assertThat(List.of(send(key, "GET", "/logs/2026/a"), send(key, "GET", "/logs/2027/a")))
        .containsExactly(403, 200);

    putRole("reader", "CAN getobject", "");
    assertThat(send(key, "GET", "/logs/2027/a")).isEqualTo(403);
    assertThat(refusal(key, "Action=GetCallerIdentity")).isEqualTo("403 AccessDenied");

    node.admin("DELETE", "acme/.roles/reader").send().expect(204);
    putRole("reader", "CAN getobject", "\"boss\"");
    assertThat(send(key, "GET", "/logs/2027/a")).isEqualTo(403);
  }
}
