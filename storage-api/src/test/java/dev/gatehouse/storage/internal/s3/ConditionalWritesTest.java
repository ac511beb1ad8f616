package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.storage.internal.core.WriteLocks;
import dev.gatehouse.store.ContainerPath;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ConditionalWritesTest extends S3Fixture {
  private static final String IF_HELLO = "if-match: \"" + HELLO_MD5 + '"';

  @Test
  void aPutACopyAndACompletionReplaceOnlyTheVersionThatTheyName() {
    assertThat(error(send("PUT", "/c/k", "new", IF_HELLO))).isEqualTo("404 NoSuchKey");
    owner.upload("/c/k", "other");
    owner.upload("/c/source", "hello");
    String upload = start("/c/k");
    String parts = part(upload, 1, "joined");
    assertThat(
            List.of(
                error(send("PUT", "/c/k", "new", IF_HELLO)),
                error(send("PUT", "/c/k", "", IF_HELLO, "x-amz-copy-source: c/source")),
                error(complete(upload, parts, IF_HELLO))))
        .containsOnly("412 PreconditionFailed");
    assertThat(owner.read("/c/k")).isEqualTo("other");

    send("PUT", "/c/k", "hello", "if-match: *").expect(200);
    send("PUT", "/c/k", "", IF_HELLO, "x-amz-copy-source: c/source").expect(200);
    complete(upload, parts, IF_HELLO).expect(200);
    complete(upload, parts, IF_HELLO).expect(200);
    assertThat(owner.read("/c/k")).isEqualTo("joined");
  }

  @Test
  void theConditionMustStillHoldWhenTheBodyEnds() {
    owner.upload("/c/k", "hello");
    AtomicBoolean due = new AtomicBoolean(true);
    server.watched.before(
        call -> {
          if (call.method().equals("put")
              && call.target().endsWith("/c/k")
              && due.getAndSet(false)) {
            send("PUT", "/c/k", "quicker", IF_HELLO).expect(200);
          }
        });
    assertThat(error(send("PUT", "/c/k", "slower", IF_HELLO))).isEqualTo("412 PreconditionFailed");
    assertThat(owner.read("/c/k")).isEqualTo("quicker");
  }

  @Test
  void theLockOfAnotherNodeHoldsUntilItExpires() {
    owner.upload("/c/k", "hello");
    WriteLocks otherNode = new WriteLocks(server.files, "AUTH_", server.clock);
    assertThat(otherNode.on(new ContainerPath(owner.accountId(), "c").object("k")).tryTake())
        .isTrue();
    for (int i = 0; i < 2; i++) {
      assertThat(error(send("PUT", "/c/k", "new", IF_HELLO)))
          .isEqualTo("409 ConditionalRequestConflict");
      server.clock.advance(Duration.ofMinutes(5));
    }
    assertThat(owner.read("/c/k")).isEqualTo("hello");
    send("PUT", "/c/k", "new", IF_HELLO).expect(200);
    assertThat(hidden("locks", "")).hasSize(2);
    server.clock.advance(Duration.ofMinutes(5));
    sweep();
    assertThat(hidden("locks", "")).isEmpty();
  }

  @Test
  void whoMayNotReadCannotGuessAnEtag() {
    server.addUser(account, "writer");
    owner.post("/c").header("X-Container-Write", account + ":writer").send().expect(204);
    owner.upload("/c/k", "hello");
    key = keyOf("writer");
    assertThat(error(send("PUT", "/c/k", "new", IF_HELLO))).isEqualTo("403 AccessDenied");
    assertThat(owner.read("/c/k")).isEqualTo("hello");
  }
}
