package dev.gatehouse.server.sso;

import static dev.gatehouse.testkit.Eventually.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.WatchedServer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Single sign-on where it meets other nodes, a copy of the store and a required second factor. */
class SharedStoreTest extends SingleSignOnFixture {
  @Test
  void aSignInMayEndOnAnotherNodeWhichAlsoHearsOfTheDeletion() {
    try (InProcessServer other = new InProcessServer(folder)) {
      WayBack way = start("for=admin&account=" + account, ANN);
      String token = tokenAt(other, way);
      Http.Request use = other.http().get("/auth/v2/" + account + "/ann/.groups").token(token);
      use.send().expect(200);
      server.admin("DELETE", account + "/.providers/corp").send().expect(204);
      soon(() -> assertThat(use.send().status()).isEqualTo(401));
    }
  }

  @Test
  void anotherNodeHearsWhatEndsThePeoplesCredentials() {
    Map<String, Object> boss =
        Map.of("sub", "2", "preferred_username", "boss", "groups", "/admins");
    String bossToken = token(boss);
    String joeToken = token(Map.of("sub", "3", "preferred_username", "joe"));
    Http.Request newKey = http.post("/auth/v2/" + account + "/ann/.keys").token(token(ANN));
    S3Key annKey = S3Key.create(newKey, http, server.clock);

    // It starts late, so that no earlier event empties its caches.
    try (InProcessServer other = new InProcessServer(folder)) {
      List<Http.Request> uses =
          List.of(
              other.http().get("/auth/v2/.token/" + bossToken),
              other.http().get("/auth/v2/.token/" + joeToken));
      Http.Request byKey = annKey.at(other.http()).sts("Action=GetCallerIdentity").signed();
      uses.forEach(use -> use.send().expect(204));
      byKey.send().expect(200);

      signIn(Map.of("sub", "2", "preferred_username", "boss", "groups", "/staff"));
      server.admin("PUT", account + "/joe/.status").body("{\"enabled\": false}").send().expect(204);
      soon(() -> uses.forEach(use -> use.send().expect(404)));

      byKey.send().expect(200);
      server.admin("DELETE", account + "/.providers/corp").send().expect(204);
      soon(() -> byKey.send().expect(403));
    }
  }

  @Test
  void aCopyOfTheStoreIsSoundAndKnowsTheUser(@TempDir Path elsewhere) {
    signIn(ann("groups", "/staff"));
    Map<String, String> key = Map.of("GATEHOUSE_SECRET_KEY", WatchedServer.SECRET_KEY);
    String archive = elsewhere.resolve("archive").toString();
    Path copy = elsewhere.resolve("copy");
    InProcessCli.run(key, "export", "--store", "file:" + folder, archive).succeeded();
    InProcessCli.run(key, "import", "--store", "file:" + copy, archive).succeeded();
    InProcessCli.run(key, "check", "--store", "file:" + copy).succeeded();
    try (InProcessServer restored = new InProcessServer(copy)) {
      tokenAt(restored, start("for=admin&account=" + account, ann("preferred_username", "anna")));
      assertThat(restored.admin("GET", account).send().text())
          .contains("\"ann\"")
          .doesNotContain("anna");
    }
  }

  @Test
  void aRequiredSecondFactorIsLeftToTheProvider() {
    server.addUser(account, "local");
    server.admin("PUT", account + "/.second-factor").body("{\"required_of\": \"everyone\"}").send();
    server.tryLogIn(account + ":local", "testing").expect(401);
    check(signIn(ANN)).expect(200);
    http.post("/auth/v2/" + account + "/ann/.keys").token(token(ANN)).send().expect(201);
  }

  /** Behind a load balancer, every node has the same address. */
  private String tokenAt(InProcessServer node, WayBack way) {
    Http.Request post = new WayBack(node.http(), way.path(), way.cookie()).post();
    return post.header("Host", http.base().getAuthority())
        .send()
        .expect(200)
        .json()
        .path("token")
        .asText();
  }
}
