package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.Page;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class S3FaceTest extends StorageApiFixture {
  private static final String FULL_PART = "x".repeat(5 << 20);

  private S3Key key;

  @BeforeEach
  void makeKey() {
    key = keyOf(account, "owner");
  }

  private S3Key keyOf(String account, String user) {
    return S3Key.create(
        server.admin("POST", account + "/" + user + "/.keys"), server.http(), server.clock);
  }

  private void put(String path, String body) {
    key.request("PUT", path).body(body).send().expect(200);
  }

  @Test
  void bucketsAreContainers() {
    key.send("PUT", "/box").expect(200);
    owner.get("/box").send().expect(204);
    assertThat(elements(key.send("GET", "/"), "Name")).containsExactly("box", "c");
    Http.Response page = key.send("GET", "/?max-buckets=1");
    assertThat(elements(page, "Name")).containsExactly("box");
    assertThat(
            elements(
                key.send(
                    "GET", "/?continuation-token=" + elements(page, "ContinuationToken").get(0)),
                "Name"))
        .containsExactly("c");
    key.send("HEAD", "/box").expect(200);
    assertThat(key.send("GET", "/box?location").expect(200).text()).contains("<LocationConstraint");

    put("/box/k", "");
    assertThat(error(key.send("DELETE", "/box"))).isEqualTo("409 BucketNotEmpty");
    key.send("DELETE", "/box/k").expect(204);
    key.send("DELETE", "/box/k").expect(204);
    key.send("DELETE", "/box").expect(204);
    key.send("HEAD", "/box").expect(404);
    assertThat(error(key.send("GET", "/box/k"))).isEqualTo("404 NoSuchBucket");
    assertThat(error(key.send("GET", "/c/k"))).isEqualTo("404 NoSuchKey");
  }

  @ParameterizedTest
  @ValueSource(strings = {"info", "healthcheck"})
  void aBucketMayBeNamedLikeAPublicPage(String bucket) {
    key.send("HEAD", "/" + bucket).expect(404);
    key.send("PUT", "/" + bucket).expect(200);
    assertThat(elements(key.send("GET", "/" + bucket), "Name")).containsExactly(bucket);
    assertThat(elements(key.request("GET", "/" + bucket).presigned(60).send(), "Name"))
        .containsExactly(bucket);
  }

  @Test
  void bothFacesShowTheSameObject() {
    key.request("PUT", "/c/a//b")
        .header("content-type", "text/X")
        .header("cache-control", "no-cache")
        .header("x-amz-meta-my_colour", "grün")
        .body("hello")
        .send()
        .expect(200);
    Http.Response swift = owner.get("/c/a//b").send().expect(200);
    assertThat(
            List.of(
                swift.text(),
                swift.header("X-Object-Meta-My_Colour"),
                swift.header("Cache-Control")))
        .containsExactly("hello", "grün", "no-cache");

    Http.Response s3 = key.send("GET", "/c/a//b");
    assertThat(
            List.of(
                s3.header("ETag"),
                s3.header("Content-Type"),
                s3.header("x-amz-meta-my_colour"),
                s3.header("Content-Security-Policy")))
        .containsExactly('"' + HELLO_MD5 + '"', "text/X", "grün", "sandbox");
    assertThat(key.send("HEAD", "/c/a//b").header("Content-Length")).isEqualTo("5");
    assertThat(key.send("GET", "/c/a//b?response-content-type=a%2Fb").header("Content-Type"))
        .isEqualTo("a/b");
    assertThat(error(key.send("GET", "/c/a//b?response-expires=%0D%0Ax")))
        .isEqualTo("400 InvalidArgument");
  }

  @Test
  void readsAndWritesTakeRangesAndConditions() {
    put("/c/k", "hello");
    assertThat(key.request("GET", "/c/k").header("range", "bytes=1-3").send().expect(206).text())
        .isEqualTo("ell");
    assertThat(error(key.request("GET", "/c/k").header("range", "bytes=5-").send()))
        .isEqualTo("416 InvalidRange");
    key.request("GET", "/c/k").header("if-none-match", '"' + HELLO_MD5 + '"').send().expect(304);
    assertThat(error(key.request("GET", "/c/k").header("if-match", "x").send()))
        .isEqualTo("412 PreconditionFailed");
    assertThat(error(key.request("PUT", "/c/k").header("if-none-match", "*").send()))
        .isEqualTo("412 PreconditionFailed");
    assertThat(owner.read("/c/k")).isEqualTo("hello");
  }

  @ParameterizedTest
  @CsvSource({
    "?retention, a, b",
    "?tagging, a, b",
    "?partNumber=1, a, b",
    "'', x-amz-storage-class, GLACIER",
    "'', x-amz-server-side-encryption, AES256",
    "'', if-unmodified-since, x"
  })
  void anythingElseGets501AndChangesNothing(String query, String header, String value) {
    put("/c/k", "hello");
    assertThat(error(key.request("PUT", "/c/k" + query).header(header, value).body("<x/>").send()))
        .isEqualTo("501 NotImplemented");
    assertThat(error(key.send("DELETE", "/c?lifecycle"))).isEqualTo("501 NotImplemented");
    assertThat(owner.read("/c/k")).isEqualTo("hello");
  }

  @Test
  void aBodyThatFailsItsCheckChangesNothing() {
    put("/c/k", "hello");
    assertThat(error(key.request("PUT", "/c/k").body("good").spoil(wire -> "evil").send()))
        .isEqualTo("400 XAmzContentSHA256Mismatch");
    assertThat(
            error(
                key.request("PUT", "/c/k")
                    .mode(S3Key.SIGNED_CHUNKS)
                    .body("good")
                    .spoil(wire -> wire.replace("good", "evil"))
                    .send()))
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(
            error(
                key.request("POST", "/c?delete")
                    .body(deletion("x"))
                    .spoil(wire -> deletion("k"))
                    .send()))
        .isEqualTo("400 XAmzContentSHA256Mismatch");
    assertThat(owner.read("/c/k")).isEqualTo("hello");
  }

  @ParameterizedTest
  @CsvSource({"'', marker, NextMarker", "list-type=2&, continuation-token, NextContinuationToken"})
  void listingsRollUpAndPage(String version, String parameter, String next) {
    List.of("a%20%2B", "d/1", "d/2", "e%26").forEach(name -> put("/c/" + name, ""));
    List<String> seen = new ArrayList<>();
    List<String> marker = List.of("");
    while (!marker.isEmpty()) {
      Http.Response page =
          key.send(
              "GET",
              "/c?%sdelimiter=%%2F&encoding-type=url&max-keys=1&%s=%s"
                  .formatted(version, parameter, marker.get(0).replace("/", "%2F")));
      seen.addAll(elements(page.expect(200), "Key"));
      elements(page, "Prefix").stream().skip(1).forEach(seen::add);
      marker = elements(page, next);
    }
    assertThat(seen).containsExactly("a%20%2B", "d/", "e%26");
    assertThat(elements(key.send("GET", "/c?" + version + "prefix=e"), "Key"))
        .containsExactly("e&#38;");
  }

  @Test
  void aCopyKeepsOrReplacesTheLabels() {
    key.request("PUT", "/c/a%20b").header("x-amz-meta-n", "1").body("hello").send().expect(200);
    S3Key.Draft copy =
        key.request("PUT", "/c/copy")
            .header("x-amz-copy-source", "/c/a%20b")
            .header("x-amz-meta-n", "2");
    assertThat(copy.send().expect(200).text()).contains(HELLO_MD5);
    assertThat(key.send("GET", "/c/copy").header("x-amz-meta-n")).isEqualTo("1");
    assertThat(
            error(
                copy.header("x-amz-metadata-directive", "REPLACE")
                    .header("x-amz-copy-source-if-match", "x")
                    .send()))
        .isEqualTo("412 PreconditionFailed");
    copy.header("x-amz-copy-source-if-match", HELLO_MD5).send().expect(200);
    assertThat(key.send("GET", "/c/copy").header("x-amz-meta-n")).isEqualTo("2");
  }

  @Test
  void aCopySourceThatIsNotUtf8NamesNoObject() {
    key.request("PUT", "/c/caf%EF%BF%BD").body("hello").send().expect(200);

    for (String source : List.of("/c/caf%E9", "/c/caf%C3", "/c/caf%ED%A0%80", "/c/%C0%AE")) {
      assertThat(error(key.request("PUT", "/c/copy").header("x-amz-copy-source", source).send()))
          .isEqualTo("400 InvalidArgument");
    }
    key.send("GET", "/c/copy").expect(404);
    key.request("PUT", "/c/copy").header("x-amz-copy-source", "/c/caf%EF%BF%BD").send().expect(200);
  }

  @Test
  void aclsDecideOnEveryObjectThatARequestTouches() {
    server.addUser(account, "writer");
    S3Key writer = keyOf(account, "writer");
    put("/c/secret", "hello");
    owner.put("/drop").header("X-Container-Write", account + ":writer").send().expect(201);

    writer.request("PUT", "/drop/k").body("x").send().expect(200);
    for (String path : List.of("/", "/c", "/drop/k", "/missing/k", "/c?uploads")) {
      assertThat(error(writer.send("GET", path))).isEqualTo("403 AccessDenied");
    }
    assertThat(
            error(writer.request("PUT", "/drop/k").header("x-amz-copy-source", "c/secret").send()))
        .isEqualTo("403 AccessDenied");
    assertThat(
            error(
                writer.request("PUT", "/drop/k?x-amz-copy-source=c%2Fsecret").presigned(60).send()))
        .isEqualTo("403 AccessDenied");
    assertThat(error(writer.request("POST", "/c?delete").body(deletion("secret")).send()))
        .isEqualTo("200 AccessDenied");
    assertThat(List.of(owner.read("/drop/k"), owner.read("/c/secret")))
        .containsExactly("x", "hello");

    assertThat(
            elements(
                writer.request("POST", "/drop?delete").body(deletion("k", "none")).send(), "Key"))
        .containsExactly("k", "none");
    owner.get("/drop/k").send().expect(404);
  }

  @Test
  void aDeletionListThatIsNotPlainXmlDeletesNothing() {
    put("/c/k", "hello");
    String entity = "<!DOCTYPE Delete [<!ENTITY e 'k'>]>" + deletion("&e;");
    for (String body :
        List.of(
            entity,
            deletion("k").replace("</Delete>", ""),
            deletion(),
            deletion("k ".repeat(1001).split(" ")))) {
      assertThat(error(key.request("POST", "/c?delete").body(body).send()))
          .isEqualTo("400 MalformedXML");
    }
    assertThat(owner.read("/c/k")).isEqualTo("hello");
  }

  private static String deletion(String... keys) {
    return Stream.of(keys)
        .map(name -> "<Object><Key>" + name + "</Key></Object>")
        .collect(joining("", "<Delete>", "</Delete>"));
  }

  private String startUpload(String path) {
    Http.Response started =
        key.request("POST", path + "?uploads").header("x-amz-meta-n", "1").send().expect(200);
    return elements(started, "UploadId").get(0);
  }

  private String putPart(String upload, int number, String body) {
    String etag =
        key.request("PUT", upload + "&partNumber=" + number)
            .body(body)
            .send()
            .expect(200)
            .header("ETag");
    return "<Part><PartNumber>" + number + "</PartNumber><ETag>" + etag + "</ETag></Part>";
  }

  private Http.Response complete(String upload, String parts) {
    return key.request("POST", upload)
        .body("<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>")
        .send();
  }

  private List<ObjectInfo> storedParts(String id) {
    return server.files.listObjects(
        new ContainerPath("AUTH_:multipart", "parts"), new Page(id, "", 10));
  }

  @Test
  void partsAreUnseenUntilTheyBecomeOneObject() {
    String id = startUpload("/c/big");
    String upload = "/c/big?uploadId=" + id;
    String stale = putPart(upload, 1, "old");
    String second = putPart(upload, 10, "lo");
    String first = putPart(upload, 1, FULL_PART);
    putPart(upload, 5, "unused");
    assertThat(owner.read("")).isEqualTo("c\n");
    owner.get("/c").send().expect(204);
    server.http().get("/v1/AUTH_:multipart/parts").token(owner.token()).send().expect(403);
    assertThat(elements(key.send("GET", upload + "&part-number-marker=1"), "PartNumber"))
        .containsExactly("5", "10");

    assertThat(error(complete(upload, second + first))).isEqualTo("400 InvalidPartOrder");
    assertThat(error(complete(upload, stale + second))).isEqualTo("400 InvalidPart");
    owner.get("/c/big").send().expect(404);
    assertThat(complete(upload, first + second).expect(200).text())
        .contains("3014af849e601de5a1c5fd5ee10f25f8-2");
    assertThat(owner.read("/c/big")).isEqualTo(FULL_PART + "lo");
    assertThat(key.send("HEAD", "/c/big").header("x-amz-meta-n")).isEqualTo("1");
    assertThat(storedParts(id)).isEmpty();
  }

  @Test
  void anUploadIdWorksOnlyForItsOwnObjectAndUntilItIsAborted() {
    String id = startUpload("/c/big");
    String other = startUpload("/c/a");
    putPart("/c/big?uploadId=" + id, 1, "x");
    stranger().put("/c").send().expect(201);
    assertThat(error(keyOf(account + "-other", "owner").send("GET", "/c/big?uploadId=" + id)))
        .isEqualTo("404 NoSuchUpload");
    assertThat(error(key.send("DELETE", "/c/a?uploadId=" + id))).isEqualTo("404 NoSuchUpload");
    assertThat(elements(key.send("GET", "/c?uploads"), "UploadId")).containsExactly(other, id);
    assertThat(elements(key.send("GET", "/c?uploads&key-marker=a"), "UploadId"))
        .containsExactly(id);

    key.send("DELETE", "/c/big?uploadId=" + id).expect(204);
    assertThat(storedParts(id)).isEmpty();
    assertThat(error(key.send("PUT", "/c/big?partNumber=1&uploadId=" + id)))
        .isEqualTo("404 NoSuchUpload");
  }

  @Test
  void partsThatMissTheAnnouncedSizeBecomeNoObject() {
    String upload = "/c/big?uploadId=" + startUpload("/c/big");
    String parts = putPart(upload, 1, FULL_PART) + putPart(upload, 2, "lo");
    S3Key.Draft complete =
        key.request("POST", upload)
            .body("<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>");
    assertThat(error(complete.header("x-amz-mp-object-size", "5242883").send()))
        .isEqualTo("400 InvalidRequest");
    owner.get("/c/big").send().expect(404);
    complete.header("x-amz-mp-object-size", "5242882").send().expect(200);
    assertThat(owner.read("/c/big")).isEqualTo(FULL_PART + "lo");
  }

  @Test
  void aDeletedBucketTakesItsUploadsWithIt() {
    key.send("PUT", "/ccc").expect(200);
    String kept = startUpload("/ccc/big");
    String id = startUpload("/c/big");
    putPart("/c/big?uploadId=" + id, 1, "x");
    key.send("DELETE", "/c").expect(204);
    owner.put("/c").send().expect(201);
    assertThat(elements(key.send("GET", "/c?uploads").expect(200), "UploadId")).isEmpty();
    assertThat(storedParts(id)).isEmpty();
    assertThat(elements(key.send("GET", "/ccc?uploads"), "UploadId")).containsExactly(kept);
  }

  @ParameterizedTest
  @ValueSource(strings = {"if-match", "if-none-match"})
  void aConditionalDeletionDeletesNothing(String condition) {
    put("/c/k", "hello");
    assertThat(error(key.request("DELETE", "/c/k").header(condition, "*").send()))
        .isEqualTo("501 NotImplemented");
    assertThat(owner.read("/c/k")).isEqualTo("hello");
  }

  @Test
  void anAbandonedUploadIsSweptAfterAWeek() {
    String abandoned = startUpload("/c/big");
    putPart("/c/big?uploadId=" + abandoned, 1, "x");
    server.clock.advance(Duration.ofDays(6));
    String young = startUpload("/c/big");
    putPart("/c/big?uploadId=" + young, 1, "x");
    server.clock.advance(Duration.ofDays(1));

    new S3Face(server.files, "AUTH_", server.clock).sweep();
    assertThat(storedParts(abandoned)).isEmpty();
    assertThat(storedParts(young)).hasSize(1);
    assertThat(
            server.files.listObjects(
                new ContainerPath("AUTH_:multipart", "uploads"), Page.first(10)))
        .hasSize(1);
  }

  @Test
  void aStoreThatCannotAnswerGives503() {
    put("/c/k", "hello");
    server.watched.stop();
    assertThat(error(key.send("GET", "/c/k"))).isEqualTo("503 ServiceUnavailable");
  }
}
