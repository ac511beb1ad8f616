package dev.gatehouse.internal.credential.keystone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeystoneValidationTest extends KeystoneFixture {
  @Test
  void onlyAResellerAdminOrItsOwnUserValidatesOrRevokesAToken() {
    String service = service();
    node.addAccount("service");
    String namesake = node.addUser("service/service", AdminLevel.ADMIN);
    node.admin("PUT", "service/.groups/service/service").send();
    String admin = node.addUser("acme/admin", AdminLevel.ADMIN);
    String subject = logIn("acme:bo").token();

    for (String method : List.of("GET", "DELETE")) {
      error(ask(method, namesake, subject), 403);
      error(ask(method, admin, subject), 403);
      error(ask(method, "AUTH_tk" + "0".repeat(32), subject), 401);
      error(ask(method, service, "made up"), 404);
    }
    assertThat(ask("GET", token, subject).expect(200).header("X-Subject-Token")).isEqualTo(subject);
    assertThat(ask("GET", service, token).expect(200).json().at("/token/user/name").asText())
        .isEqualTo("bo");

    try (TestNode second = new TestNode(store, clock)) {
      assertThat(second.use(subject)).isNotEqualTo(401);
      ask("DELETE", subject, subject).expect(204);
      second.poll();
      assertThat(second.use(subject)).isEqualTo(401);
    }
    error(ask("GET", service, subject), 404);
    ask("GET", service, token).expect(200);
  }

  @Test
  void noGroupGivesARoleThatSwiftKnows() throws IOException {
    service();
    node.addUser("acme/ann", AdminLevel.ADMIN);
    for (String group : List.of("admin", "ResellerAdmin")) {
      assertThat(node.admin("PUT", "acme/.groups/" + group + "/bo").send().status())
          .isLessThan(300);
    }
    node.addAccount("admin");
    String groups =
        "[{'name': 'admin:al'}, {'name': 'admin'}, {'name': 'ResellerAdmin'}, {'name': 'ldap/x,admin'}, {'name': 'ldap/ops'}]";
    overwrite(
        "admin", "al", json("{'auth': 'plaintext:" + PASSWORD + "', 'groups': " + groups + "}"));

    assertThat(logIn("acme:bo").roles()).containsOnly("acme/admin", "acme/ResellerAdmin");
    assertThat(logIn("admin:al").roles()).containsOnly("ldap/ops");
    assertThat(logIn("acme:ann").roles()).containsOnly("admin");
    assertThat(logIn("services:swift").roles()).containsOnly("admin", "ResellerAdmin");
  }

  @Test
  void aCredentialThatIsLimitedToARoleNeverValidates() {
    String service = service();
    role("reader", "members", "CAN getobject");
    Login limited = Login.of(byCredential(credential("'name': 'r', 'roles': [{'id': 'reader'}]")));
    Login rescoped = Login.of(login("token", "{'id': '" + limited.token() + "'}", ACME).send());

    assertThat(error(ask("GET", service, limited.token()), 404)).contains("limited to a role");
    error(ask("GET", service, rescoped.token()), 404);
    error(ask("GET", limited.token(), limited.token()), 404);
    error(own(limited, "GET", "application_credentials").send(), 403);
    error(createKey(limited), 403);
  }

  @Test
  void aSuspendedUsersTokenIsNotFoundAndAnOutageIsNoAnswer() {
    String service = service();
    node.admin("PUT", "acme/bo/.status").body(json("{'enabled': false}")).send();

    assertThat(error(ask("GET", service, token), 404)).contains("suspended");
    assertThat(error(byPassword("'name': 'bo'", PASSWORD, ACME), 401)).contains("suspended");
    node.watched.stop();
    error(ask("GET", service, "AUTH_tk" + "0".repeat(32)), 503);
    node.watched.heal();
  }

  @Test
  void onlyAServiceHasASignatureCheckedAndOnlyForALastingKey() {
    String service = service();
    Login bo = logIn("acme:bo");
    JsonNode made = createKey(bo).expect(201).json().path("credential");
    S3Key key =
        new S3Key(node.http, clock, made.path("access").asText(), made.path("secret").asText());

    Http.Response checked = s3Tokens(key).token(service).send().expect(200);
    assertThat(checked.json().at("/token/user/id").asText()).isEqualTo(bo.userId());
    assertThat(checked.headers("X-Subject-Token")).isEmpty();
    error(s3Tokens(key).send(), 401);
    error(s3Tokens(key).token(bo.token()).send(), 403);
    error(s3Tokens(new S3Key(node.http, clock, key.id(), "wrong")).token(service).send(), 401);
    error(s3Tokens(key.temporary("Action=GetSessionToken")).token(service).send(), 401);
    own(bo, "DELETE", "credentials/OS-EC2/" + key.id()).send().expect(204);
    error(s3Tokens(key).token(service).send(), 401);
  }

  @Test
  void anAccessKeyWithAPolicyNeverValidates() {
    String policy =
        "{'policy': {'Version': '2012-10-17', 'Statement': [{'Effect': 'Allow', 'Action': 's3:GetObject', 'Resource': '*'}]}}";
    S3Key key =
        S3Key.create(node.admin("POST", "acme/bo/.keys").body(json(policy)), node.http, clock);

    assertThat(error(s3Tokens(key).token(service()).send(), 401)).contains("limited");
  }

  private Http.Request s3Tokens(S3Key key) {
    String text = "GET\n\n\n1893456000\n/bucket/???>>>";
    String body = "{'credentials': {'access': '%s', 'signature': '%s', 'token': '%s'}}";
    String encoded = Base64.getUrlEncoder().encodeToString(text.getBytes(UTF_8));
    return node.http
        .post("/auth/v3/s3tokens")
        .body(json(body.formatted(key.id(), key.signV2(text), encoded)));
  }
}
