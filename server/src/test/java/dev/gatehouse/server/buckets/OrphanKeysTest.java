package dev.gatehouse.server.buckets;

import dev.gatehouse.server.tempurl.TempUrlKey;
import dev.gatehouse.testkit.Http;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrphanKeysTest extends BucketFixture {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNamesakeOfABucketInheritsNoKeyAfterACrash(boolean byS3) {
    TempUrlKey urlKey = new TempUrlKey("the-key");
    owner.post(bucket).header(TempUrlKey.OF_CONTAINER, urlKey.key()).send().expect(204);
    Http.Request read =
        server.http().get(urlKey.url("GET", owner.storagePath() + bucket + "/secret"));
    read.send().expect(200);
    owner.delete(bucket + "/public/o").expect(204);
    owner.delete(bucket + "/secret").expect(204);
    server.watched.after(
        call -> {
          if (call.method().equals("deleteContainer")) {
            server.watched.stop();
          }
        });
    owner.delete(bucket).expect(204);
    server.watched.heal();

    if (byS3) {
      key.send("PUT", bucket).expect(200);
    } else {
      owner.put(bucket).send().expect(201);
    }
    owner.upload(bucket + "/secret", "new");
    read.send().expect(401);
  }
}
