package dev.gatehouse.internal.crypto;

import dev.gatehouse.internal.Refusal;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Bounds the cores and the memory of running hashes, and the threads that wait for them. */
final class HashQueue {
  private final Semaphore places;
  private final Semaphore cores;
  private final Semaphore memory;

  HashQueue(int cores, int memoryKib, int places) {
    this.places = new Semaphore(places);
    this.cores = new Semaphore(cores, true);
    this.memory = new Semaphore(memoryKib, true);
  }

  /** Runs a hash in its turn, or throws a {@link Refusal} at once if the queue is full. */
  <T> T run(int memoryKib, Supplier<T> hash) {
    if (!places.tryAcquire()) {
      throw new Refusal(503, "Too many keys are waiting to be hashed; try again");
    }
    cores.acquireUninterruptibly();
    memory.acquireUninterruptibly(memoryKib);
    try {
      return hash.get();
    } finally {
      memory.release(memoryKib);
      cores.release();
      places.release();
    }
  }
}
