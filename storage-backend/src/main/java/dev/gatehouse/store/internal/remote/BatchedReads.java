package dev.gatehouse.store.internal.remote;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/**
 * Lets the callers that ask for a key during one read of it share the next. It is no cache: every
 * answer comes from a read that began after its caller asked.
 */
public final class BatchedReads<K, V> {
  private final ConcurrentMap<K, CompletableFuture<V>> waiting = new ConcurrentHashMap<>();
  private final ConcurrentMap<K, CompletableFuture<V>> running = new ConcurrentHashMap<>();
  private final Function<K, V> source;
  private final Duration patience;

  /** Waits for a running read no longer than {@code patience}, in case that one has stalled. */
  public BatchedReads(Function<K, V> source, Duration patience) {
    this.source = source;
    this.patience = patience;
  }

  public V read(K key) {
    CompletableFuture<V> batch = new CompletableFuture<>();
    CompletableFuture<V> open = waiting.putIfAbsent(key, batch);
    return open == null ? lead(key, batch) : follow(open);
  }

  private V lead(K key, CompletableFuture<V> batch) {
    try {
      awaitRunning(key);
      running.put(key, batch);
      // Nobody joins after this, so the read begins after each member asked.
      waiting.remove(key, batch);
      V value = source.apply(key);
      batch.complete(value);
      return value;
    } catch (RuntimeException | Error e) {
      waiting.remove(key, batch);
      batch.completeExceptionally(e);
      throw e;
    } finally {
      running.remove(key, batch);
    }
  }

  private void awaitRunning(K key) {
    CompletableFuture<V> earlier = running.get(key);
    try {
      if (earlier != null) {
        earlier.get(patience.toNanos(), NANOSECONDS);
      }
    } catch (ExecutionException | TimeoutException expected) {
      // That is for its own callers to deal with.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private V follow(CompletableFuture<V> batch) {
    try {
      return batch.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }
}
