package dev.gatehouse.internal.admin.model;

import java.time.Instant;

/**
 * How a change ended.
 *
 * @param sure false if it got 503, and so may or may not have happened
 * @param node the one that made it, or {@link #NO_NODE} if it turned out to be made already
 */
record Outcome(boolean sure, int node, long step, Instant time) {
  static final int NO_NODE = -1;

  Outcome doubted() {
    return new Outcome(false, node, step, time);
  }
}
