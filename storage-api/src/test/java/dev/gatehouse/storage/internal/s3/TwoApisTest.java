package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.elements;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.WatchedStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What one API stored, as listings and the other API take it. */
class TwoApisTest extends S3Fixture {
  private static final List<String> NAMES = IntStream.range(0, 8).mapToObj(i -> "k" + i).toList();

  @Test
  void aListingLooksUpItsMultipartEtagsAtOnce() {
    List<String> etags = NAMES.stream().map(this::uploadInParts).toList();
    answerLookupsOnlyTogether();

    assertThat(elements(key.send("GET", "/c").expect(200), "ETag")).isEqualTo(etags);
  }

  @Test
  void aListingLooksUpItsManifestsAtOnce() {
    owner.upload("/c/segment", "hello");
    for (String name : NAMES) {
      String manifest = "[{\"path\":\"c/segment\"}]";
      owner.put("/c/" + name + "?multipart-manifest=put").body(manifest).send().expect(201);
    }

    answerLookupsOnlyTogether();
    assertThat(elements(key.send("GET", "/c?prefix=k"), "Size")).hasSize(8).containsOnly("5");
    answerLookupsOnlyTogether();
    assertThat(elements(owner.get("/c?prefix=k&format=xml").send(), "bytes"))
        .hasSize(8)
        .containsOnly("5");
  }

  @Test
  void aFailedLookupFailsTheListing() {
    NAMES.forEach(this::uploadInParts);
    server.watched.before(
        call -> {
          if (call.method().equals("head") && call.target().endsWith("/k3")) {
            throw WatchedStore.outage();
          }
        });

    key.send("GET", "/c").expect(503);
  }

  @Test
  void swiftCopiesAValueThatOnlyS3CanSet() {
    String value = "v".repeat(1000);
    send("PUT", "/c/k", "hello", "x-amz-meta-long: " + value).expect(200);

    owner.request("COPY", "/c/k").header("Destination", "c/plain").send().expect(201);
    assertThat(copyAdding("c/more", "short")).isEqualTo(201);
    assertThat(copyAdding("c/refused", value)).isEqualTo(400);

    assertThat(key.send("HEAD", "/c/plain").header("x-amz-meta-long")).isEqualTo(value);
    assertThat(key.send("HEAD", "/c/more").header("x-amz-meta-long")).isEqualTo(value);
    owner.head("/c/refused").expect(404);
  }

  private int copyAdding(String target, String value) {
    return owner
        .request("COPY", "/c/k")
        .header("Destination", target)
        .header("X-Object-Meta-New", value)
        .send()
        .status();
  }

  /** Returns the ETag. */
  private String uploadInParts(String name) {
    String upload = start("/c/" + name);
    return elements(complete(upload, part(upload, 1, name)).expect(200), "ETag").get(0);
  }

  private void answerLookupsOnlyTogether() {
    AtomicInteger waiting = new AtomicInteger();
    CompletableFuture<Boolean> all = new CompletableFuture<>();
    server.watched.before(
        call -> {
          if (call.method().equals("head") && call.target().contains("/c/k")) {
            if (waiting.incrementAndGet() == NAMES.size()) {
              all.complete(true);
            }
            all.orTimeout(20, SECONDS).join();
          }
        });
  }
}
