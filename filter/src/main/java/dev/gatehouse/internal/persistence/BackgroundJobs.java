package dev.gatehouse.internal.persistence;

import dev.gatehouse.internal.text.Text;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each background job on its own thread, so that a slow one delays no revocation. */
public final class BackgroundJobs implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(BackgroundJobs.class);

  record Job(Duration interval, Runnable step) {}

  private final List<Job> jobs = new CopyOnWriteArrayList<>();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final CountDownLatch closed = new CountDownLatch(1);

  public void every(Duration interval, String job, Runnable step) {
    Thread thread =
        new Thread(() -> repeat(interval, job, step), "gatehouse-" + job.replace(' ', '-'));
    thread.setDaemon(true);
    jobs.add(new Job(interval, step));
    threads.add(thread);
    thread.start();
  }

  /** For a test that runs them all by its own clock. */
  List<Job> scheduled() {
    return List.copyOf(jobs);
  }

  private void repeat(Duration interval, String job, Runnable step) {
    boolean failing = false;
    long lastStart = System.nanoTime();
    while (awaitNextRun(lastStart + interval.toNanos())) {
      lastStart = System.nanoTime();
      try {
        step.run();
        if (failing) {
          log.info("Can {} again", job);
        }
        failing = false;
      } catch (RuntimeException | Error e) {
        // Memory that a request has used up comes back, and revocations must still arrive then.
        failing = failing || warn(job, e);
      }
    }
  }

  /** Returns whether the line was written, which takes memory too. */
  private boolean warn(String job, Throwable failure) {
    try {
      if (closed.getCount() > 0) {
        log.warn("Cannot {}, and will keep trying: {}", job, Text.printable(failure.toString()));
      }
      return true;
    } catch (RuntimeException | Error e) {
      return false;
    }
  }

  private boolean awaitNextRun(long nanoTime) {
    try {
      return !closed.await(nanoTime - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (OutOfMemoryError e) {
      // To join the latch's queue takes memory, and to park does not.
      LockSupport.parkNanos(nanoTime - System.nanoTime());
      return closed.getCount() > 0;
    }
  }

  @Override
  public void close() {
    closed.countDown();
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(1000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
