package dev.gatehouse.storage.internal.core;

import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.storage.internal.s3.S3Face;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.HeldRequest;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.WatchedStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing of a deleted bucket or account reaches the next one that has its name. */
class ReusedNamesTest extends StorageApiFixture {
  private static final ContainerPath RECORDS = new ContainerPath("AUTH_:multipart", "uploads");
  private static final ContainerPath PARTS = new ContainerPath("AUTH_:multipart", "parts");
  private static final String COMPLETION =
      "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>%s</ETag></Part></CompleteMultipartUpload>"
          .formatted(HELLO_MD5);

  private S3Key key;

  @BeforeEach
  void makeKey() {
    key = S3Key.create(server.admin("POST", account + "/owner/.keys"), server.http(), server.clock);
  }

  @ParameterizedTest
  @ValueSource(strings = {"swift", "s3"})
  void anUploadIsRemovedWithItsBucket(String face) {
    String id = uploadPart();
    (face.equals("s3") ? key.send("DELETE", "/c") : owner.delete("/c")).expect(204);
    assertThat(stored(id)).isEmpty();
    replaceTenant();
    assertUnreachable(id);
  }

  @Test
  void anUploadThatCouldNotBeRemovedIsUnreachableUntilItIsSwept() {
    String id = uploadPart();
    server.watched.before(
        call -> {
          if (call.target().contains(":multipart")) {
            throw WatchedStore.outage();
          }
        });
    owner.delete("/c").expect(204);
    server.watched.heal();
    replaceTenant();
    assertThat(stored(id)).hasSize(2);
    assertUnreachable(id);

    String living = uploadPart();
    new S3Face(server.files, "AUTH_", server.clock).sweep();
    assertThat(stored(id)).isEmpty();
    complete(living).expect(200);
    assertThat(server.files.head(bucket().object("k")).orElseThrow().metadata())
        .containsOnlyKeys("gatehouse-sys-s3-multipart");
  }

  @Test
  void anUploadOfTheFirstReleaseCompletesOnlyInItsOwnBucket() throws IOException {
    server.files.deleteContainer(bucket());
    String orphan = plantUpload();
    server.clock.advance(Duration.ofSeconds(1));
    server.files.putContainer(
        bucket(),
        Map.of("gatehouse-sys-x-timestamp", server.clock.instant().getEpochSecond() + ".50000"));
    String living = plantUpload();
    String started = uploadPart();
    assertThat(error(complete(orphan))).isEqualTo("404 NoSuchUpload");
    new S3Face(server.files, "AUTH_", server.clock).sweep();
    assertThat(stored(orphan)).isEmpty();
    complete(living).expect(200);
    assertThat(owner.read("/c/k")).isEqualTo("hello");
    complete(started).expect(200);
  }

  @Test
  void anUploadSurvivesASecondCreationOfItsBucket() {
    owner.delete("/c").expect(204);
    String[] id = new String[1];
    beforeNext(
        "putContainer",
        () -> {
          owner.put("/c").send().expect(201);
          id[0] = uploadPart();
        });
    owner.put("/c").send().expect(202);
    complete(id[0]).expect(200);
  }

  @Test
  void aBodyThatEndsAfterItsTenantChangesNothing() throws IOException {
    Session other = stranger();
    other.put("/loot").send().expect(201);
    owner.post("/c").header("X-Container-Read", account + "-other").send().expect(204);
    String id = uploadPart();
    String deletion = "<Delete><Object><Key>k</Key></Object></Delete>";
    Http.Request copy =
        other
            .put("/loot/k")
            .header("X-Copy-From", "c/k")
            .header("X-Copy-From-Account", owner.accountId());
    try (HeldRequest swift = hold("PUT", owner.put("/c/k"), "x");
        HeldRequest s3 = holdS3("PUT", "/c/k", "x");
        HeldRequest part = holdS3("PUT", "/c/k?partNumber=2&uploadId=" + id, "x");
        HeldRequest delete = holdS3("POST", "/c?delete", deletion);
        HeldRequest copying =
            HeldRequest.admitted(server.http(), "PUT", copy, "Transfer-Encoding: chunked")) {
      owner.delete("/c").expect(204);
      replaceTenant();
      owner.upload("/c/k", "the new tenant's");
      assertThat(
              List.of(
                  swift.send("x").status(),
                  s3.send("x").status(),
                  part.send("x").status(),
                  delete.send(deletion).status(),
                  copying.send("0\r\n\r\n").status()))
          .containsOnly(404);
    }
    assertThat(owner.read("/c/k")).isEqualTo("the new tenant's");
    assertThat(stored(id)).isEmpty();
    other.get("/loot/k").send().expect(404);
  }

