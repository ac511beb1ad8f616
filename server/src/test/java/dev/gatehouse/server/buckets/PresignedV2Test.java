package dev.gatehouse.server.buckets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.ZoneOffset.UTC;
import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.StorageFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Signature V2 covers only the parameters that S3 had in its day. */
class PresignedV2Test extends StorageFixture {
  private static final String BLOCK =
      "<PublicAccessBlockConfiguration><BlockPublicAcls>%s</BlockPublicAcls>"
          + "</PublicAccessBlockConfiguration>";

  @Test
  void aUrlForABucketCannotBeTurnedOnItsPublicAccessBlock() {
    S3Key key =
        S3Key.create(server.admin("POST", account + "/owner/.keys"), server.http(), server.clock);
    key.request("PUT", "/c?publicAccessBlock").body(BLOCK.formatted(true)).send().expect(200);
    byUrl(key, "GET", "").send().expect(200);

    byUrl(key, "DELETE", "&publicAccessBlock").send().expect(403);
    byUrl(key, "PUT", "&publicAccessBlock").body(BLOCK.formatted(false)).send().expect(403);
    for (String name : List.of("public%41ccessBlock=", "policyStatus", "ownershipControls")) {
      assertThat(byUrl(key, "GET", "&" + name).send().expect(403).text()).contains("use V4");
    }

    assertThat(S3Key.elements(key.send("GET", "/c?publicAccessBlock"), "BlockPublicAcls"))
        .containsExactly("true");
  }

  @Test
  void aSignedHeaderCannotBeTurnedOnThePublicAccessBlock() {
    S3Key key =
        S3Key.create(server.admin("POST", account + "/owner/.keys"), server.http(), server.clock);
    key.request("PUT", "/c?publicAccessBlock").body(BLOCK.formatted(true)).send().expect(200);
    String date = RFC_1123_DATE_TIME.format(server.clock.instant().atOffset(UTC));
    String signature = key.signV2("DELETE\n\n\n" + date + "\n/c");

    Http.Request replayed =
        server
            .http()
            .request("DELETE", "/c?publicAccessBlock")
            .header("Date", date)
            .header("Authorization", "AWS " + key.id() + ":" + signature);

    assertThat(replayed.send().expect(403).text()).contains("use V4");
    assertThat(S3Key.elements(key.send("GET", "/c?publicAccessBlock"), "BlockPublicAcls"))
        .containsExactly("true");
  }

  private Http.Request byUrl(S3Key key, String method, String added) {
    long expires = server.clock.instant().getEpochSecond() + 60;
    String signature = URLEncoder.encode(key.signV2(method + "\n\n\n" + expires + "\n/c"), UTF_8);
    String url = "/c?AWSAccessKeyId=%s&Expires=%d&Signature=%s";
    return server.http().request(method, url.formatted(key.id(), expires, signature) + added);
  }
}
