package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.elements;

import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.Page;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** An owner's access key, and the steps of a multipart upload. */
abstract class S3Fixture extends StorageApiFixture {
  static final String FULL_PART = "x".repeat(5 << 20);

  S3Key key;

  @BeforeEach
  void makeKey() {
    key = keyOf("owner");
  }

  S3Key keyOf(String user) {
    return S3Key.create(
        server.admin("POST", account + "/" + user + "/.keys"), server.http(), server.clock);
  }

  /** Returns the upload's path and query. */
  String start(String path, String... headers) {
    return path
        + "?uploadId="
        + elements(send("POST", path + "?uploads", "", headers).expect(200), "UploadId").get(0);
  }

  /** Returns the part's entry for the list that completes the upload. */
  String part(String upload, int number, String body, String... headers) {
    String etag =
        send("PUT", upload + "&partNumber=" + number, body, headers).expect(200).header("ETag");
    return "<Part><PartNumber>" + number + "</PartNumber><ETag>" + etag + "</ETag></Part>";
  }

  Http.Response complete(String upload, String parts, String... headers) {
    return send(
        "POST",
        upload,
        "<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>",
        headers);
  }

  /** Each header is {@code name: value}. */
  Http.Response send(String method, String target, String body, String... headers) {
    S3Key.Draft draft = key.request(method, target).body(body);
    for (String header : headers) {
      String[] pair = header.split(": ", 2);
      draft.header(pair[0], pair[1]);
    }
    return draft.send();
  }

  List<ObjectInfo> hidden(String container, String prefix) {
    return server.files.listObjects(
        new ContainerPath("AUTH_:multipart", container), new Page(prefix, "", 10));
  }

  void sweep() {
    new S3Face(server.files, "AUTH_", server.clock).sweep();
  }
}
