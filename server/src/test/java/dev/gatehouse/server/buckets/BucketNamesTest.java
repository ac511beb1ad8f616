package dev.gatehouse.server.buckets;

import static dev.gatehouse.testkit.Eventually.soon;
import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.WatchedStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BucketNamesTest extends BucketFixture {
  @Test
  void aNameIsTakenThroughBothFacesUntilItsBucketIsDeleted() {
    Session stranger = server.addUser(other, "boss", "Admin");
    S3Key theirs = keyOf(other, "boss");
    assertThat(error(theirs.send("PUT", bucket))).isEqualTo("409 BucketAlreadyExists");
    stranger.put(bucket).send().expect(409);
    theirs.send("HEAD", bucket).expect(403);
    assertThat(elements(theirs.send("GET", "/"), "Name")).isEmpty();
    key.send("PUT", bucket).expect(200);

    owner.delete(bucket + "/public/o");
    owner.delete(bucket + "/secret");
    owner.delete(bucket).expect(204);
    theirs.send("HEAD", bucket).expect(404);
    stranger.put(bucket).send().expect(201);
    theirs.send("HEAD", bucket).expect(200);
    key.send("HEAD", bucket).expect(403);
  }

  @Test
  void ofTwoNodesThatRaceForANameOneWins() {
    Session stranger = server.addUser(other, "boss", "Admin");
    try (InProcessServer second = new InProcessServer(folder.resolve("store"), GLOBAL)) {
      Session elsewhere = new Session(second.http(), stranger.token(), stranger.storagePath());
      for (int round = 0; round < 5; round++) {
        String name = bucket + round;
        CompletableFuture<Integer> theirs =
            CompletableFuture.supplyAsync(() -> elsewhere.put(name).send().status());
        assertThat(List.of(owner.put(name).send().status(), theirs.join()))
            .containsExactlyInAnyOrder(201, 409);
      }
    }
  }

  @Test
  void aClaimWhoseBucketWasNeverMadeTakesNothing() {
    String name = bucket + "-lost";
    server.watched.before(
        call -> {
          if (call.method().equals("putContainer") && call.target().endsWith(name)) {
            throw WatchedStore.outage();
          }
        });
    owner.put(name).send().expect(503);
    server.watched.heal();
    assertThat(gatehouse(folder, "check").out()).contains("-lost is claimed for a bucket that");
    assertThat(error(unsigned("GET", name))).isEqualTo("404 NoSuchBucket");
    S3Key theirs = newUser(other, "boss", "Admin");
    theirs.send("PUT", name).expect(200);
    theirs.send("GET", name).expect(200);
  }

  @Test
  void containerAclsOpenABucketAndACopyCrossesAccounts() {
    S3Key theirs = newUser(other, "boss", "Admin");
    String own = "/" + other;
    theirs.send("PUT", own).expect(200);
    S3Key.Draft copy =
        theirs.request("PUT", own + "/o").header("x-amz-copy-source", bucket + "/secret");
    assertThat(error(copy.send())).isEqualTo("403 AccessDenied");
    theirs.send("HEAD", own + "/o").expect(404);

    owner.post(bucket).header("X-Container-Read", other).send().expect(204);
    copy.send().expect(200);
    assertThat(theirs.send("GET", own + "/o").text()).isEqualTo("hidden");
    assertThat(error(theirs.send("PUT", bucket + "/new"))).isEqualTo("403 AccessDenied");

    owner.post(bucket).header("X-Container-Read", ".r:*,.rlistings").send().expect(204);
    assertThat(elements(unsigned("GET", bucket), "Key")).containsExactly("public/o", "secret");
  }

  @Test
  void anUnsignedRequestGetsS3sErrorsAndItsBodyIsChecked() {
    assertThat(error(unsigned("GET", "/"))).isEqualTo("403 AccessDenied");
    assertThat(error(unsigned("PUT", bucket + "-new"))).isEqualTo("403 AccessDenied");
    assertThat(error(unsigned("GET", "/" + "x".repeat(300)))).isEqualTo("404 NoSuchBucket");
    putPolicy(statement("Allow", ANYONE, "*Object", "/public/*")).expect(204);
    String object = bucket + "/public/new";
    assertThat(error(unsigned("GET", object))).isEqualTo("404 NoSuchKey");
    assertThat(error(unsigned("GET", object + "?response-content-type=text/html")))
        .isEqualTo("400 InvalidRequest");
    assertThat(
            error(
                server
                    .http()
                    .put(object)
                    .header("x-amz-checksum-crc32", "AAAAAA==")
                    .body("x")
                    .send()))
        .isEqualTo("400 BadDigest");
    assertThat(
            error(server.http().put(object).header("x-amz-copy-source", bucket + "/secret").send()))
        .isEqualTo("403 AccessDenied");
    owner.head(object).expect(404);
    server
        .http()
        .put(object)
        .header("x-amz-content-sha256", S3Key.UNSIGNED_TRAILER)
        .header("x-amz-decoded-content-length", "5")
        .header("x-amz-trailer", "x-amz-checksum-crc32")
        .body("5\r\nhello\r\n0\r\nx-amz-checksum-crc32:NhCmhg==\r\n\r\n")
        .send()
        .expect(200);
    assertThat(owner.read(object)).isEqualTo("hello");
  }

  @Test
  void madeUpNamesCostOneReadEachUntilTheAddressIsLimited(@TempDir Path data) {
    try (InProcessServer own = new InProcessServer(data, GLOBAL)) {
      own.addUser("a", "owner", "Admin").put("/known").header("X-Container-Read", ".r:*").send();
      assertThat(error(own.http().get("/known/o").send())).isEqualTo("404 NoSuchKey");
      own.watched.drain();
      int sent = 0;
      while (sent < 2000 && own.http().get("/b" + sent).send().status() == 404) {
        sent++;
      }
      assertThat(error(own.http().get("/b").send())).isEqualTo("429 SlowDown");
      assertThat(own.watched.drain()).hasSize(sent).hasSizeLessThan(1100);
      assertThat(error(own.http().get("/known/o").send())).isEqualTo("404 NoSuchKey");
    }
  }

  @Test
  void existingBucketsClaimTheirNamesAndANamesakeKeepsItsOwn(@TempDir Path data) {
    Path store = data.resolve("store");
    new InProcessServer(store, GLOBAL).close();
    try (InProcessServer before = new InProcessServer(store)) {
      for (String name : List.of("a", "b")) {
        Session admin = before.addUser(name, "owner", "Admin");
        admin.put("/shared").header("X-Container-Read", ".r:*").send().expect(201);
        admin.upload("/shared/o", name);
      }
      before.watched.drain();
      assertThat(error(before.http().get("/shared/o").send())).isEqualTo("403 AccessDenied");
      assertThat(before.watched.drain()).isEmpty();
    }
    try (InProcessServer after = new InProcessServer(store, GLOBAL)) {
      after.addUser("c", "owner", "Admin").put("/shared").send().expect(409);
      assertThat(after.http().get("/shared/o").send().text()).isEqualTo("a");
      S3Key b = S3Key.create(after.admin("POST", "b/owner/.keys"), after.http(), after.clock);
      assertThat(b.send("GET", "/shared/o").text()).isEqualTo("b");
      assertThat(gatehouse(data, "check").succeeded()).contains("AUTH_b/shared, since AUTH_a");

      after.files.putContainer(new ContainerPath("AUTH_b", "direct"), Map.of());
      assertThat(gatehouse(data, "check").out()).contains("AUTH_b/direct has not claimed");
      gatehouse(data, "check", "--repair").succeeded();
      after.logIn("a:owner", "testing").put("/direct").send().expect(409);
    }
  }

  @Test
  void anExportKeepsPoliciesAndClaims(@TempDir Path data) {
    putPolicy(publicPrefix()).expect(204);
    String backup = data.resolve("backup").toString();
    gatehouse(folder, "export", backup).succeeded();
    server.files.delete(new ContainerPath("AUTH_.auth", ".bucket_names").object("claims" + bucket));
    key.send("DELETE", bucket + "?policy").expect(204);
    unsigned("GET", bucket + "/public/o").expect(404);

    gatehouse(folder, "import", backup).succeeded();
    soon(() -> unsigned("GET", bucket + "/public/o").expect(200));
  }

  @Test
  void aStoreThatAnOlderReleaseMayShareGetsNeither(@TempDir Path data) throws IOException {
    try (InProcessServer old = new InProcessServer(data)) {
      plant(old, ".format", "version", "{\"version\": 1}");
      old.addUser("a", "owner", "Admin").put(bucket).send().expect(201);
      S3Key admin = S3Key.create(old.admin("POST", "a/owner/.keys"), old.http(), old.clock);
      assertThat(
              admin
                  .request("PUT", bucket + "?policy")
                  .body(document(publicPrefix()))
                  .send()
                  .expect(409)
                  .text())
          .contains("gatehouse upgrade");
    }
    assertThatThrownBy(() -> new InProcessServer(data, GLOBAL))
        .hasMessageContaining("gatehouse upgrade");
  }

  @Test
  void aChangeOfPolicyIsAuditedEvenIfWritesAreNot(@TempDir Path data) throws IOException {
    Path log = data.resolve("audit.log");
    try (InProcessServer audited =
        new InProcessServer(data.resolve("store"), Map.of("audit_log", log.toString()))) {
      audited.addUser("a", "owner", "Admin").put(bucket).send().expect(201);
      S3Key.create(audited.admin("POST", "a/owner/.keys"), audited.http(), audited.clock)
          .request("PUT", bucket + "?policy")
          .body(document(publicPrefix()))
          .send()
          .expect(204);
    }
    assertThat(Files.readAllLines(log))
        .filteredOn(line -> line.contains("s3:PutBucketPolicy AUTH_a" + bucket))
        .singleElement()
        .asString()
        .contains("a:owner");
  }

  @Test
  void aPathThatRoutesNamesIsNoBucket(@TempDir Path data) {
    Map<String, String> settings =
        Map.of("bucket_names", "global", "routes", "* /app/** authenticated");
    try (InProcessServer routed = new InProcessServer(data, settings)) {
      assertThat(routed.http().get("/app/x").send().expect(401).text()).doesNotContain("<Error>");
      assertThat(error(routed.http().get("/b/x").send())).isEqualTo("404 NoSuchBucket");
    }
  }
}
