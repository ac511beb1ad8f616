package dev.gatehouse.internal.credential.keystone;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeystoneCredentialsTest extends KeystoneFixture {
  private static final String ALL = "application_credentials";

  @Test
  void anApplicationCredentialIsAnAppPassword() {
    Login bo = logIn("acme:bo");
    JsonNode made =
        credential("'name': 'backup', 'description': null, 'roles': [], 'unrestricted': false");
    String id = made.path("id").asText();
    String secret = made.path("secret").asText();
    String byName = "{'name': '%s', 'secret': '" + secret + "', 'user': {'name': 'acme:bo'}}";

    Login app = Login.of(byCredential(made));
    assertThat(app.token()).isEqualTo(node.http.token("acme:bo", secret));
    login("application_credential", byName.formatted("backup"), ACME).send().expect(201);
    error(login("application_credential", byName.formatted("other"), "null").send(), 401);
    error(byCredential(id, PASSWORD), 401);
    error(byCredential(bo.userId() + "0".repeat(16), secret), 401);
    error(byCredential("x", secret), 401);
    assertThat(own(bo, "GET", ALL + "?name=backup").send().text())
        .contains(id)
        .doesNotContain(secret);
    assertThat(own(bo, "GET", ALL + "?name=other").send().text()).doesNotContain(id);

    own(bo, "DELETE", ALL + "/" + id).send().expect(204);
    error(byCredential(made), 401);
    assertThat(node.use(app.token())).isEqualTo(401);
    error(own(bo, "GET", ALL + "/" + id).send(), 404);
  }

  @Test
  void aDescriptionIsKept() {
    Login bo = logIn("acme:bo");
    String longest = "é".repeat(200);
    String id = credential("'name': 'x', 'description': '" + longest + "'").path("id").asText();
    error(createCredential(bo, "'name': 'y', 'description': '" + longest + "!'"), 400);

    JsonNode shown = own(bo, "GET", ALL + "/" + id).send().json();
    assertThat(shown.findValuesAsText("description")).containsExactly(longest);
    assertThat(own(bo, "GET", ALL).send().json().path(ALL)).hasSize(1);
  }

  @Test
  void onlyANewTokenFromAKeystonePasswordLoginMakesCredentialsAndOnlyHere() {
    Login bo = logIn("acme:bo");
    Login app = Login.of(byCredential(credential("'name': 'first'")));
    Login shared = Login.of(login("token", "{'id': '" + token + "'}", ACME).send());
    assertThat(node.http.token("acme:bo", PASSWORD)).isNotEqualTo(bo.token());
    node.http.post("/auth/v2/acme/bo/.keys").token(bo.token()).send().expect(403);
    for (Login refused : List.of(app, shared)) {
      error(createCredential(refused, "'name': 'second'"), 403);
      error(createKey(refused), 403);
    }

    clock.advance(Duration.ofSeconds(301));
    Login rescoped = Login.of(login("token", "{'id': '" + bo.token() + "'}", ACME).send());
    assertThat(error(createKey(rescoped), 403)).contains("last 5 minutes");
    assertThat(own(bo, "GET", ALL).send().json().path(ALL)).hasSize(1);
    assertThat(own(bo, "GET", "credentials/OS-EC2").send().json().path("credentials")).isEmpty();
  }

  @Test
  void whatCannotBeKeptToIsRefusedAndAnExpiryHolds() {
    Login bo = logIn("acme:bo");
    for (String field :
        List.of(
            "'unrestricted': true",
            "'secret': 'mine'",
            "'access_rules': [{'method': 'GET'}]",
            "'roles': [{'name': 'admin'}]",
            "'roles': [{'id': 'a'}, {'id': 'b'}]",
            "'expires_at': '2001-01-01T00:00:00'",
            "'expires_at': 'soon'",
            "'expires': 60")) {
      error(createCredential(bo, "'name': 'x', " + field), 400);
    }
    assertThat(own(bo, "GET", ALL).send().json().path(ALL)).isEmpty();

    String end = clock.instant().plusSeconds(60).toString().replace("Z", "");
    JsonNode made = credential("'name': 'x', 'expires_at': '" + end + "'");
    byCredential(made).expect(201);
    clock.advance(Duration.ofSeconds(61));
    error(byCredential(made), 401);
  }

  @Test
  void loginsAndChangesAreAuditedWithoutTheirSecrets(@TempDir Path logs) throws IOException {
    Path log = logs.resolve("audit.log");
    restart(settings -> settings.set("audit_log", log.toString()));
    JsonNode made = credential("'name': 'backup'");
    Login app = Login.of(byCredential(made));
    byPassword("'name': 'bo'", "a wrong guess", ACME).expect(401);
    ask("DELETE", app.token(), app.token()).expect(204);
    restart(settings -> settings);

    List<String> lines = Files.readAllLines(log);
    assertThat(lines).allMatch(line -> line.contains("acme:bo"));
    assertThat(lines.stream().map(line -> Vectors.parse(line).path("event").asText()))
        .containsExactly("login", "change", "login", "login", "change");
    assertThat(String.join("", lines))
        .contains("backup")
        .doesNotContain(made.path("secret").asText(), app.token(), "a wrong guess");
  }

  @Test
  void anEc2SecretIsShownOnceAndToNobodyElse() {
    Login bo = logIn("acme:bo");
    JsonNode made = createKey(bo).expect(201).json().path("credential");
    String id = made.path("access").asText();

    for (String path : List.of("credentials/OS-EC2", "credentials/OS-EC2/" + id)) {
      assertThat(own(bo, "GET", path).send().expect(200).text())
          .contains(id)
          .doesNotContain("secret");
    }
    error(own(bo, "POST", "credentials/OS-EC2").body(json("{'tenant_id': 'other'}")).send(), 400);
    node.addUser("acme/al", AdminLevel.USER);
    Login al = logIn("acme:al");
    error(own(new Login(al.token(), bo.body()), "GET", "credentials/OS-EC2").send(), 403);
    error(own(al, "DELETE", "credentials/OS-EC2/" + id).send(), 404);
    assertThat(node.admin("GET", "acme/bo/.keys").send().json().findValuesAsText("access_key_id"))
        .containsExactly(id);
  }
}
