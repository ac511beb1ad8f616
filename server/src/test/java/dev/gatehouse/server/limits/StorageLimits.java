package dev.gatehouse.server.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import java.net.Socket;
import java.util.function.IntFunction;

/** The limits of the storage server, through Swift's API and S3's. */
final class StorageLimits extends LimitCases {
  @Limit("An object")
  void objectSize(long round, int more) throws IOException {
    String put = "PUT " + owner.storagePath() + "/c/o";
    String token = "X-Auth-Token: " + owner.token();
    // The largest is only invited. One that is larger than the heap is sent.
    try (Socket largest =
            server.open(put, token, "Expect: 100-continue", "Content-Length: " + (round + more));
        Socket larger =
            server.open(
                put, token, "Expect: 100-continue", "Content-Length: " + (round + more + 1));
        Socket sent = server.open(put, token, "Content-Length: " + FAR_PAST)) {
      assertThat(SmallServer.statusOn(largest)).isEqualTo(100);
      refusals.add(SmallServer.statusOn(larger));
      padded("", FAR_PAST).transferTo(sent.getOutputStream());
      assertThat(SmallServer.statusOn(sent)).isEqualTo(201);
    }
    owner.delete("/c/o").expect(204);
  }

  @Limit("A container's name; an object's")
  void storageNames(int container, int object) {
    owner.put("/" + x(container)).send().expect(201);
    refused(owner.put("/" + x(container + 1)), "bytes");
    owner.put("/c/" + x(object)).send().expect(201);
    refused(owner.put("/c/" + x(object + 1)), "bytes");
  }

  @Limit("A metadata name; a value")
  void metadataItem(int name, int value) {
    refused(owner.put("/c/o").header("X-Object-Meta-" + x(name + 1), "v"), name + " bytes");
    refused(owner.put("/c/o").header("X-Object-Meta-n", x(value + 1)), value + " bytes");
    owner.head("/c/o").expect(404);
    owner.put("/c/o").header("X-Object-Meta-" + x(name), x(value)).send().expect(201);
  }

  @Limit("Metadata items; their total size")
  void metadataInAll(int count, int bytes) {
    withMetadata(count, 3).send().expect(201);
    refused(withMetadata(count + 1, 3), count + " metadata items");
    withMetadata(32, bytes / 32).send().expect(201);
    refused(
        withMetadata(32, bytes / 32).header("X-Object-Meta-10", x(bytes / 32 - 1)),
        bytes + " bytes");
  }

  @Limit("New metadata through S3, names and values together")
  void s3Metadata(int bytes) {
    S3Key key = accessKey();
    refused(key.request("PUT", "/c/o").header("x-amz-meta-n", x(bytes)).signed(), bytes + " bytes");
    owner.head("/c/o").expect(404);
    key.request("PUT", "/c/o").header("x-amz-meta-n", x(bytes - 1)).send().expect(200);
  }

  @Limit("A new S3 bucket's name")
  void s3BucketName(int least, int most) {
    S3Key key = accessKey();
    refused(key.request("PUT", "/" + x(least - 1)).signed(), least + " to " + most);
    refused(key.request("PUT", "/" + x(most + 1)).signed(), least + " to " + most);
    key.send("PUT", "/" + x(least)).expect(200);
    key.send("PUT", "/" + x(most)).expect(200);
  }

  @Limit("The least size of an S3 part, except the last")
  void s3PartSize(int bytes) {
    S3Key key = accessKey();
    String upload =
        "/c/o?uploadId=" + S3Key.elements(key.send("POST", "/c/o?uploads"), "UploadId").get(0);
    String part = "<Part><PartNumber>%d</PartNumber><ETag>%s</ETag></Part>";
    IntFunction<Http.Request> completion =
        size -> {
          IntFunction<String> etag =
              number ->
                  key.request("PUT", upload + "&partNumber=" + number)
                      .body(x(size))
                      .send()
                      .header("ETag");
          String parts = joined(2, "", i -> part.formatted(i + 1, etag.apply(i + 1)));
          return post(
              key, upload, "<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>");
        };
    refused(completion.apply(bytes - 1), "5 MB");
    owner.head("/c/o").expect(404);
    completion.apply(bytes).send().expect(200);
  }

  @Limit("One ACL or other stored header")
  void storedHeader(int bytes) {
    owner.post("/c").header("X-Container-Read", x(bytes)).send().expect(204);
    refused(owner.post("/c").header("X-Container-Read", x(bytes + 1)), bytes + " bytes");
    assertThat(owner.head("/c").header("X-Container-Read")).hasSize(bytes);
  }

  @Limit("Entries in a Swift listing")
  void swiftListing(int count) throws IOException {
    plantObjects(count + 1);
    assertThat(owner.read("/c")).hasLineCount(count);
    assertThat(owner.get("/c?format=json&limit=" + count).send().json()).hasSize(count);
    refused(owner.get("/c?limit=" + (count + 1)), "limit");
  }