  @Test
  void aBucketIsNotCreatedAfterItsTenantOrFromABadBody() throws IOException {
    assertThat(key.request("PUT", "/box").body("a").spoil(body -> "b").send().status())
        .isEqualTo(400);
    owner.head("/box").expect(404);
    try (HeldRequest create = holdS3("PUT", "/box", "x")) {
      owner.delete("/box");
      owner.delete("/c").expect(204);
      replaceTenant();
      create.send("x").status();
    }
    assertThat(owner.read("")).isEqualTo("c\n");
  }

  @Test
  void anAclThatRacesTheDeletionOfItsContainerIsUndone() {
    beforeNext("putContainer", () -> owner.delete("/c").expect(204));
    owner.post("/c").header("X-Container-Read", ".r:*").send().expect(404);
    owner.head("/c").expect(404);

    owner.put("/c").send().expect(201);
    Http.Request share = owner.post("/c").header("X-Container-Read", ".r:*");
    beforeNext(
        "putContainer",
        () -> {
          owner.delete("/c").expect(204);
          replaceTenant();
          owner.upload("/c/k", "private");
        });
    share.send().expect(404);
    owner.anonymous().get("/c/k").send().expect(401);
  }

  @Test
  void anAclThatRacesTheDeletionOfItsAccountIsNotInherited() {
    Session other = stranger();
    owner.delete("/c").expect(204);
    beforeNext("putAccount", this::deleteTenant);
    owner
        .post("")
        .header("X-Account-Access-Control", "{\"admin\": [\"" + account + "-other\"]}")
        .header("X-Account-Meta-Note", "old")
        .send();
    owner = server.addUser(account, "owner", "Admin");
    other.visiting(owner).get("").send().expect(403);
    assertThat(server.files.accountMetadata(owner.accountId())).contains(Map.of());
  }

  private void beforeNext(String storeMethod, Runnable rival) {
    AtomicBoolean due = new AtomicBoolean(true);
    server.watched.before(
        call -> {
          if (call.method().equals(storeMethod)
              && call.target().contains(account)
              && due.getAndSet(false)) {
            rival.run();
          }
        });
  }

  private HeldRequest hold(String method, Http.Request like, String body) throws IOException {
    return HeldRequest.admitted(server.http(), method, like, "Content-Length: " + body.length());
  }

  private HeldRequest holdS3(String method, String target, String body) throws IOException {
    return hold(method, key.request(method, target).body(body).signed(), body);
  }

  private void deleteTenant() {
    server.admin("DELETE", account + "/owner").send().expect(204);
    server.admin("DELETE", account).send().expect(204);
  }

  private void replaceTenant() {
    deleteTenant();
    owner = server.addUser(account, "owner", "Admin");
    owner.put("/c").send().expect(201);
    makeKey();
  }

  private void assertUnreachable(String id) {
    assertThat(elements(key.send("GET", "/c?uploads").expect(200), "UploadId")).isEmpty();
    assertThat(error(key.send("GET", "/c/k?uploadId=" + id))).isEqualTo("404 NoSuchUpload");
    assertThat(error(complete(id))).isEqualTo("404 NoSuchUpload");
    owner.get("/c/k").send().expect(404);
  }

  private String uploadPart() {
    String id = elements(key.send("POST", "/c/k?uploads").expect(200), "UploadId").get(0);
    key.request("PUT", "/c/k?partNumber=1&uploadId=" + id).body("hello").send().expect(200);
    return id;
  }

  /** Stores an upload as 0.1.0 does. */
  private String plantUpload() throws IOException {
    String id = "%012d-%s".formatted(server.clock.instant().getEpochSecond(), UUID.randomUUID());
    plant(RECORDS, owner.accountId() + "/c/" + id, "k");
    plant(PARTS, id + "/00001", "hello");
    return id;
  }

  private void plant(ContainerPath container, String name, String text) throws IOException {
    server.files.putContainer(container, Map.of());
    server.files.put(
        container.object(name),
        new Upload(new ByteArrayInputStream(text.getBytes(UTF_8)), "text/plain", Map.of()));
  }

  private Http.Response complete(String id) {
    return key.request("POST", "/c/k?uploadId=" + id).body(COMPLETION).send();
  }

  private ContainerPath bucket() {
    return new ContainerPath(owner.accountId(), "c");
  }

  private List<String> stored(String id) {
    return List.of(RECORDS, PARTS).stream()
        .flatMap(container -> server.files.listObjects(container, Page.first(1000)).stream())
        .map(ObjectInfo::name)
        .filter(name -> name.contains(id))
        .toList();
  }
}
