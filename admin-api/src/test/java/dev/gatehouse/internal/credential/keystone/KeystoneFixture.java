package dev.gatehouse.internal.credential.keystone;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.admin.fixture.RoleFixture;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import java.util.List;

/** Adds ways to speak Keystone as {@code acme:bo}. JSON is written with single quotes. */
abstract class KeystoneFixture extends RoleFixture {
  static final String TOKENS = "/auth/v3/auth/tokens";
  static final String ACME = "{'project': {'name': 'acme', 'domain': {'name': 'Default'}}}";
  static final String PASSWORD = "pw";

  /** A token, and what Keystone says of it. */
  record Login(String token, JsonNode body) {
    static Login of(Http.Response reply) {
      return new Login(reply.expect(201).header("X-Subject-Token"), reply.json().path("token"));
    }

    String userId() {
      return body.at("/user/id").asText();
    }

    String projectId() {
      return body.at("/project/id").asText();
    }

    List<String> roles() {
      return body.path("roles").findValuesAsText("name");
    }
  }

  static String json(String text) {
    return text.replace('\'', '"');
  }

  Http.Request login(String method, String proof, String scope) {
    String auth = "{'auth': {'identity': {'methods': ['%s'], '%1$s': %s}, 'scope': %s}}";
    return node.http.post(TOKENS).body(json(auth.formatted(method, proof, scope)));
  }

  Http.Response byPassword(String user, String password, String scope) {
    return login("password", "{'user': {%s, 'password': '%s'}}".formatted(user, password), scope)
        .send();
  }

  Login logIn(String fullName) {
    return Login.of(byPassword("'name': '" + fullName + "'", PASSWORD, "null"));
  }

  Http.Response byCredential(JsonNode made) {
    return byCredential(made.path("id").asText(), made.path("secret").asText());
  }

  Http.Response byCredential(String id, String secret) {
    String proof = "{'id': '%s', 'secret': '%s', 'user': {}}".formatted(id, secret);
    return login("application_credential", proof, "null").send();
  }

  Http.Response ask(String method, String asker, String subject) {
    return node.http.request(method, TOKENS).token(asker).header("X-Subject-Token", subject).send();
  }

  Http.Request own(Login login, String method, String path) {
    return node.http
        .request(method, "/auth/v3/users/" + login.userId() + "/" + path)
        .token(login.token());
  }

  Http.Response createCredential(Login login, String fields) {
    return own(login, "POST", "application_credentials")
        .body(json("{'application_credential': {" + fields + "}}"))
        .send();
  }

  JsonNode credential(String fields) {
    return createCredential(logIn("acme:bo"), fields)
        .expect(201)
        .json()
        .path("application_credential");
  }

  Http.Response createKey(Login login) {
    return own(login, "POST", "credentials/OS-EC2")
        .body(json("{'tenant_id': '" + login.projectId() + "'}"))
        .send();
  }

  /** Returns the token of a reseller admin in another account. */
  String service() {
    node.addAccount("services");
    return node.addUser("services/swift", AdminLevel.RESELLER_ADMIN);
  }

  static String error(Http.Response reply, int status) {
    JsonNode error = reply.expect(status).json().path("error");
    assertThat(error.path("code").asInt()).isEqualTo(status);
    assertThat(reply.headers("X-Subject-Token")).isEmpty();
    return error.path("message").asText();
  }
}
