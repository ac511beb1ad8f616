package dev.gatehouse.internal.credential.totp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.maintenance.Export;
import dev.gatehouse.internal.maintenance.Import;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Report;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredSecondFactorTest extends NodeFixture {
  private static final String FACTOR = "/auth/v2/acme/joe/.second-factor";
  private static final String EVERYONE = SecondFactorFixture.requirement("everyone");

  private final Totp app = Totp.random();

  @BeforeEach
  void addUser() {
    node.addUser("acme/joe", AdminLevel.USER);
  }

  private Http.Response enrol() {
    ObjectNode body =
        Json.object().put("secret", app.secret()).put("code", app.codeAt(clock.instant()));
    return node.http.put(FACTOR).admin("acme:joe", "pw").body(body.toString()).send();
  }

  private Http.Response logIn(TestNode at) {
    clock.advance(Duration.ofSeconds(30));
    return at.http
        .login("acme:joe", "pw")
        .header("X-Auth-Code", app.codeAt(clock.instant()))
        .send();
  }

  @Test
  void theStoreHoldsNeitherTheSecretNorARecoveryCode() throws IOException {
    String recoveryCode = enrol().expect(201).json().at("/recovery_codes/0").asText();
    node.admin("PUT", "acme/.second-factor").body(EVERYONE).send().expect(204);

    assertThat(everythingStored())
        .contains("recovery_codes")
        .doesNotContain(app.secret(), recoveryCode, recoveryCode.replace("-", ""));
    assertThat(check(false)).isEmpty();
    assertThat(node.list("acme", "users")).containsExactly("joe");
  }

  @Test
  void aFactorAndARequirementSurviveExportAndImport(@TempDir Path temporary) throws IOException {
    node.addUser("acme/ann", AdminLevel.USER);
    enrol().expect(201);
    node.admin("PUT", "acme/.second-factor").body(EVERYONE).send().expect(204);
    Path file = temporary.resolve("export");
    Report quiet = reportTo(new ArrayList<>());
    try (OutputStream out = Files.newOutputStream(file)) {
      new Export(node.part(Documents.class), node.part(StoreFormat.class), quiet).writeTo(out);
    }

    try (TestNode moved = new TestNode(Stores.open("memory:", Map.of()), clock)) {
      moved.part(Import.class).readFrom(file, true, quiet);

      moved.http.login("acme:ann", "pw").send().expect(401);
      moved.http.login("acme:joe", "pw").send().expect(401);
      logIn(moved).expect(200);
    }
  }

  @Test
  void aDamagedFactorLetsNobodyInUntilItIsReset() throws IOException {
    enrol().expect(201);
    overwrite(".second_factors", "acme/joe", "{");

    logIn(node).expect(500);
    assertThat(check(true)).singleElement().asString().contains("reset-second-factor");
    node.http.login("acme:joe", "pw").send().expect(401);

    node.admin("DELETE", "acme/joe/.second-factor").send().expect(204);
    node.http.login("acme:joe", "pw").send().expect(200);
  }

  @Test
  void checkRemovesFactorsThatNoUserNames() throws IOException {
    enrol().expect(201);
    node.addUser("acme/ann", AdminLevel.USER);
    overwrite(".second_factors", "acme/ann", "{}");
    overwrite(".second_factors", "acme/gone", "{}");

    assertThat(check(false)).hasSize(2);
    check(true);

    assertThat(node.stored(".second_factors")).containsExactly("acme/joe");
  }

  @Test
  void aStoreThatOlderNodesShareTakesNeither() throws IOException {
    overwrite(".format", "version", "{\"version\": 1}");
    restart(settings -> settings);

    assertThat(enrol().expect(409).text()).contains("gatehouse upgrade");
    node.admin("PUT", "acme/.second-factor").body(EVERYONE).send().expect(409);

    node.http.login("acme:joe", "pw").send().expect(200);
  }
}
