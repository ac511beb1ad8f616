package dev.gatehouse.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Eventually;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.SwiftCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Real clients log in by Keystone, and a real Swift validates by it on the manual's settings. */
@TestInstance(PER_CLASS)
class KeystoneIT {
  private InProcessServer server;
  private Shell shell;

  @BeforeAll
  void startServer(@TempDir Path folder) throws IOException {
    server = new InProcessServer(folder.resolve("store"));
    shell =
        new Shell(folder)
            .with("OS_AUTH_URL", server.url() + "/auth/v3")
            .with("OS_IDENTITY_API_VERSION", "3");
    Files.writeString(folder.resolve("note"), "hello");
  }

  @AfterAll
  void stopServer() {
    server.close();
  }

  private Shell as(String account, String user) {
    return shell
        .with("OS_PROJECT_NAME", account)
        .with("OS_USERNAME", user)
        .with("OS_PASSWORD", "testing");
  }

  /** Runs the commands in one process, since {@code openstack} takes seconds to start. */
  private static String openstack(Shell shell, String... commands) throws Exception {
    String script =
        """
        import shlex, sys
        from openstackclient import shell
        sys.exit(any(shell.main(shlex.split(command)) for command in sys.argv[1:]))
        """;
    return shell
        .run(
            Stream.concat(Stream.of("/usr/bin/python3", "-c", script), Stream.of(commands))
                .toArray(String[]::new))
        .succeeded();
  }

  @Test
  void fourClientsLogInWithAPasswordAndWithAnApplicationCredential() throws Exception {
    Session owner = server.addUser("test", "tester", "Admin");
    server.admin("PUT", "test/.roles/idle").body("{\"members\": [\"tester\"]}").send().expect(201);
    Shell byPassword = as("test", "tester");
    List<String> made =
        openstack(
                // This client finds the version by itself.
                byPassword.with("OS_AUTH_URL", server.url() + "/auth/"),
                "application credential create backup --expiration 2099-01-01T00:00:00 -f value -c id -c secret",
                "ec2 credentials create -f value -c access",
                "ec2 credentials list -f value -c Access",
                "application credential create job --role idle -f value -c roles",
                "container create books -f value -c container")
            .lines()
            .toList();
    assertThat(made.subList(3, made.size())).containsExactly(made.get(2), "idle", "books");
    Shell byCredential =
        shell
            .with("OS_AUTH_TYPE", "v3applicationcredential")
            .with("OS_APPLICATION_CREDENTIAL_ID", made.get(0))
            .with("OS_APPLICATION_CREDENTIAL_SECRET", made.get(1));
    String script =
        """
        swift upload --object-name swift-$1 books note
        rclone --config /dev/null --swift-env-auth copyto note :swift:books/rclone-$1
        RESTIC_PASSWORD=secret restic -r swift:backups:/ $2
        """;

    byPassword.script("set password init\n" + script).succeeded();
    byCredential.script("set credential 'backup note'\n" + script).succeeded();
    openstack(
        byCredential,
        "object create books note",
        "token revoke " + owner.token(),
        "application credential delete backup");

    owner.get("").send().expect(401);
    Session reader = server.logIn("test:tester", "testing");
    assertThat(reader.read("/books").lines())
        .containsOnly(
            "note", "swift-password", "swift-credential", "rclone-password", "rclone-credential");
    assertThat(reader.read("/backups?prefix=snapshots/")).hasLineCount(1);
    assertThat(server.tryLogIn("test:tester", made.get(1)).status()).isEqualTo(401);
  }

  @Test
  void openstackAtTheOldAddressPrintsTheRightOne() throws Exception {
    Shell misled = as("test", "tester").with("OS_AUTH_URL", server.url() + "/auth/v1.0");

    assertThat(misled.run("openstack", "token", "issue").err()).contains(server.url() + "/auth/v3");
  }

  @Test
  void aStockSwiftValidatesTokensAndSignatures() throws Exception {
    server.addUser("services", "swift", "Reseller-Admin");
    try (SwiftCluster swift =
        SwiftCluster.start(SwiftCluster.freePort(), manualsBlock(), Map.of())) {
      Http proxy = new Http(swift.url());
      Session owner = at(proxy, server.addUser("acme", "ann", "Admin"));
      Session member = at(proxy, server.addUser("acme", "bo"));
      Session stranger = at(proxy, server.addUser("admin", "admin", "Admin")).visiting(owner);
      String endpoint =
          "{\"storage\": {\"local\": \"%s%s\"}}".formatted(swift.url(), owner.storagePath());
      server.admin("POST", "acme/.services").body(endpoint).send().expect(200);
      for (String group : List.of("admin", "ResellerAdmin", "ops")) {
        assertThat(server.admin("PUT", "acme/.groups/" + group + "/bo").send().status())
            .isLessThan(300);
      }

      as("acme", "ann").run("swift", "upload", "books", "note").succeeded();
      assertThat(owner.read("/books/note")).isEqualTo("hello");
      owner.anonymous().get("/books/note").send().expect(401);
      member.get("/books/note").send().expect(403);
      stranger.get("/books/note").send().expect(403);
      owner.post("/books").header("X-Container-Read", "acme/ops,admin:admin").send().expect(204);
      assertThat(member.read("/books/note")).isEqualTo("hello");
      assertThat(stranger.read("/books/note")).isEqualTo("hello");

      server.admin("PUT", "acme/.roles/idle").body("{\"members\": [\"ann\"]}").send().expect(201);
      String limited =
          server
              .admin("POST", "acme/ann/.app-passwords")
              .body("{\"name\": \"job\", \"role\": \"idle\"}")
              .send()
              .expect(201)
              .json()
              .path("secret")
              .asText();
      at(proxy, server.logIn("acme:ann", limited)).get("/books/note").send().expect(401);

      S3Key key = S3Key.create(server.admin("POST", "acme/ann/.keys"), proxy, Clock.systemUTC());
      assertThat(key.send("GET", "/books/note").expect(200).text()).isEqualTo("hello");
      new S3Key(proxy, Clock.systemUTC(), key.id(), "wrong").send("GET", "/books/note").expect(403);

      server.admin("DELETE", "acme/ann").send().expect(204);
      key.send("GET", "/books/note").expect(403);
      Eventually.soon(() -> owner.get("/books/note").send().expect(401));
    }
  }

  private String manualsBlock() throws IOException {
    String page = Files.readString(Shell.ROOT.resolve("docs/keystone.md"));
    int start = page.indexOf("[pipeline:main]");
    return page.substring(start, page.indexOf("```", start))
        .replace("https://gatehouse.example.com", server.url())
        .replace("SERVICE_PASSWORD", "testing");
  }

  private static Session at(Http proxy, Session session) {
    return new Session(proxy, session.token(), session.storagePath());
  }
}
