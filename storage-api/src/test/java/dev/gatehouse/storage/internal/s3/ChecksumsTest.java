package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values come from Python's zlib and hashlib, and from the catalogue of CRCs. */
class ChecksumsTest extends S3Fixture {
  private static final String CRC32 = "x-amz-checksum-crc32";
  private static final String LONG_BODY = "y".repeat(100_000);
  private static final String LONG_CRC = "E0zRew==";

  @ParameterizedTest
  @CsvSource({
    "crc32, y/Q5Jg==",
    "crc32c, 4waSgw==",
    "crc64nvme, rosUhgp5mIg=",
    "sha1, 98O8HYCOBHMq32eZZczDTKeuNEE=",
    "sha256, FeKw08M4keuw8e9gnsQZQgwg4yDOlMZfvIwzEkSOsiU="
  })
  void aChecksumIsKeptFromAHeaderATrailerOrACopy(String algorithm, String value) {
    String header = "x-amz-checksum-" + algorithm;
    assertThat(send("PUT", "/c/header", "123456789", header + ": " + value).header(header))
        .isEqualTo(value);
    assertThat(withTrailer("/c/trailer", "123456789", header, value).header(header))
        .isEqualTo(value);
    assertThat(send("PUT", "/c/copy", "", "x-amz-copy-source: c/header").text()).contains(value);
    owner.upload("/c/plain", "123456789");
    send(
            "PUT",
            "/c/asked",
            "",
            "x-amz-copy-source: c/plain",
            "x-amz-checksum-algorithm: " + algorithm.toUpperCase(Locale.ROOT))
        .expect(200);
    for (String name : List.of("header", "trailer", "copy", "asked")) {
      assertThat(checksums("GET", "/c/" + name)).containsExactly(value, "FULL_OBJECT");
    }
    assertThat(checksums("HEAD", "/c/header")).containsExactly(value, "FULL_OBJECT");
    assertThat(checksumsIn(key.send("GET", "/c/header"))).isEmpty();
    assertThat(
            checksumsIn(
                send("GET", "/c/header", "", "x-amz-checksum-mode: ENABLED", "range: bytes=0-1")))
        .isEmpty();
  }

  @Test
  void thePlaceholderInAPresignedUrlIsNotKept() {
    key.request("PUT", "/c/k?" + CRC32 + "=AAAAAA%3D%3D")
        .body("hello")
        .presigned(60)
        .send()
        .expect(200);
    assertThat(checksums("GET", "/c/k")).isEmpty();
  }

  @Test
  void theChecksumOfALongBodyGoesWithItsObjectAndNoOther() {
    assertThat(error(withTrailer("/c/k", LONG_BODY, CRC32, "AAAAAA=="))).isEqualTo("400 BadDigest");
    owner.head("/c/k").expect(404);
    withTrailer("/c/k", LONG_BODY, CRC32, LONG_CRC).expect(200);
    assertThat(checksums("GET", "/c/k")).containsExactly(LONG_CRC, "FULL_OBJECT");
    owner.put("/c/k").header("X-Copy-From", "c/k").header("Range", "bytes=0-1").send().expect(201);
    assertThat(checksums("GET", "/c/k")).isEmpty();
    owner.upload("/c/k", "z".repeat(LONG_BODY.length()));
    assertThat(checksums("GET", "/c/k")).isEmpty();
    assertThat(hidden("checksums", owner.accountId())).hasSize(1);
    key.send("DELETE", "/c/k").expect(204);
    assertThat(hidden("checksums", owner.accountId())).isEmpty();
  }

  @Test
  void aSidecarGoesWithEachOfSwiftsDeletions() {
    for (String name : List.of("alone", "bulk", "segment")) {
      withTrailer("/c/" + name, LONG_BODY, CRC32, LONG_CRC).expect(200);
    }
    owner.put("/c/m?multipart-manifest=put").body("[{\"path\":\"c/segment\"}]").send().expect(201);
    assertThat(hidden("checksums", owner.accountId())).hasSize(3);

    owner.delete("/c/alone").expect(204);
    owner.post("?bulk-delete").body("c/bulk").send().expect(200);
    owner.delete("/c/m?multipart-manifest=delete").expect(200);

    assertThat(hidden("checksums", owner.accountId())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void sidecarsGoWithTheirBucket(boolean bySweep) {
    withTrailer("/c/k", LONG_BODY, CRC32, LONG_CRC).expect(200);
    // As a node of 0.1.0 does it.
    server.files.delete(new ContainerPath(owner.accountId(), "c").object("k"));
    sweep();
    assertThat(hidden("checksums", owner.accountId())).hasSize(1);
    if (bySweep) {
      server.files.deleteContainer(new ContainerPath(owner.accountId(), "c"));
      sweep();
    } else {
      owner.delete("/c").expect(204);
    }
    assertThat(hidden("checksums", owner.accountId())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "COMPOSITE, iSE/CQ==-2, true",
    "FULL_OBJECT, Rdo+xQ==, true",
    "FULL_OBJECT, Rdo+xQ==, false"
  })
  void aMultipartUploadEndsWithTheChecksumThatItBeganWith(
      String type, String value, boolean given) {
    String upload =
        start("/c/k", "x-amz-checksum-algorithm: CRC32", "x-amz-checksum-type: " + type);
    String parts = part(upload, 1, FULL_PART) + part(upload, 2, "lo", CRC32 + ": VZxKnQ==");
    assertThat(elements(key.send("GET", upload), "ChecksumCRC32"))
        .containsExactly("BwQzxA==", "VZxKnQ==");
    String wrong = parts.replace("</Part>", "<ChecksumCRC32>AAAAAA==</ChecksumCRC32></Part>");
    assertThat(error(complete(upload, wrong))).isEqualTo("400 InvalidPart");
    assertThat(error(complete(upload, parts, CRC32 + ": AAAAAA=="))).isEqualTo("400 BadDigest");
    owner.head("/c/k").expect(404);

    Http.Response done =
        given ? complete(upload, parts, CRC32 + ": " + value) : complete(upload, parts);
    assertThat(elements(done, "ChecksumCRC32")).containsExactly(value);
    assertThat(checksums("HEAD", "/c/k")).containsExactly(value, type);
    assertThat(hidden("checksums", "AUTH_:multipart")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"x-amz-checksum-algorithm: MD4", "x-amz-checksum-type: COMPOSITE"})
  void anUploadWithAnUnknownChecksumDoesNotBegin(String header) {
    assertThat(error(send("POST", "/c/k?uploads", "", header))).isEqualTo("400 InvalidRequest");
    assertThat(elements(key.send("GET", "/c?uploads"), "UploadId")).isEmpty();
  }

  private Http.Response withTrailer(String path, String body, String name, String value) {
    return key.request("PUT", path)
        .mode(S3Key.UNSIGNED_TRAILER)
        .body(body)
        .trailer(name, value)
        .send();
  }

  private List<String> checksums(String method, String path) {
    return checksumsIn(send(method, path, "", "x-amz-checksum-mode: ENABLED").expect(200));
  }

  private static List<String> checksumsIn(Http.Response reply) {
    return List.of("crc32", "crc32c", "crc64nvme", "sha1", "sha256", "type").stream()
        .map(name -> reply.header("x-amz-checksum-" + name))
        .filter(value -> value != null && !value.isEmpty())
        .toList();
  }
}
