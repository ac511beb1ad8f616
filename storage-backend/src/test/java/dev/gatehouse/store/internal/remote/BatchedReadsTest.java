package dev.gatehouse.store.internal.remote;

import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BatchedReadsTest {
  private static final Duration PATIENT = Duration.ofMinutes(5);

  private final AtomicInteger reads = new AtomicInteger();
  private final CompletableFuture<Void> firstReadEnds = new CompletableFuture<>();

  @Test
  void thoseWhoAskDuringAReadShareTheNext() throws Exception {
    BatchedReads<String, Integer> batched = slowAtFirst(PATIENT, reads::get);
    FutureTask<Integer> first = waitingFor(batched);
    List<FutureTask<Integer>> later = Stream.generate(() -> waitingFor(batched)).limit(5).toList();
    firstReadEnds.complete(null);

    assertThat(first.get()).isEqualTo(1);
    for (FutureTask<Integer> reader : later) {
      assertThat(reader.get()).isEqualTo(2);
    }
    assertThat(batched.read("key")).as("nothing is kept").isEqualTo(3);
  }

  @Test
  void aFailureReachesItsWholeBatchAndNoOther() throws Exception {
    StoreException outage = new StoreException(UNAVAILABLE, "down");
    BatchedReads<String, Integer> batched =
        slowAtFirst(
            PATIENT,
            () -> {
              if (reads.get() == 2) {
                throw outage;
              }
              return reads.get();
            });
    FutureTask<Integer> first = waitingFor(batched);
    List<FutureTask<Integer>> later = List.of(waitingFor(batched), waitingFor(batched));
    firstReadEnds.complete(null);

    assertThat(first.get()).isEqualTo(1);
    later.forEach(reader -> assertThatThrownBy(reader::get).cause().isSameAs(outage));
    assertThat(batched.read("key")).isEqualTo(3);
  }

  @Test
  void aStalledReadHoldsUpNoOtherKey() throws Exception {
    assertPasses(slowAtFirst(PATIENT, reads::get), "other");
  }

  @Test
  void aStalledReadHoldsUpItsKeyOnlyBriefly() throws Exception {
    assertPasses(slowAtFirst(Duration.ofMillis(1), reads::get), "key");
  }

  private void assertPasses(BatchedReads<String, Integer> batched, String key) throws Exception {
    FutureTask<Integer> stalled = waitingFor(batched);
    assertThat(batched.read(key)).isEqualTo(2);
    firstReadEnds.complete(null);
    assertThat(stalled.get()).isEqualTo(1);
  }

  private BatchedReads<String, Integer> slowAtFirst(Duration patience, IntSupplier later) {
    return new BatchedReads<>(
        key -> {
          if (reads.incrementAndGet() > 1) {
            return later.getAsInt();
          }
          firstReadEnds.join();
          return 1;
        },
        patience);
  }

  /** Returns once the new reader is parked. */
  private static FutureTask<Integer> waitingFor(BatchedReads<String, Integer> batched) {
    FutureTask<Integer> task = new FutureTask<>(() -> batched.read("key"));
    Thread reader = new Thread(task);
    reader.setDaemon(true);
    reader.start();
    while (!task.isDone() && LockSupport.getBlocker(reader) == null) {
      Thread.onSpinWait();
    }
    return task;
  }
}
