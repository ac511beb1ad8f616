package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbesAndNamesTest extends S3Fixture {
  @ParameterizedTest
  @CsvSource({
    "/c/k?tagging, 200, <TagSet></TagSet>",
    "/c/none?tagging, 404, NoSuchKey",
    "/c?tagging, 404, NoSuchTagSet",
    "/c?versioning, 200, \"></VersioningConfiguration>",
    "/c?requestPayment, 200, BucketOwner",
    "/none?versioning, 404, NoSuchBucket"
  })
  void aProbeGetsTheEmptyAnswerOnceItIsAuthorized(String target, int status, String answer) {
    owner.upload("/c/k", "hello");
    assertThat(key.send("GET", target).expect(status).text()).contains(answer);
    assertThat(error(key.send("PUT", target))).isEqualTo("501 NotImplemented");
    assertThat(error(key.send("DELETE", target))).isEqualTo("501 NotImplemented");
    server.addUser(account, "nobody");
    assertThat(error(keyOf("nobody").send("GET", target))).isEqualTo("403 AccessDenied");
    assertThat(owner.read("/c/k")).isEqualTo("hello");
  }

  @Test
  void versionsEncryptionLocksAndExpiryStayRefused() {
    for (String feature : List.of("versions", "encryption", "object-lock", "lifecycle")) {
      assertThat(error(key.send("GET", "/c?" + feature))).isEqualTo("501 NotImplemented");
      assertThat(error(key.send("PUT", "/c?" + feature))).isEqualTo("501 NotImplemented");
    }
    for (String header : List.of("x-amz-tagging: a=b", "x-amz-object-lock-mode: GOVERNANCE")) {
      assertThat(error(send("PUT", "/c/k", "", header))).isEqualTo("501 NotImplemented");
    }
    owner.head("/c/k").expect(404);
  }

  @Test
  void onlyANewBucketNeedsANameThatS3Takes() {
    for (String name :
        List.of("ab", "Abc", "a_b", "-ab", "ab.", "a..b", "10.0.0.1", "a".repeat(64))) {
      assertThat(error(key.send("PUT", "/" + name))).as(name).isEqualTo("400 InvalidBucketName");
      owner.put("/" + name).send().expect(201);
      key.send("PUT", "/" + name).expect(200);
      send("PUT", "/" + name + "/k", "hello").expect(200);
    }
    key.send("PUT", "/1.a-b").expect(200);
  }

  @Test
  void eachFaceHasItsOwnLimitsOnNewMetadata() {
    String value = "v".repeat(2047);
    assertThat(error(send("PUT", "/c/k", "", "x-amz-meta-ab: " + value)))
        .isEqualTo("400 MetadataTooLarge");
    send("PUT", "/c/k", "", "x-amz-meta-a: " + value).expect(200);
    assertThat(owner.head("/c/k").header("X-Object-Meta-A")).isEqualTo(value);

    Http.Request large = owner.put("/c/large");
    for (int i = 0; i < 15; i++) {
      large.header("X-Object-Meta-" + i, "v".repeat(250));
    }
    large.send().expect(201);
    send("PUT", "/c/copy", "", "x-amz-copy-source: c/large").expect(200);
    assertThat(key.send("HEAD", "/c/copy").header("x-amz-meta-14")).hasSize(250);
  }
}
