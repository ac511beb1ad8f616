package dev.gatehouse.internal.credential.keystone;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeystoneLoginTest extends KeystoneFixture {
  @Test
  void aUserAndItsProjectComeByNameOrByIdAndKeepTheirIds() {
    Login bo = Login.of(byPassword("'name': 'bo', 'domain': {'id': 'default'}", PASSWORD, ACME));
    assertThat("/v1/AUTH_" + bo.projectId()).isEqualTo(storage);
    assertThat(bo.body().at("/catalog/0/endpoints/0/url").asText())
        .isEqualTo(node.http.base() + storage);
    assertThat(node.use(bo.token())).isEqualTo(node.use(token)).isNotEqualTo(401);

    node.putUser("acme/bo", "a new password").send();
    error(ask("GET", bo.token(), bo.token()), 401);
    String byId = "{'project': {'id': '" + bo.projectId() + "'}}";
    for (List<String> way :
        List.of(
            List.of("'name': 'bo'", byId),
            List.of("'name': 'acme:bo'", ACME),
            List.of("'name': 'acme:bo'", "'unscoped'"),
            List.of("'id': '" + bo.userId() + "'", byId))) {
      assertThat(Login.of(byPassword(way.get(0), "a new password", way.get(1))).userId())
          .isEqualTo(bo.userId());
    }

    node.admin("DELETE", "acme/bo").send().expect(204);
    node.addUser("acme/bo", AdminLevel.USER);
    assertThat(logIn("acme:bo").userId()).isNotEqualTo(bo.userId());
    error(byPassword("'id': '" + bo.userId() + "'", PASSWORD, "null"), 401);
  }

  @Test
  void aUserOfSwauthsInAnAccountWithAChosenSuffixLogsInByIds() throws IOException {
    node.admin("PUT", "old").header("X-Account-Suffix", "legacy_1").send().expect(201);
    overwrite(
        "old",
        "al",
        json(
            "{'auth': 'plaintext:"
                + PASSWORD
                + "', 'groups': [{'name': 'old:al'}, {'name': 'old'}]}"));

    Login al = logIn("old:al");

    assertThat(al.projectId()).isEqualTo("legacy_1");
    byPassword("'id': '" + al.userId() + "'", PASSWORD, "{'project': {'id': 'legacy_1'}}")
        .expect(201);
    assertThat(check(false)).isEmpty();
  }

  @Test
  void anAccountWhoseIdLacksThePrefixIsNoProject() {
    store.putContainer(new ContainerPath("AUTH_.auth", "acme"), Map.of("account-id", "OTHER_x"));

    assertThat(error(byPassword("'name': 'bo'", PASSWORD, ACME), 403)).contains("AUTH_");
  }

  @Test
  void aWrongLoginDoesNotTellWhatExistsAndSharesTheThrottleOfOtherLogins() {
    assertThat(
            Stream.of(
                    byPassword("'name': 'bo'", "wrong", ACME),
                    byPassword("'name': 'nobody'", PASSWORD, ACME),
                    byPassword("'id': '" + "0".repeat(32) + "'", PASSWORD, ACME),
                    byPassword("'name': 'bo'", PASSWORD, "{'project': {'id': '../x'}}"))
                .map(reply -> error(reply, 401)))
        .containsOnly("Wrong project, user or password");

    restart(settings -> settings.set("max_login_failures", "3"));
    for (int tries = 0; tries < 3; tries++) {
      node.http.login("acme:bo", "wrong" + tries).send();
    }
    Http.Response throttled = byPassword("'name': 'bo'", PASSWORD, ACME);
    assertThat(error(throttled, 429)).contains("Too many");
    assertThat(throttled.header("Retry-After")).isNotEmpty();
  }

  @Test
  void noLoginGetsAnotherScopeOrALaterExpiry() {
    node.addAccount("other");
    Login bo = logIn("acme:bo");
    String other = "{'project': {'name': 'other'}}";
    String held = "{'id': '" + bo.token() + "'}";
    clock.advance(Duration.ofHours(1));

    error(byPassword("'id': '" + bo.userId() + "'", PASSWORD, other), 401);
    error(login("token", held, other).send(), 401);
    Login again = Login.of(login("token", held, ACME).send());
    assertThat(again.body().path("expires_at")).isEqualTo(bo.body().path("expires_at"));
    assertThat(error(byPassword("'name': 'acme:bo'", PASSWORD, "{'system': {'all': true}}"), 400))
        .contains("must be a project");
    assertThat(error(byPassword("'name': 'bo', 'domain': {'name': 'acme'}", PASSWORD, ACME), 400))
        .contains("only domain");
    assertThat(error(byPassword("'name': 'bo'", PASSWORD, "null"), 401)).contains("account:user");
  }

  @Test
  void theCatalogFollowsOnlyATrustedProxy() {
    Supplier<JsonNode> catalog =
        () ->
            Login.of(
                    login("token", "{'id': '" + token + "'}", "null")
                        .header("X-Forwarded-Proto", "https")
                        .header("X-Forwarded-Host", "id.example.com")
                        .send())
                .body()
                .path("catalog");
    assertThat(catalog.get().toString()).doesNotContain("example.com");

    restart(settings -> settings.set("trusted_proxies", "127.0.0.1"));

    assertThat(catalog.get().findValuesAsText("url"))
        .containsOnly("https://id.example.com" + storage, "https://id.example.com/auth/v3");
  }

  @Test
  void aClientAtTheWrongAddressIsToldTheRightOne() {
    String url = node.http.base() + "/auth/v3";
    for (String wrong : List.of("v1.0/auth", "v1.0/v3/auth", "v1.0", "v2.0", "v3", "auth")) {
      assertThat(error(node.http.post("/auth/" + wrong + "/tokens").body("{}").send(), 400))
          .endsWith(url);
    }
    Http.Request openstack =
        node.http.get("/auth/v1.0").header("User-Agent", "keystoneauth1/5.0.0");
    assertThat(error(openstack.send(), 400)).endsWith(url);
    discover("/auth/v1.0").expect(401);
    assertThat(discover("/auth/").expect(300).json().findValuesAsText("href"))
        .containsExactly(url + "/");
    assertThat(discover("/auth/v3/").expect(200).json().findValuesAsText("href"))
        .containsExactly(url + "/");
    assertThat(error(discover("/auth/v3/projects"), 404)).contains("only tokens");
    assertThat(error(node.http.get("/auth/v3").header("X-Auth-User", "acme:bo").send(), 400))
        .contains("v1.0");
    node.http.login("acme:bo", PASSWORD).header("Accept", "application/json").send().expect(200);
  }

  private Http.Response discover(String path) {
    return node.http.get(path).header("Accept", "application/json").send();
  }
}
