package dev.gatehouse.internal.admin.model;

import dev.gatehouse.testkit.WatchedStore;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes one node's calls to the store fail. */
final class Faults {
  enum State {
    HEALTHY,
    FLAKY,
    CUT_OFF
  }

  private static final int FLAKY_PERCENT = 5;

  State state = State.HEALTHY;
  private final Tally tally;
  private final AtomicInteger failures = new AtomicInteger();

  Faults(WatchedStore store, Dice dice, Tally tally) {
    this.tally = tally;
    store.before(
        call -> {
          failIf(state == State.CUT_OFF, "cut off");
          failIf(state == State.FLAKY && dice.chance(FLAKY_PERCENT), "before taking effect");
        });
    store.after(
        call -> failIf(state == State.FLAKY && dice.chance(FLAKY_PERCENT), "after taking effect"));
  }

  /** Returns whether a call has failed since this was last asked. */
  boolean struck() {
    return failures.getAndSet(0) > 0;
  }

  private void failIf(boolean fails, String how) {
    if (fails) {
      failures.incrementAndGet();
      tally.count("failed store calls", how);
      throw WatchedStore.outage();
    }
  }
}
