package dev.gatehouse.internal.admin.model;

import java.util.List;
import java.util.random.RandomGenerator;

/** The seeded choices. */
record Dice(RandomGenerator random) {
  boolean chance(int percent) {
    return roll(100) < percent;
  }

  int roll(int sides) {
    return random.nextInt(sides);
  }

  <T> T pick(List<T> choices) {
    return choices.get(roll(choices.size()));
  }
}
