package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** The expected digests come from Python's hashlib. */
class CompletionTest extends S3Fixture {
  private static final String ETAG = "\"3014af849e601de5a1c5fd5ee10f25f8-2\"";
  private static final String MD5 = "0ca644b9f7149805d21540768f386a47";
  private static final String ETAG_OF_ONE = "\"62109206880d38a4010a98e11243924a-1\"";

  @Test
  void s3SeesTheMultipartEtagAndSwiftTheMd5() {
    String upload = start("/c/k");
    Http.Response done = complete(upload, part(upload, 1, FULL_PART) + part(upload, 2, "lo"));
    assertThat(
            List.of(
                elements(done, "ETag").get(0),
                key.send("HEAD", "/c/k").header("ETag"),
                key.send("GET", "/c/k").header("ETag"),
                send(
                        "GET",
                        "/c/k",
                        "",
                        "range: bytes=0-1",
                        "if-match: " + ETAG,
                        "if-range: " + ETAG)
                    .expect(206)
                    .header("ETag"),
                send("GET", "/c/k", "", "if-none-match: " + ETAG).expect(304).header("ETag"),
                elements(key.send("GET", "/c"), "ETag").get(0),
                elements(key.send("GET", "/c?list-type=2"), "ETag").get(0)))
        .containsOnly(ETAG);
    assertThat(owner.head("/c/k").header("Etag")).isEqualTo(MD5);
    assertThat(owner.read("/c?format=json")).contains(MD5);

    String source = "x-amz-copy-source: c/k";
    send("PUT", "/c/copy", "", source, "x-amz-copy-source-if-none-match: " + ETAG).expect(412);
    assertThat(
            send("PUT", "/c/copy", "", source, "x-amz-copy-source-if-match: " + ETAG)
                .expect(200)
                .text())
        .contains(MD5);
    assertThat(key.send("HEAD", "/c/copy").header("ETag")).contains(MD5);
    send("PUT", "/c/k", "new", "if-match: " + ETAG).expect(200);
  }

  @Test
  void aSmallUploadIsListedWithItsEtagWhichNoPieceOfItInherits() {
    String upload = start("/c/k");
    complete(upload, part(upload, 1, "hello")).expect(200);
    owner
        .put("/c/piece")
        .header("X-Copy-From", "c/k")
        .header("Range", "bytes=0-1")
        .send()
        .expect(201);
    assertThat(elements(key.send("GET", "/c"), "ETag"))
        .containsExactly(ETAG_OF_ONE, '"' + owner.head("/c/piece").header("Etag") + '"');
  }

  @Test
  void aBucketWithoutSuchUploadsIsListedWithoutLookUps() {
    send("PUT", "/c/k", "hello").expect(200);
    List<String> calls = new ArrayList<>();
    server.watched.before(
        call -> calls.add(call.target().endsWith("/c/k") ? "look-up" : call.method()));
    key.send("GET", "/c").expect(200);
    assertThat(calls).contains("listObjects").doesNotContain("look-up");
  }

  @Test
  void aRepeatedCompletionSucceedsUntilTheObjectIsReplaced() {
    String upload = start("/c/k", "x-amz-checksum-algorithm: SHA1");
    String parts = part(upload, 1, "hello");
    String first = complete(upload, parts, "if-none-match: *").expect(200).text();
    assertThat(complete(upload, parts, "if-none-match: *").expect(200).text()).isEqualTo(first);
    assertThat(error(complete(upload, parts.replace(HELLO_MD5, MD5))))
        .isEqualTo("404 NoSuchUpload");
    assertThat(error(key.send("DELETE", upload))).isEqualTo("404 NoSuchUpload");

    send("PUT", "/c/k", "newer").expect(200);
    assertThat(error(complete(upload, parts))).isEqualTo("404 NoSuchUpload");
    assertThat(owner.read("/c/k")).isEqualTo("newer");
  }

  @Test
  void aCompletionThatItsRepeatOvertakesSucceedsToo() {
    String upload = start("/c/k");
    String parts = part(upload, 1, "hello");
    AtomicBoolean due = new AtomicBoolean(true);
    server.watched.before(
        call -> {
          if (call.target().contains("/parts/") && due.getAndSet(false)) {
            complete(upload, parts).expect(200);
          }
        });
    assertThat(elements(complete(upload, parts), "ETag")).containsExactly(ETAG_OF_ONE);
    assertThat(due).isFalse();
  }

  @Test
  void onlyTheLastPartMayBeSmall() {
    String upload = start("/c/k");
    String last = part(upload, 2, "lo");
    assertThat(error(complete(upload, part(upload, 1, "hel") + last)))
        .isEqualTo("400 EntityTooSmall");
    owner.head("/c/k").expect(404);
    complete(upload, last).expect(200);
  }
}
