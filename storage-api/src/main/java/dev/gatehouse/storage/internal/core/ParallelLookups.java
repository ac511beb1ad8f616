package dev.gatehouse.storage.internal.core;

import static java.util.concurrent.CompletableFuture.runAsync;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Describes the entries of a listing, with several calls to the store under way at once. */
public final class ParallelLookups {
  private static final int PER_LISTING = 32;
  private static final int IN_ALL = 128;

  /** Has no queue: a listing that finds every thread busy works alone, and waits for no other. */
  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          IN_ALL,
          5,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          ParallelLookups::daemon,
          new ThreadPoolExecutor.CallerRunsPolicy());

  private ParallelLookups() {}

  /**
   * Returns the descriptions in the order of their entries, or throws what one of them threw.
   *
   * @param callsStore says which entries are worth a thread
   */
  public static <T, R> List<R> map(
      List<T> entries, Predicate<T> callsStore, Function<T, R> describe) {
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(entries.size());
    AtomicInteger next = new AtomicInteger();
    Runnable worker =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < entries.size(); i = next.getAndIncrement()) {
              results.set(i, describe.apply(entries.get(i)));
            }
          } finally {
            // After a failure, the others begin nothing more.
            next.set(entries.size());
          }
        };
    long workers = entries.stream().filter(callsStore).limit(PER_LISTING).count();
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int i = 1; i < workers && next.get() < entries.size(); i++) {
      others.add(runAsync(worker, THREADS));
    }
    worker.run();
    try {
      others.forEach(CompletableFuture::join);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
    return IntStream.range(0, entries.size()).mapToObj(results::get).toList();
  }

  private static Thread daemon(Runnable job) {
    Thread thread = new Thread(job, "listing-lookup");
    thread.setDaemon(true);
    return thread;
  }
}
