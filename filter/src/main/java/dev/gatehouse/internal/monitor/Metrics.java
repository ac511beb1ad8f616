package dev.gatehouse.internal.monitor;

import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/**
 * A node's figures, in Prometheus's text format. Labels come from the code and never from a
 * request, so their number is bounded and none needs escaping.
 */
final class Metrics {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** The samples of one name and one set of labels. */
  interface Series {
    void write(String name, String labels, StringBuilder out);
  }

  /** The series of one name. */
  static final class Family<S extends Series> {
    private final Map<String, S> series = new ConcurrentSkipListMap<>();
    private final String type;
    private final String help;
    private final Supplier<S> maker;

    private Family(String type, String help, Supplier<S> maker) {
      this.type = type;
      this.help = help;
      this.maker = maker;
    }

    /** Takes each label's name and then its value. */
    S with(String... labels) {
      StringJoiner key = new StringJoiner(",");
      for (int i = 0; i < labels.length; i += 2) {
        key.add(labels[i] + "=\"" + labels[i + 1] + "\"");
      }
      return series.computeIfAbsent(key.toString(), absent -> maker.get());
    }
  }

  /** A count that takes no lock. */
  static final class Counter extends LongAdder implements Series {
    @Override
    public void write(String name, String labels, StringBuilder out) {
      sample(name, labels, sum(), out);
    }
  }

  private final Map<String, Family<?>> families = new ConcurrentSkipListMap<>();

  Family<Counter> counters(String name, String help) {
    return add(name, "counter", help, Counter::new);
  }

  Family<Histogram> histograms(String name, String help) {
    return add(name, "histogram", help, Histogram::new);
  }

  /** Adds a figure that is kept elsewhere. */
  void reading(String name, String type, String help, Supplier<Number> value) {
    this.<Series>add(
            name, type, help, () -> (full, labels, out) -> sample(full, labels, value.get(), out))
        .with();
  }

  String text() {
    StringBuilder out = new StringBuilder();
    families.forEach(
        (name, family) -> {
          out.append("# HELP " + name + " " + family.help + "\n");
          out.append("# TYPE " + name + " " + family.type + "\n");
          family.series.forEach((labels, series) -> series.write(name, labels, out));
        });
    return out.toString();
  }

  static void sample(String name, String labels, Number value, StringBuilder out) {
    out.append(name + (labels.isEmpty() ? "" : "{" + labels + "}") + " " + value + "\n");
  }

  private <S extends Series> Family<S> add(
      String name, String type, String help, Supplier<S> maker) {
    Family<S> family = new Family<>(type, help, maker);
    families.put("gatehouse_" + name, family);
    return family;
  }
}
