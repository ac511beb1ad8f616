package dev.gatehouse.server.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.ServerProcess;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Conformance;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Proxy;
import dev.gatehouse.testkit.S3Server;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.SwiftCluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar on the stores that are servers of their own. */
class RemoteStoresIT {
  private static final String MANIFEST = "[{\"path\": \"closed/p\"}]";

  @TempDir Path folder;

  @Test
  void allConformanceCasesPassOnS3() throws Exception {
    assertConforms(S3Proxy.shared().newStore());
  }

  @Test
  void allConformanceCasesPassOnARealS3Server() throws Exception {
    assertConforms(S3Server.shared().newStore());
  }

  @Test
  void allConformanceCasesPassOnSwift() throws Exception {
    try (SwiftCluster swift = SwiftCluster.start()) {
      assertConforms(swift.settings(), server -> assertSwiftJoinsOnlyForOwners(server, swift));
    }
  }

  /** Swift would read the segments of its own manifests with the server's credentials. */
  private static void assertSwiftJoinsOnlyForOwners(ServerProcess server, SwiftCluster swift) {
    Session owner = server.logIn("large:owner", "testing");
    Http cluster = new Http(swift.url());
    Session direct =
        new Session(cluster, cluster.token("admin:admin", "admin"), owner.storagePath());
    direct.put("/open/dlo").header("X-Object-Manifest", "closed/p").body("").send().expect(201);
    direct.put("/open/slo?multipart-manifest=put").body(MANIFEST).send().expect(201);

    for (String path : List.of("/open/dlo", "/open/slo")) {
      assertThat(owner.read(path)).isEqualTo("hello");
      owner.anonymous().get(path).send().expect(403);
      owner.anonymous().get(path + "?multipart-manifest=get").send().expect(403);
      owner.anonymous().get(path).header("Range", "bytes=0-1").send().expect(403);
    }
    String nested = MANIFEST.replace("closed/p", "open/slo");
    owner.put("/open/nested?multipart-manifest=put").body(nested).send().expect(400);
    owner.put("/open/around").header("X-Object-Manifest", "open/slo").body("").send().expect(201);
    owner.anonymous().get("/open/around").send().expect(409);
  }

  private static void assertJoinsLargeObjects(ServerProcess server) {
    Session owner = server.addUser("large", "owner", "Admin");
    owner.put("/open").header("X-Container-Read", ".r:*,.rlistings").send().expect(201);
    owner.put("/closed").send().expect(201);
    owner.upload("/closed/p", "hello");
    owner.put("/open/static?multipart-manifest=put").body(MANIFEST).send().expect(201);
    owner.post("/open/static").header("X-Object-Meta-A", "1").send().expect(202);
    owner.put("/open/dynamic").header("X-Object-Manifest", "closed/p").body("").send().expect(201);

    for (String path : List.of("/open/static", "/open/dynamic")) {
      assertThat(owner.get(path).header("Range", "bytes=1-").send().text()).isEqualTo("ello");
      owner.anonymous().get(path).send().expect(401);
    }
    assertThat(owner.get("/open?format=json").send().json().findValuesAsText("bytes"))
        .containsExactly("0", "5");
  }

  private void assertConforms(Map<String, String> store) throws Exception {
    assertConforms(store, server -> {});
  }

  private void assertConforms(Map<String, String> store, Consumer<ServerProcess> further)
      throws Exception {
    Shell shell = new Shell(folder).withSettings(store).with("GATEHOUSE_AUTH_TYPE", "sha512");
    try (ServerProcess server = new ServerProcess(shell)) {
      Conformance.Result result = Conformance.run(server.url(), server.superAdminKey());

      assertThat(result.failures()).as(server.output()).isEmpty();
      assertThat(result.passed()).isEqualTo(253);
      assertJoinsLargeObjects(server);
      further.accept(server);
    }
    assertThat(folder.resolve("gatehouse-data/store")).doesNotExist();
  }
}
