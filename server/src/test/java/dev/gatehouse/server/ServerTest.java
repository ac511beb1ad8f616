package dev.gatehouse.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.Conformance;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerTest {
  @TempDir Path folder;

  @Test
  void allConformanceCasesPass() {
    try (InProcessServer server = new InProcessServer(folder, Map.of("auth_type", "argon2id"))) {
      Conformance.Result result = Conformance.run(server.url(), server.superAdminKey());

      assertThat(result.failures()).isEmpty();
      assertThat(result.passed()).isEqualTo(253);
    }
  }

  @Test
  void theHealthCheckFollowsTheStore() {
    try (InProcessServer server = new InProcessServer(folder)) {
      server.http().get("/healthcheck").send().expect(200);
      server.watched.stop();
      server.clock.advance(Duration.ofSeconds(6));
      server.http().get("/healthcheck").send().expect(503);
      server.http().get("/info").send().expect(200);
    }
  }

  @Test
  void usersTokensAndObjectsSurviveARestart() {
    Session before;
    try (InProcessServer server = new InProcessServer(folder)) {
      before = server.addUser("test", "tester", "Admin");
      before.put("/c").header("X-Container-Read", ".r:*").send().expect(201);
      before.upload("/c/o", "hello");
    }

    try (InProcessServer server = new InProcessServer(folder)) {
      Session after = new Session(server.http(), before.token(), before.storagePath());
      assertThat(after.read("/c")).isEqualTo("o\n");
      assertThat(after.anonymous().read("/c/o")).isEqualTo("hello");
      assertThat(server.logIn("test:tester", "testing").token()).isEqualTo(before.token());
    }
  }

  @Test
  void noKeyOrTokenReachesTheStoreOrTheLog() throws IOException {
    String secretKey = "the-secret-key-that-wraps-the-key-ring";
    List<String> secrets = new ArrayList<>(List.of("testing", "a-wrong-key", secretKey));
    StringBuilder everything = new StringBuilder();
    try (CapturedLog log = new CapturedLog();
        InProcessServer server =
            new InProcessServer(folder, Map.of("auth_type", "argon2id", "secret_key", secretKey))) {
      Session user = server.addUser("test", "tester", "Admin");
      Session root = server.logIn(".super_admin:.super_admin", server.superAdminKey());
      Stream.of(user, root).forEach(s -> secrets.add(s.token().replaceFirst("AUTH_i?tk", "")));
      secrets.add(server.superAdminKey());
      user.put("/c").send().expect(201);
      user.upload("/c/o", "a-planted-body");
      server.tryLogIn("test:tester", "a-wrong-key").expect(401);
      server.watched.stop();
      user.get("/c/o").send().expect(503);
      server.http().delete("/auth/v2/.token/" + user.token()).send().expect(503);
      server.admin("PUT", "test/other").header("X-Auth-User-Key", "testing").send().expect(503);
      everything.append(log.text());
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        everything.append(file).append(Files.readString(file, ISO_8859_1));
      }
    }

    assertThat(everything)
        .contains("a-planted-body", "The test stopped the store")
        .doesNotContain(secrets);
  }

  @Test
  void healthAndInfoArePublicWhateverTheRoutes() {
    try (InProcessServer server = new InProcessServer(folder, Map.of("routes", "* /** staff"))) {
      assertThat(server.http().get("/healthcheck").send().expect(200).text()).isEqualTo("OK");
      server.http().request("HEAD", "/healthcheck").send().expect(200);
      server.http().get("/info").send().expect(200);
      server.http().get("/other").send().expect(401);
    }
  }

  @Test
  void errorsArePlainTextAndNameNoSoftware() {
    try (InProcessServer server = new InProcessServer(folder)) {
      String token = server.addUser("test", "tester").token();

      for (Http.Response reply :
          List.of(
              server.http().get("/other").token(token).send().expect(404),
              server.http().put("/v1/a/%00").header("Accept", "text/html").send().expect(400))) {
        assertThat(reply.header("Content-Type")).startsWith("text/plain");
        assertThat(reply.header("Server")).isEmpty();
        assertThat(reply.text()).hasLineCount(1);
      }
    }
  }
}
