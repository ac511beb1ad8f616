package dev.gatehouse.server.workloads;

import static dev.gatehouse.server.workloads.TokenIssuer.GITHUB;
import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;
import static dev.gatehouse.testkit.StoreContents.contents;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.jwk.JWKSet;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.testkit.WatchedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No token names the issuers here that have no pasted keys, so none of them is ever called. */
class ProvidersTest extends WorkloadFixture {
  private static final String SECRET = "the-clients-secret";
  private static final String CLIENT =
      "{\"issuer\": \"https://sso.invalid\", \"client_id\": \"c\", \"client_secret\": \"%s\"}"
          .formatted(SECRET);

  @Test
  void anAccountsAdminSeesItsProvidersAndOnlyAResellerAdminChangesThem() {
    as(owner.token(), "PUT", ".providers/sso").body(CLIENT).send().expect(403);
    as(owner.token(), "DELETE", ".providers/cluster").send().expect(403);
    as(stranger().token(), "GET", ".providers/cluster").send().expect(403);
    as(server.addUser(account, "joe").token(), "GET", ".providers").send().expect(403);
    assertThat(as(owner.token(), "GET", ".providers").send().json().findValuesAsText("name"))
        .containsExactly("cluster");

    String reseller = server.addUser(account, "ops", "Reseller-Admin").token();
    as(reseller, "PUT", ".providers/sso").body(CLIENT).send().expect(201);
    as(reseller, "PUT", ".providers/sso")
        .header("If-None-Match", "*")
        .body(CLIENT)
        .send()
        .expect(412);
  }

  @Test
  void anAppPasswordAddsNeitherAProviderNorATrust() {
    server.addUser(account, "ops", "Reseller-Admin");
    JsonNode made = admin("POST", "ops/.app-passwords").body("{\"name\": \"x\"}").send().json();
    String token = server.logIn(account + ":ops", made.path("secret").asText()).token();

    as(token, "PUT", ".providers/sso").body(CLIENT).send().expect(403);
    as(token, "PUT", ".roles/ci").body(role("cluster", "*")).send().expect(403);
    as(token, "PUT", ".roles/ci").body(role("cluster", NAMESPACE)).send().expect(200);
  }

