package dev.gatehouse.store.internal.remote;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** Ends calls that take too long. A socket's time-out misses a blocked write and a trickle. */
public final class Alarms implements AutoCloseable {
  private final ScheduledThreadPoolExecutor timer;

  @SuppressWarnings("FutureReturnValueIgnored") // The tick cannot fail.
  public Alarms(String threadName) {
    timer =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, threadName);
              thread.setDaemon(true);
              return thread;
            });
    timer.setRemoveOnCancelPolicy(true);
    // An alarm that is first in the queue wakes the thread. Behind this tick, few are.
    timer.scheduleWithFixedDelay(() -> {}, 1, 1, SECONDS);
  }

  /** Runs {@code hangUp} after {@code limit}, unless the result is cancelled before. */
  public Future<?> set(Duration limit, Runnable hangUp) {
    return timer.schedule(hangUp, limit.toMillis(), MILLISECONDS);
  }

  public boolean isClosed() {
    return timer.isShutdown();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
