package dev.gatehouse.server.internal.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.SshSigner;
import dev.gatehouse.testkit.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private InProcessServer server;

  @BeforeEach
  void startServer(@TempDir Path folder) {
    server = new InProcessServer(folder);
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  private Shell.Result gatehouse(String command, String... arguments) {
    List<String> line = new ArrayList<>(List.of(command, "-A", server.url() + "/auth"));
    line.addAll(List.of(arguments));
    return InProcessCli.run(
        Map.of("GATEHOUSE_SUPER_ADMIN_KEY", server.superAdminKey()), line.toArray(String[]::new));
  }

  private List<String> names(String... arguments) {
    String[] line = Stream.concat(Stream.of("-p"), Stream.of(arguments)).toArray(String[]::new);
    return gatehouse("list", line).succeeded().lines().toList();
  }

  @Test
  void anEmptyPasswordIsNamedAndCreatesNothing() {
    assertThat(gatehouse("add-user", "test", "tester", "").failedWith(1))
        .contains("password is empty");
    assertThat(names()).isEmpty();
  }

  @Test
  void sshKeysAreAddedListedAndDeleted(@TempDir Path folder) throws IOException {
    server.addUser("test", "tester");
    JsonNode key = Vectors.read("ssh-keygen").at("/accepted/0");
    String fingerprint = key.path("md5").asText();
    Path file = Files.writeString(folder.resolve("id"), SshSigner.ed25519().privatePem());
    server.watched.drain();
    assertThat(gatehouse("add-ssh-key", "test", "tester", file.toString()).failedWith(1))
        .contains("private key");
    assertThat(gatehouse("add-ssh-key", "test", "tester", file + ".pub").failedWith(1))
        .contains("no file");
    assertThat(server.watched.drain()).isEmpty();

    Files.writeString(file, key.path("line").asText());
    assertThat(gatehouse("add-ssh-key", "test", "tester", file.toString()).succeeded().strip())
        .isEqualTo("/test/tester/keys/" + fingerprint);
    assertThat(gatehouse("list-ssh-keys", "test", "tester").succeeded())
        .matches(fingerprint + "\tssh-ed25519\t\\S+Z\tjoe@laptop\\R");
    assertThat(gatehouse("delete-ssh-key", "test", "tester").failedWith(2)).contains("FINGERPRINT");
    gatehouse("delete-ssh-key", "test", "tester", fingerprint).succeeded();
    assertThat(gatehouse("list-ssh-keys", "test", "tester").succeeded()).isEmpty();
  }

  @Test
  void accessKeysAreMadeListedAndDeleted() {
    server.addUser("test", "tester", "Admin");
    List<String> lines =
        gatehouse("add-access-key", "--expires-in", "60", "test", "tester")
            .succeeded()
            .lines()
            .toList();
    S3Key key =
        new S3Key(
            server.http(),
            server.clock,
            lines.get(0).replace("aws_access_key_id = ", ""),
            lines.get(1).replace("aws_secret_access_key = ", ""));
    key.send("GET", "/").expect(200);
    assertThat(gatehouse("list-access-keys", "test", "tester").succeeded())
        .matches(key.id() + "\t\\S+Z\t\\S+Z\\R");
    assertThat(gatehouse("add-access-key", "--expires-in", "0", "test", "tester").failedWith(1))
        .contains("whole number of seconds");

    assertThat(gatehouse("delete-access-key", "test", "tester", key.id()).succeeded()).isEmpty();
    key.send("GET", "/").expect(403);
    assertThat(gatehouse("list-access-keys", "test", "tester").succeeded()).isEmpty();
  }

  @Test
  void accountsAndUsersComeAndGoInSilence() {
    assertThat(gatehouse("prep").succeeded()).isEmpty();
    assertThat(gatehouse("add-account", "-s", "one", "first").succeeded()).isEmpty();
    assertThat(gatehouse("add-user", "-a", "-s", "two", "test", "tester", "testing").succeeded())
        .isEmpty();
    assertThat(server.logIn("test:tester", "testing").accountId()).isEqualTo("AUTH_two");
    assertThat(names()).containsExactly("first", "test");
    assertThat(names("test")).containsExactly("tester");
    assertThat(names("test", "tester")).containsExactly("test:tester", "test", ".admin");
    assertThat(names("test", ".groups")).containsExactly(".admin", "test", "test:tester");
    assertThat(Vectors.parse(gatehouse("list", "first").succeeded()).path("account_id").asText())
        .isEqualTo("AUTH_one");

    assertThat(gatehouse("delete-account", "test").failedWith(1))
        .startsWith("Account deletion failed: 409 Conflict. ");
    assertThat(gatehouse("delete-user", "test", "tester").succeeded()).isEmpty();
    assertThat(gatehouse("delete-account", "test").succeeded()).isEmpty();
    assertThat(names()).containsExactly("first");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@pom.xml",
        "100%",
        "%41",
        "zoë 日本",
        "a+b",
        "a;b?c#d",
        "\"q\"",
        "${user.home}",
        "list",
        "-a",
        "a\\b"
      })
  void namesAndPasswordsArriveUnchanged(String text) {
    gatehouse("add-user", "-a", "--", text, text, text).succeeded();

    server.logIn(text + ":" + text, text);
    assertThat(names("-U", text + ":" + text, "-K", text, "--", text)).containsExactly(text);
  }

  @Test
  void aHashedPasswordAndAResellerAdminAreStoredAsGiven() {
    String hash = "sha1:salt$2f87941d8a8e905ecc8abc477e43044200a3d5b4";

    gatehouse("add-user", "--hashed", "--reseller-admin", "test", "root", hash).succeeded();

    server.logIn("test:root", "s3cret");
    assertThat(names("test", "root")).contains(".reseller_admin");
  }

  @Test
  void aUserChangesItsOwnPassword() {
    server.addUser("test", "joe");

    gatehouse("add-user", "-U", "test:joe", "-K", "testing", "test", "joe", "new").succeeded();

    server.tryLogIn("test:joe", "testing").expect(401);
    server.logIn("test:joe", "new");
  }

  @Test
  void aServiceUrlIsSet() {
    server.addUser("test", "joe");

    gatehouse("set-account-service", "test", "storage", "local", "http://localhost/v1/é")
        .succeeded();

    assertThat(server.tryLogIn("test:joe", "testing").json().at("/storage/local").asText())
        .isEqualTo("http://localhost/v1/é");
    assertThat(names("test")).containsExactly("joe");
  }

  @Test
  void logOutEndsOneTokenOrAllOfAUser() {
    Session first = server.addUser("test", "tester", "Admin");
    InProcessCli.run(
            Map.of(), "log-out", "-A", server.url() + "/auth/v1.0", "--token", first.token())
        .succeeded();
    first.head("").expect(401);

    Session second = server.logIn("test:tester", "testing");
    gatehouse("log-out", "test").failedWith(2);
    second.head("").expect(204);
    gatehouse("log-out", "test", "tester").succeeded();
    second.head("").expect(401);
  }

  @Test
  void cleanUpRemovesExpiredTokensAndPurgesLiveOnes() {
    server.addUser("old", "user");
    server.clock.advance(Duration.ofDays(2));
    Session a = server.addUser("a", "user", "Admin");
    Session b = server.addUser("b", "user", "Admin");

    assertThat(gatehouse("cleanup-tokens", "-v", "-s", "0").succeeded())
        .endsWith("Examined 3 tokens and removed 1.\n");
    gatehouse("cleanup-tokens", "--purge", "").failedWith(2);
    a.head("").expect(204);

    assertThat(gatehouse("cleanup-tokens", "-s", "0", "--purge", "a").succeeded()).isEmpty();
    a.head("").expect(401);
    b.head("").expect(204);

    gatehouse("cleanup-tokens", "-s", "0", "-t", "86400", "--purge-all").succeeded();
    b.head("").expect(401);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "..", "/", ".services"})
  void aNameCannotAddressSomethingElse(String user) {
    gatehouse("add-account", "test").succeeded();

    assertThat(gatehouse("delete-user", "test", user).failedWith(1)).startsWith("The user must");

    assertThat(names()).containsExactly("test");
  }

  @Test
  void aFailureIsOneLineThatSaysWhatToDo() {
    assertThat(gatehouse("add-user", "-K", "wrong", "a", "b", "hunter2").failedWith(1))
        .startsWith("User creation failed: 403 Forbidden.")
        .contains("-K")
        .doesNotContain("wrong", "hunter2");
    assertThat(gatehouse("add-account", "a,b").failedWith(1)).contains("400", "comma");
    assertThat(gatehouse("list", "-A", server.url()).failedWith(1)).contains("403", "-A");
    assertThat(gatehouse("list", "-A", "localhost:1").failedWith(1)).contains("must look like");
    assertThat(gatehouse("list", "-K", "key\r").failedWith(1)).contains("control character");
    assertThat(gatehouse("list", "-K", "").failedWith(1)).contains("GATEHOUSE_SUPER_ADMIN_KEY");
    assertThat(names()).isEmpty();

    String url = server.url() + "/auth/";
    server.close();
    assertThat(InProcessCli.run(Map.of(), "list", "-K", "key", "-A", url).failedWith(1))
        .contains("nothing answers at " + url, "gatehouse serve");
  }

  @Test
  void aMistakeInTheArgumentsQuotesNoPassword() {
    assertThat(gatehouse("add-user", "a", "b", "two", "hunter2").failedWith(2))
        .isEqualTo("Too many arguments. See 'gatehouse add-user --help'.");
    assertThat(gatehouse("add-user", "a", "b", "-zhunter2").failedWith(2))
        .doesNotContain("hunter2");
    assertThat(gatehouse("add-user", "a", "b", "-ahunter2").failedWith(2)).doesNotContain("unter2");
    assertThat(gatehouse("add-user", "a", "b", "-hello").failedWith(2)).contains("put --");
    assertThat(gatehouse("add-user", "--help").succeeded()).contains("--reseller-admin");
    assertThat(gatehouse("add-user", "a", "b").failedWith(2)).contains("PASSWORD");
    assertThat(gatehouse("add-user", "a", "b", "\ufffd").failedWith(2)).contains("LC_ALL");
    assertThat(InProcessCli.run(Map.of(), "add-usr").failedWith(2))
        .contains("the nearest is add-user");
    assertThat(InProcessCli.run(Map.of(), "delte-user").failedWith(2))
        .contains("the nearest is delete-user");
    for (String word : new String[] {"disable-user", "select-user", "get-role", "report", ""}) {
      assertThat(InProcessCli.run(Map.of(), word).failedWith(2))
          .contains("Unknown command")
          .doesNotContain("nearest");
    }
    assertThat(names()).isEmpty();
  }
}