  @Test
  void theSecretIsNeverShownAndNeverKeptForAnotherIssuer() {
    String shown = admin("PUT", ".providers/sso").body(CLIENT).send().expect(201).text();
    assertThat(shown).doesNotContain(SECRET).contains("\"has_client_secret\":true");
    assertThat(contents(server.files).values()).noneMatch(stored -> stored.contains(SECRET));

    assertThat(admin("PUT", ".providers/sso").body(shown).send().text()).isEqualTo(shown);
    assertThat(admin("PUT", ".providers/sso").body(shown.replace("sso.", "new.")).send().text())
        .contains("\"has_client_secret\":false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "issuer": "http://sso.invalid" | must start with https://
          "issuer": "http://127.0.0.1.invalid" | must start with https://
          "issuer": "https://me@sso.invalid" | cannot have a user
          "issuer": "https://sso.invalid?a" | cannot have a query
          "issuer": "https://sso.invalid/.well-known/openid-configuration" | without /.well-known
          "issuer": "file:///etc" | must be a URL
          "issuer": "https://sso.invalid", "clientid": "c" | the nearest field is
          "issuer": "https://sso.invalid", "client_secret": "s" | needs a client_id
          "issuer": "https://sso.invalid", "groups": {} | needs a client_id
          "issuer": "https://sso.invalid", "jwks": {"keys": []} | no signing key
          "issuer": "https://sso.invalid", "jwks": {"keys": [{"kty": "RSA", "n": "AQAB", "e": "AQAB"}]} | no signing key
          "issuer": "https://sso.invalid", "jwks": {"keys": [{"kty": "oct", "k": "AQAB"}]} | secret key
          "issuer": "https://sso.invalid", "required_claims": {"hd": []} | each claim a value
          "issuer": "https://sso.invalid", "client_id": "c", "groups": {"a": ".reseller_admin"} | start with a period
          """)
  void badSettingsAreRefusedWithTheirCause(String fields, String cause) {
    assertThat(admin("PUT", ".providers/sso").body("{" + fields + "}").send().expect(400).text())
        .contains(cause);
    admin("GET", ".providers/sso").send().expect(404);
  }

  @Test
  void aTrustNeedsItsProviderAnAudienceAndASubject() {
    assertThat(trust("none", "s").send().expect(400).text()).contains("no provider none");
    assertThat(trust("cluster", "").send().expect(400).text()).contains("has no subject");
    String noAudience = role("cluster", "s").replace("\"audience\": \"gatehouse\",", "");
    assertThat(admin("PUT", ".roles/ci").body(noAudience).send().expect(400).text())
        .contains("has no audience");
    key();
  }

  @Test
  void providersGoWithTheirAccount() {
    String name = account + "-gone";
    server.admin("PUT", name).send().expect(201);
    server.admin("PUT", name + "/.providers/sso").body(CLIENT).send().expect(201);
    server.admin("DELETE", name).send().expect(204);

    assertThat(contents(server.files).keySet()).noneMatch(path -> path.contains(name + "/sso"));
  }

  @Test
  void commandsSetListAndDeleteAProviderAndItsTrust(@TempDir Path folder) throws IOException {
    Path keys =
        Files.writeString(folder.resolve("keys"), new JWKSet(GITHUB.key()).toString(), UTF_16);
    Path secret = Files.writeString(folder.resolve("secret"), SECRET + "\r\n");
    gatehouse(
            "set-provider",
            "gh",
            GITHUB.issuer(),
            "--jwks-file=" + keys,
            "--client-id=c",
            "--client-secret-file=" + secret,
            "--group=CN=dev=dev",
            "--admin-claim=groups=CN=ops",
            "--required-claim=org=7",
            "--required-claim=org=8",
            "--credential-life=1d")
        .succeeded();

    assertThat(gatehouse("list-providers").succeeded()).isEqualToIgnoringWhitespace("cluster gh");
    assertThat(gatehouse("list-providers", "gh", "--json").succeeded())
        .contains(
            "{\"CN=dev\":\"dev\"}", "[\"CN=ops\"]", "[\"7\",\"8\"]", "86400", "secret\":true");
    assertThat(gatehouse("set-role", "ci", "--trust", "gh", "aud", "repo:*").err())
        .contains("added 'gh aud repo:*' to trust");
    trade(GITHUB.sign(GITHUB.claims(server.clock, "aud", "repo:a").claim("org", "8"))).expect(200);
    assertThat(gatehouse("set-provider", "gh", "https://sso.invalid").err())
        .contains("no role trusts");
    gatehouse("delete-provider", "gh").succeeded();
    admin("GET", ".providers/gh").send().expect(404);
  }

  @Test
  void aTrustSurvivesExportAndImportAndCheckFindsOneWithoutItsProvider(@TempDir Path folder) {
    String archive = folder.resolve("archive").toString();
    Path copy = folder.resolve("copy");
    offline("export", "--store=file:" + data, archive).succeeded();
    offline("import", "--store=file:" + copy, archive).succeeded();
    try (InProcessServer other = new InProcessServer(copy)) {
      String token = KUBERNETES.sign(KUBERNETES.claims(other.clock, "gatehouse", SUBJECT));
      TokenIssuer.trade(other.http(), account, "ci", token, "").send().expect(200);
      offline("check", "--store=file:" + copy).succeeded();

      other.files.delete(
          new ContainerPath("AUTH_.auth", ".providers").object(account + "/cluster"));
      Shell.Result repair = offline("check", "--repair", "--store=file:" + copy);
      assertThat(repair.succeeded() + repair.err()).contains("trusts a provider that was deleted");
      assertThat(other.admin("GET", account + "/.roles/ci").send().json().path("trust")).isEmpty();
    }
  }

  private static Shell.Result offline(String... arguments) {
    return InProcessCli.run(Map.of("GATEHOUSE_SECRET_KEY", WatchedServer.SECRET_KEY), arguments);
  }
}
