package dev.gatehouse.storage.internal.large;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No manifest or copy reaches data that its reader could not. Joe may read and write /c. */
class SegmentAccessTest extends LargeObjectFixture {
  private Session joe;

  @BeforeEach
  void shareTheManifests() {
    joe = server.addUser(account, "joe");
    owner
        .post("/c")
        .header("X-Container-Read", ".r:*")
        .header("X-Container-Write", account + ":joe")
        .send()
        .expect(204);
    putStatic(owner, "/c/nested", "c/static").expect(201);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/c/static", "/c/dynamic", "/c/nested"})
  void aReaderNeedsTheSegmentsToo(String path) {
    S3Key key = accessKey("joe");

    assertThat(joe.anonymous().get(path).send().expect(401).text()).doesNotContain("hello");
    joe.get(path).send().expect(403);
    joe.get(path).header("Range", "bytes=0-1").send().expect(403);
    copy(joe, path, "c/copy").expect(403);
    assertThat(S3Key.error(key.send("GET", path))).isEqualTo("403 AccessDenied");
    key.request("PUT", "/c/copy").header("x-amz-copy-source", path).send().expect(403);
    owner.head("/c/copy").expect(404);

    letRead(account + ":joe");
    assertThat(joe.read(path)).isEqualTo(TEXT);
    joe.anonymous().get(path).send().expect(401);
  }

  @Test
  void aWriterCannotPointAtWhatItCannotRead() {
    putStatic(joe, "/c/m", "parts/p/1").expect(403);
    putStatic(joe, "/c/m", "parts/none").expect(403);
    putDynamic(joe, "/c/m", "parts/p").expect(403);
    copy(joe, "/c/static?multipart-manifest=get", "c/m").expect(403);
    copy(joe, "/c/dynamic?multipart-manifest=get", "c/m").expect(403);
    owner.head("/c/m").expect(404);

    joe.upload("/c/m", "mine");
    joe.post("/c/m").header("X-Object-Manifest", "parts/p").send().expect(403);
    joe.put("/c/m")
        .header("X-Copy-From", "c/m")
        .header("X-Object-Manifest", "parts/p")
        .send()
        .expect(403);
    assertThat(owner.read("/c/m")).isEqualTo("mine");
  }

  /** Or a temporary URL for the writer's own object would show it the others. */
  @ParameterizedTest
  @ValueSource(strings = {"parts/p/", "parts/later/", "parts/joe", "parts/joe/kept/"})
  void aWriterThatMayListCannotPointAtWhatItCannotRead(String prefix) {
    owner.upload("/parts/joe/own/1", "mine");
    owner.upload("/parts/joe/kept/1", "secret");
    giveJoe(
        "'CAN getdirectory /parts', 'CAN getobject /parts/joe/*',"
            + " 'CAN NOT getobject /parts/joe/kept/1'");

    putDynamic(joe, "/c/m", prefix).expect(403);

    owner.head("/c/m").expect(404);
    putDynamic(joe, "/c/m", "parts/joe/own/").expect(201);
    assertThat(joe.read("/c/m")).isEqualTo("mine");
  }

  @Test
  void aDynamicOneNeedsTheListing() {
    letRead(".r:*");

    assertThat(joe.anonymous().read("/c/static")).isEqualTo(TEXT);
    joe.anonymous().get("/c/dynamic").send().expect(401);
    joe.head("/c/dynamic").expect(403);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/c/static", "/c/dynamic", "/c/nested"})
  void oneDeniedSegmentHidesAll(String path) {
    giveJoe("'CAN getdirectory /parts', 'CAN getobject /parts/*', 'CAN NOT getobject /parts/p/3'");
    assertThat(joe.read("/parts") + joe.read("/parts/p/1")).endsWith("p/3\nhello");

    assertThat(joe.get(path).send().expect(403).text()).doesNotContain("hello");
    copy(joe, path, "c/copy").expect(403);
    joe.get(path + "?prefix=p").send().expect(path.equals("/c/dynamic") ? 400 : 403);
  }

  @Test
  void aRightThatEndsDuringADownloadEndsIt() {
    letRead(account + ":joe");
    server.watched.after(
        call -> {
          if (call.method().equals("get") && call.target().endsWith("/p/1")) {
            server.files.putContainer(
                new ContainerPath(owner.accountId(), "parts"),
                Map.of("gatehouse-sys-x-container-read", ""));
          }
        });

    assertThat(joe.get("/c/static").send().expect(403).text()).doesNotContain("world");
  }

  @Test
  void aManifestCopiedToAnotherAccountNamesThatAccountsObjects() {
    Session stranger = stranger();
    stranger.put("/c").send().expect(201);
    letRead(".r:*,.rlistings");

    for (String name : List.of("static", "dynamic")) {
      stranger
          .put("/c/m?multipart-manifest=get")
          .header("X-Copy-From", "c/" + name)
          .header("X-Copy-From-Account", owner.accountId())
          .send()
          .expect(name.equals("static") ? 400 : 201);
      stranger.get("/c/m").send().expect(404);
    }
  }

  @Test
  void deletingAManifestDeletesOnlyWhatTheCallerMay() {
    String report = joe.delete("/c/nested?multipart-manifest=delete").expect(200).text();

    assertThat(report).contains("Number Deleted: 0", "400 Bad Request", "/parts/p/1, 403");
    assertThat(owner.read("/c/nested")).isEqualTo(TEXT);
  }

  private void giveJoe(String rules) {
    String policy = ("{'rules': [" + rules + "]}").replace('\'', '"');
    server.admin("PUT", account + "/.policies/p").body(policy).send().expect(201);
    String role = "{\"policies\": [\"p\"], \"default_members\": [\"joe\"]}";
    server.admin("PUT", account + "/.roles/r").body(role).send().expect(201);
  }

  private void letRead(String acl) {
    owner.post("/parts").header("X-Container-Read", acl).send().expect(204);
  }
}