  @Limit("Entries in an S3 listing")
  void s3Listing(int count) throws IOException {
    plantObjects(count + 1);
    Http.Response page = accessKey().send("GET", "/c?max-keys=2000000000").expect(200);
    assertThat(S3Key.elements(page, "Key")).hasSize(count);
    assertThat(S3Key.elements(page, "IsTruncated")).containsExactly("true");
  }

  @Limit("Ranges in one request")
  void ranges(int count) {
    owner.upload("/c/o", x(200));
    IntFunction<String> apart = size -> "bytes=" + joined(size, ",", i -> 2 * i + "-" + 2 * i);
    owner.get("/c/o").header("Range", apart.apply(count)).send().expect(206);
    refused(owner.get("/c/o").header("Range", apart.apply(count + 1)), "too many");
    owner.get("/c/o").header("Range", "bytes=0-,0-").send().expect(206);
    refused(owner.get("/c/o").header("Range", "bytes=0-,0-,0-0"), "overlap");
  }

  @Limit("The header of an S3 chunk, or a trailer")
  void chunkLine(int bytes) throws IOException {
    S3Key key = accessKey();
    String crc = "x-amz-checksum-crc32";
    IntFunction<Http.Request> put =
        size ->
            key.request("PUT", "/c/o")
                .mode(S3Key.UNSIGNED_TRAILER)
                .body("hello")
                .trailer(crc, pad("NhCmhg==", size - (crc + ":\r\n").length()))
                .signed();
    refused(put.apply(bytes + 1), bytes + " bytes");
    refusedEndless("PUT", put.apply(bytes));
    owner.head("/c/o").expect(404);
    put.apply(bytes).send().expect(200);
  }

  @Limit("An S3 list of parts or of keys to delete")
  void s3Lists(int parts, int keys, int bytes) throws IOException {
    S3Key key = accessKey();
    owner.upload("/c/o0", "kept");
    IntFunction<String> deletion =
        count ->
            "<Delete>"
                + joined(count, "", i -> "<Object><Key>o" + i + "</Key></Object>")
                + "</Delete>";
    refused(post(key, "/c?delete", deletion.apply(keys + 1)), keys + " of");
    refused(post(key, "/c?delete", pad(deletion.apply(1), bytes + 1)), "4 MB");
    refused(
        post(
            key,
            "/c?delete",
            "<Delete>" + joined(bytes / 9, "", i -> "<a" + Integer.toString(i, 36) + "/>")),
        "more tags");
    refusedEndless("POST", post(key, "/c?delete", ""));
    assertThat(owner.read("/c/o0")).isEqualTo("kept");
    assertThat(
            S3Key.elements(
                post(key, "/c?delete", pad(deletion.apply(keys), bytes)).send().expect(200), "Key"))
        .hasSize(keys);

    String upload =
        "/c/big?uploadId=" + S3Key.elements(key.send("POST", "/c/big?uploads"), "UploadId").get(0);
    key.request("PUT", upload + "&partNumber=" + parts).body("part").send().expect(200);
    refused(
        key.request("PUT", upload + "&partNumber=" + (parts + 1)).body("part").signed(),
        "1 to " + parts);
    String part =
        "<Part><PartNumber>%d</PartNumber><ETag>a</ETag><ChecksumCRC32>AAAAAA==</ChecksumCRC32></Part>";
    IntFunction<String> completion =
        count ->
            "<CompleteMultipartUpload>"
                + joined(count, "", i -> part.formatted(i + 1))
                + "</CompleteMultipartUpload>";
    refused(post(key, upload, completion.apply(parts + 1)), parts + " of");
    // The longest list is read, and fails only for the parts that were never sent.
    assertThat(S3Key.error(post(key, upload, completion.apply(parts)).send()))
        .isEqualTo("400 InvalidPart");
  }

  @Limit("Silence during an upload")
  void silence(int seconds) {
    SmallServer.Answer answer = server.silentUpload.join();
    refusals.add(answer.status());
    assertThat(answer.after().toSeconds()).isBetween((long) seconds, 2L * seconds);
    server.process.logIn("silent:owner", "testing").head("/c/o").expect(404);
  }

  private static Http.Request post(S3Key key, String target, String body) {
    return key.request("POST", target).mode(S3Key.UNSIGNED).body(body).signed();
  }

  private Http.Request withMetadata(int count, int bytesEach) {
    Http.Request put = owner.put("/c/o");
    for (int i = 0; i < count; i++) {
      put.header("X-Object-Meta-%02d".formatted(i), x(bytesEach - 2));
    }
    return put;
  }

  private void plantObjects(int count) throws IOException {
    owner.upload("/c/o0", "");
    multiply(server.folderOf(account, "c"), "o", count);
  }
}
