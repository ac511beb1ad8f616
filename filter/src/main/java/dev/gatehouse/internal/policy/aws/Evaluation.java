package dev.gatehouse.internal.policy.aws;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request's way through its policies, which together may take only so much work. */
public final class Evaluation {
  /** A step is about one character compared. */
  static final int MAX_STEPS = 500_000;

  private static final int KEYS = AwsKey.values().length;

  private final Function<AwsKey, @Nullable String> source;
  private @Nullable String @Nullable [] values;
  private long known;
  private int steps;

  public Evaluation(Function<AwsKey, @Nullable String> source) {
    this.source = source;
  }

  /** Reads each key once, however many statements name it. */
  @SuppressWarnings("EnumOrdinal") // It indexes an array that lives for one request.
  @Nullable String value(AwsKey key) {
    if (values == null) {
      values = new String[KEYS];
    }
    int index = key.ordinal();
    if ((known & 1L << index) == 0) {
      values[index] = source.apply(key);
      known |= 1L << index;
    }
    return values[index];
  }

  void spend(int count) {
    steps += count;
    if (steps > MAX_STEPS) {
      throw new AwsRequest.Undecidable("matching takes more than 500,000 steps");
    }
  }
}
