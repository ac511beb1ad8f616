package dev.gatehouse.server.buckets;

import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExpectedOwnerTest extends BucketFixture {
  private static final String OWNER = "x-amz-expected-bucket-owner";
  private static final String SOURCE_OWNER = "x-amz-source-expected-bucket-owner";

  @Test
  void aRequestForAnotherOwnersBucketChangesNothing() {
    String secret = bucket + "/secret";
    String id = "AUTH_" + account;
    key.request("GET", secret).header(OWNER, id).send().expect(200);
    assertThat(
            List.of(
                key.request("PUT", secret).header(OWNER, "AUTH_" + other).signed(),
                key.request("DELETE", secret).header(OWNER, account).signed(),
                key.request("DELETE", secret + "?" + OWNER + "=x").presigned(60),
                copy().header(OWNER, id).header(SOURCE_OWNER, "x").signed()))
        .allSatisfy(request -> assertThat(error(request.send())).isEqualTo("403 AccessDenied"));
    assertThat(owner.read(secret)).isEqualTo("hidden");

    copy().header(OWNER, id).header(SOURCE_OWNER, id).send().expect(200);
    assertThat(owner.read(secret)).isEqualTo("open");
  }

  private S3Key.Draft copy() {
    return key.request("PUT", bucket + "/secret").header("x-amz-copy-source", bucket + "/public/o");
  }

  @Test
  void aStrangerCannotTellARightGuessFromAWrongOne() {
    S3Key stranger = newUser(other, "boss", "Admin");
    Http.Response right = stranger.request("GET", bucket).header(OWNER, "AUTH_" + account).send();
    Http.Response wrong = stranger.request("GET", bucket).header(OWNER, "AUTH_x").send();
    assertThat(S3Key.elements(wrong.expect(403), "Message"))
        .isEqualTo(S3Key.elements(right.expect(403), "Message"));
  }
}
