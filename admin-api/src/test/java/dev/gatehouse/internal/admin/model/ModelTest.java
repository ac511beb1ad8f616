package dev.gatehouse.internal.admin.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds two nodes against the {@link Model}, through seeded random steps and store faults. */
class ModelTest {
  private static final int FIRST_SEED = Integer.getInteger("gatehouse.seed", 1);
  private static final int SEEDS = Integer.getInteger("gatehouse.seeds", 1);
  private static final int STEPS = Integer.getInteger("gatehouse.steps", 3000);

  @TempDir Path folder;

  @Test
  void whatTheModelRefusesIsRefusedAndWhatItAllowsGetsThrough() {
    Tally tally = new Tally();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      run(seed, tally);
    }
    System.out.println(tally);
    for (Credential.Scheme scheme : Credential.Scheme.values()) {
      assertThat(tally.columnsOf("requests by " + scheme))
          .as("No answer was wrong, but the run was too short to try %s both ways", scheme)
          .contains("allowed", "refused");
    }
    for (String kind :
        List.of(
            "requests as a group's member",
            "requests by an app password in Basic",
            "requests in an app password's role",
            "requests by a temporary URL",
            "logins with a code")) {
      assertThat(tally.columnsOf(kind)).as(kind).contains("allowed", "refused");
    }
    assertThat(tally.columnsOf("requests by an admin under a Deny")).contains("refused");
    for (String kind : List.of("suspensions", "sessions", "invitations")) {
      assertThat(tally.columnsOf("changes of " + kind)).as(kind).contains("allowed");
    }
    assertThat(tally.columnsOf("failed store calls")).hasSize(3);
  }

  private void run(int seed, Tally tally) {
    SplittableRandom random = new SplittableRandom(seed);
    try (TwoNodes nodes =
        new TwoNodes(folder.resolve("seed-" + seed), new Dice(random.split()), tally)) {
      try {
        new Driver(nodes, new Dice(random)).run(STEPS);
      } catch (AssertionError | RuntimeException e) {
        System.out.println(nodes.history());
        throw new AssertionError(
            "-Dgatehouse.seed=%d fails at step %d; the steps are in the test's output. %s"
                .formatted(seed, nodes.step() - 1, e.getMessage()),
            e);
      }
    }
  }
}
