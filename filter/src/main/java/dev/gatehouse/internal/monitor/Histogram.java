package dev.gatehouse.internal.monitor;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.IntStream;

/** Times, in buckets that span a local disk and a remote store that has to be tried again. */
final class Histogram implements Metrics.Series {
  private static final double[] BOUNDS = {
    0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10
  };

  private final AtomicLongArray counts = new AtomicLongArray(BOUNDS.length + 1);
  private final DoubleAdder sum = new DoubleAdder();

  void observe(double seconds) {
    int found = Arrays.binarySearch(BOUNDS, seconds);
    counts.incrementAndGet(found < 0 ? -found - 1 : found);
    sum.add(seconds);
  }

  @Override
  public void write(String name, String labels, StringBuilder out) {
    long upTo = 0;
    for (int i = 0; i < counts.length(); i++) {
      upTo += counts.get(i);
      String bound = i < BOUNDS.length ? Double.toString(BOUNDS[i]) : "+Inf";
      Metrics.sample(name + "_bucket", labels + ",le=\"" + bound + "\"", upTo, out);
    }
    Metrics.sample(name + "_sum", labels, sum.sum(), out);
    Metrics.sample(name + "_count", labels, upTo, out);
  }

  @Override
  public void publish(String name, String help, String[] labels, MetricsSink sink) {
    sink.timer(name, help, labels, this::count, sum::sum);
  }

  private long count() {
    return IntStream.range(0, counts.length()).mapToLong(counts::get).sum();
  }
}
