package dev.gatehouse.internal.admin.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.credential.jwt.RevokedSessions;
import dev.gatehouse.internal.persistence.BackgroundJobs;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.TestClock;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Two nodes on one store, with their time, their faults, and the judge of their answers. */
final class TwoNodes implements AutoCloseable {
  /** Of tokens, JWTs, macaroons, locators and browser sessions. */
  static final Duration LIFE = Duration.ofMinutes(10);

  private static final int LONGEST_TICK = 10;

  final TestClock clock = new TestClock();
  private final List<ObjectStore> stores = new ArrayList<>();
  private final List<TestNode> nodes = new ArrayList<>();
  private final List<Faults> faults = new ArrayList<>();
  private final long[] caughtUp = new long[2];
  private final List<String> steps = new ArrayList<>();
  private final Tally tally;

  TwoNodes(Path folder, Dice faultDice, Tally tally) {
    this.tally = tally;
    clock.advance(
        Duration.between(clock.instant(), clock.instant().truncatedTo(ChronoUnit.SECONDS)));
    for (int i = 0; i < 2; i++) {
      stores.add(Stores.open("file:" + folder, Map.of()));
      TestNode node =
          new TestNode(
              stores.get(i),
              clock,
              settings ->
                  settings
                      .tokenLife(LIFE)
                      .locatorLife(LIFE)
                      .set("session_life", String.valueOf(LIFE.toSeconds()))
                      .basicAuth(true)
                      // Basic sends a dead password with each request, and the model has no
                      // throttle.
                      .set("max_login_failures", "200")
                      .jwtIssuer("https://id.example/auth")
                      .routes("GET /blocks/* signed-locator, " + Model.GROUP_ROUTES)
                      .locatorSource("/page"));
      // Stops the background threads. Their work is done in pass(), so that a seed repeats.
      node.part(BackgroundJobs.class).close();
      nodes.add(node);
      faults.add(new Faults(node.watched, faultDice, tally));
    }
  }

  TestNode node(int index) {
    return nodes.get(index);
  }

  /** Returns the number of the next step. */
  long step() {
    return steps.size() + 1L;
  }

  Viewpoint view(int node) {
    return new Viewpoint(node, caughtUp[node], clock.instant());
  }

  /** Knows of every change, as whoever reads the store does. */
  Viewpoint storeView() {
    return new Viewpoint(Outcome.NO_NODE, Long.MAX_VALUE, clock.instant());
  }

  void count(String kind, String column) {
    tally.count(kind, column);
  }

  /** Describes the step that was judged last. */
  Outcome outcome(int node, boolean sure) {
    return new Outcome(sure, node, steps.size(), clock.instant());
  }

  void setStore(int node, Faults.State state) {
    faults.get(node).state = state;
    note("the store of node " + node + " is " + state);
  }

  boolean isCutOff(int node) {
    return faults.get(node).state == Faults.State.CUT_OFF;
  }

  void pass(int seconds) {
    note(seconds + " s pass");
    tally.count("clock moves", "all");
    for (int left = seconds; left > 0; left -= LONGEST_TICK) {
      clock.advance(Duration.ofSeconds(Math.min(left, LONGEST_TICK)));
      nodes.forEach(TwoNodes::keepUp);
    }
    for (int node = 0; node < 2; node++) {
      if (!faults.get(node).struck() && seconds >= Viewpoint.BOUND.toSeconds()) {
        caughtUp[node] = steps.size();
      }
    }
  }

  private static void keepUp(TestNode node) {
    try {
      node.poll();
      node.part(Journal.class).prune();
      node.part(RevokedSessions.class).prune();
    } catch (StoreException e) {
      // The next tick tries again, as the background threads would.
    }
  }

  /**
   * Holds an answer against the model's verdict, and returns whether a store call failed for it.
   */
  boolean judge(String kind, int node, String what, Verdict verdict, int status) {
    note("node %d: %s: model %s, got %d".formatted(node, what, verdict, status));
    boolean struck = faults.get(node).struck();
    if (status >= 500) {
      assertThat(status).as("A failure is 503").isEqualTo(503);
      assertThat(struck).as("Only a failed store call gives 503").isTrue();
      tally.count(kind, "503");
    } else if (verdict == Verdict.UNKNOWN) {
      tally.count(kind, "unknown");
    } else if (verdict == Verdict.YES) {
      assertThat(status).as("What the model allows gets through").isBetween(200, 204);
      tally.count(kind, "allowed");
    } else {
      assertThat(status).as("What the model refuses is refused").isIn(400, 401, 403, 404, 409);
      tally.count(kind, "refused");
    }
    return struck;
  }

  private void note(String step) {
    steps.add(step() + ". " + step);
  }

  String history() {
    return String.join("\n", steps);
  }

  @Override
  public void close() {
    nodes.forEach(TestNode::close);
    stores.forEach(ObjectStore::close);
  }
}
