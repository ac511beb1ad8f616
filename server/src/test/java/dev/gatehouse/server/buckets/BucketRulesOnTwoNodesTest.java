package dev.gatehouse.server.buckets;

import static dev.gatehouse.testkit.Eventually.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.tempurl.TempUrlKey;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the two-node model cannot try, since its nodes have no buckets. */
class BucketRulesOnTwoNodesTest extends BucketFixture {
  private static final String RESTRICT =
      "<PublicAccessBlockConfiguration><RestrictPublicBuckets>true</RestrictPublicBuckets></PublicAccessBlockConfiguration>";

  private InProcessServer second;

  @Test
  void aDenyAndTheBlockEndWhatBothNodesHaveInMemory() {
    TempUrlKey urlKey = new TempUrlKey("a key");
    owner.post("").header(TempUrlKey.OF_ACCOUNT, urlKey.key()).send().expect(204);
    S3Key temporary = key.temporary("Action=GetSessionToken");
    String object = bucket + "/secret";
    Function<Http, Stream<Http.Request>> reads =
        http ->
            Stream.of(
                http.get(owner.storagePath() + object).token(owner.token()),
                http.get(urlKey.url("GET", owner.storagePath() + object)),
                key.at(http).request("GET", object).signed(),
                temporary.at(http).request("GET", object).presigned(60));

    // It starts late, so that no earlier event empties its caches.
    try (InProcessServer started = new InProcessServer(folder.resolve("store"), GLOBAL)) {
      second = started;
      String deny = statement("Deny", ANYONE, "GetObject", "/secret");
      assertEnds(reads, () -> putPolicy(deny, publicPrefix()).expect(204));
      assertEnds(
          http -> Stream.of(http.get(bucket + "/public/o")),
          () ->
              key.request("PUT", bucket + "?publicAccessBlock").body(RESTRICT).send().expect(200));
      assertEnds(
          http -> Stream.of(key.at(http).request("GET", bucket + "/public/o").signed()),
          () -> putPolicy(statement("Deny", ANYONE, "GetObject", "/*")).expect(204));
    }
  }

  private void assertEnds(Function<Http, Stream<Http.Request>> reads, Runnable change) {
    assertThat(statuses(reads.apply(server.http()))).containsOnly(200);
    assertThat(statuses(reads.apply(second.http()))).containsOnly(200);
    change.run();
    assertThat(statuses(reads.apply(server.http()))).isSubsetOf(401, 403);
    soon(() -> assertThat(statuses(reads.apply(second.http()))).isSubsetOf(401, 403));
  }

  private static List<Integer> statuses(Stream<Http.Request> requests) {
    return requests.map(request -> request.send().status()).toList();
  }
}
