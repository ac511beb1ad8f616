package dev.gatehouse.server.internal.cli.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.Vectors;
import dev.gatehouse.testkit.WatchedStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  @TempDir Path folder;
  private InProcessServer server;
  private Session joe;

  @BeforeEach
  void startServer() {
    server = new InProcessServer(folder.resolve("store"));
    joe = server.addUser("acme", "joe", "Admin");
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  private Shell.Result check(String... options) {
    return InProcessCli.run(
        Map.of(),
        Stream.concat(Stream.of("check", "--data", folder.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  private static ContainerPath container(String name) {
    return new ContainerPath("AUTH_.auth", name);
  }

  private void write(String container, String object, String body) throws IOException {
    server.files.putContainer(container(container), Map.of());
    server.files.put(
        container(container).object(object),
        new Upload(new ByteArrayInputStream(body.getBytes(UTF_8)), "text/plain", Map.of()));
  }

  private void assertFoundThenRepaired(String... faults) {
    for (int i = 0; i < 2; i++) {
      Shell.Result found = check();
      assertThat(found.status()).isOne();
      assertThat(found.out()).contains(faults);
    }
    assertThat(check("--repair").succeeded()).contains(faults);
    assertThat(check().succeeded()).hasLineCount(1);
  }

  @Test
  void aStoreInMemoryIsOutOfReach() {
    Shell.Result refused = check("--store", "memory:");

    assertThat(refused.status()).isOne();
    assertThat(refused.err()).contains("new and empty in each process");
  }

  @Test
  void rolesLoseDeletedMembersAndAccountsButAMissingPolicyIsOnlyReported() throws IOException {
    server.addUser("acme", "bo");
    server.admin("PUT", "acme/.policies/p").body("{\"rules\": []}").send().expect(201);
    server
        .admin("PUT", "acme/.roles/r")
        .body("{\"policies\": [\"p\"], \"members\": [\"bo\", \"joe\"]}")
        .send()
        .expect(201);
    server.files.delete(container("acme").object("bo"));
    write(".policies", "gone/p", "{}");
    assertFoundThenRepaired("lists a user that was deleted", "belongs to no account");
    assertThat(server.admin("GET", "acme/.roles/r").send().json().path("members"))
        .singleElement()
        .hasToString("\"joe\"");

    write(".policies", "acme/p", "{");
    assertThat(check("--repair").out()).contains("allows nothing until its policy p is put again");
    assertThat(server.files.head(container(".policies").object("acme/p"))).isPresent();
  }

  @Test
  void ordinaryUseLeavesNothingToReport() {
    server.addUser("beta", "ann");
    server.admin("PUT", "beta/ann").header("X-Auth-User-Key", "new").send().expect(201);
    server.logIn("beta:ann", "new");
    server.logIn(".super_admin:.super_admin", server.superAdminKey());
    server.admin("DELETE", "beta/ann").send().expect(204);
    server.admin("DELETE", "beta").send().expect(204);
    assertThat(check().succeeded()).hasLineCount(1);
  }

  @Test
  void whatSwauthWroteIsSoundAndIsNotWrittenTo() throws IOException {
    try (ObjectStore swauths = Stores.open("file:" + folder.resolve("swauth"), Map.of())) {
      Vectors.loadSwauthStore(swauths);
      List<String> before = swauths.listContainers("AUTH_.auth", Page.first(100));
      assertThat(check("--store", "file:" + folder.resolve("swauth")).succeeded()).hasLineCount(1);
      assertThat(swauths.listContainers("AUTH_.auth", Page.first(100))).isEqualTo(before);
    }
  }

  @Test
  void anOldNameThatCouldPassForAnIdIsReported() {
    server.files.putContainer(container("AUTH_acme"), Map.of("account-id", "AUTH_other"));
    assertThat(check().out()).contains("AUTH_acme can pass for another group");
  }

  @Test
  void halfMadeAccountsAreRemoved() throws IOException {
    server.watched.before(
        call -> {
          if (call.target().endsWith("ours/.services")) {
            throw WatchedStore.outage();
          }
        });
    server.admin("PUT", "ours").send().expect(503);
    write(
        "swauths",
        ".services",
        "{\"storage\": {\"default\": \"a\", \"a\": \"http://a/v1/AUTH_half\"}}");
    write(".account_id", "AUTH_half", "swauths");
    assertFoundThenRepaired(
        "ours has an unfinished creation",
        "swauths is half made",
        "AUTH_half belongs to no account");
    assertThat(server.admin("GET", "").send().json().findValuesAsText("name"))
        .containsExactly("acme");
    server.admin("PUT", "again").header("X-Account-Suffix", "half").send().expect(201);
  }

  @Test
  void anAccountGetsItsLostPartsBack() {
    server.files.putContainer(container("acme"), Map.of("account-id", ""));
    assertFoundThenRepaired("acme has lost its id AUTH_acme");
    server.files.delete(container("acme").object(".services"));
    server.files.delete(container(".account_id").object("AUTH_acme"));
    assertFoundThenRepaired("acme has no services", "AUTH_acme does not lead back");
    assertThat(server.admin("GET", "acme").send().json().at("/services/storage/local").asText())
        .endsWith("/v1/AUTH_acme");
    joe.head("").expect(204);
  }

  @Test
  void orphanedAndDamagedTokensAndLeasesAreDeleted() throws IOException {
    server.addUser("acme", "gone");
    server.files.delete(container("acme").object("gone"));
    write(".token_0", "broken0", "{");
    write(".leases", "acme", "");
    assertFoundThenRepaired(
        "belongs to acme:gone",
        "pointer acme/gone",
        ".token_0/broken0 is damaged",
        ".leases/acme is damaged");
    assertThat(server.logIn("acme:joe", "testing").token()).isEqualTo(joe.token());
  }

  @Test
  void whatCannotBeRepairedWithoutGuessingIsReportedAndKept() throws IOException {
    write("acme", "joe", "{\"auth\": \"plaintext:hunter2\"}");
    write("twin", ".services", "{\"storage\": {\"default\": \"a\", \"a\": \"http://a\"}}");
    server.files.putContainer(container("twin"), Map.of("account-id", "AUTH_acme"));
    Shell.Result result = check("--repair");
    assertThat(result.status()).isOne();
    assertThat(result.out())
        .contains("acme/joe is damaged", "twin and acme both own AUTH_acme", "2 errors left")
        .doesNotContain("hunter2", "Repaired");
    assertThat(server.files.head(container("acme").object("joe"))).isPresent();
  }
}
