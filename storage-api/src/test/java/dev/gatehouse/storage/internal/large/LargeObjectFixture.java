package dev.gatehouse.storage.internal.large;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;

/** Has "hello, world" in three segments, as /c/static and as /c/dynamic. */
abstract class LargeObjectFixture extends StorageApiFixture {
  static final String TEXT = "hello, world";

  @BeforeEach
  void uploadBothKinds() {
    owner.put("/parts").send().expect(201);
    owner.upload("/parts/p/1", "hello");
    owner.upload("/parts/p/2", ", ");
    owner.upload("/parts/p/3", "world");
    putStatic(owner, "/c/static", "parts/p/1", "/parts/p/2", "parts/p/3").expect(201);
    putDynamic(owner, "/c/dynamic", "parts/p/").expect(201);
  }

  static Http.Response putStatic(Session writer, String path, String... segments) {
    String manifest =
        Arrays.stream(segments).map("{'path':'%s'}"::formatted).collect(joining(",", "[", "]"));
    return manifest(writer, path, manifest).send();
  }

  static Http.Request manifest(Session writer, String path, String json) {
    return writer.put(path + "?multipart-manifest=put").body(json.replace('\'', '"'));
  }

  static Http.Response putDynamic(Session writer, String path, String prefix) {
    return writer.put(path).header("X-Object-Manifest", prefix).body("").send();
  }

  static Http.Response copy(Session copier, String source, String target) {
    return copier.request("COPY", source).header("Destination", target).send();
  }

  S3Key accessKey(String user) {
    return S3Key.create(
        server.admin("POST", account + "/" + user + "/.keys"), server.http(), server.clock);
  }
}
