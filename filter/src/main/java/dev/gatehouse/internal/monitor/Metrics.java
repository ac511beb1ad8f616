package dev.gatehouse.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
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

    void publish(String name, String help, String[] labels, MetricsSink sink);
  }

  /** The series of one name. */
  final class Family<S extends Series> {
    private final Map<List<String>, S> series = new ConcurrentHashMap<>();
    private final String name;
    private final String type;
    private final String help;
    private final Supplier<S> maker;

    private Family(String name, String type, String help, Supplier<S> maker) {
      this.name = name;
      this.type = type;
      this.help = help;
      this.maker = maker;
    }

    /** Takes each label's name and then its value. */
    S with(String... labels) {
      List<String> key = List.of(labels);
      S known = series.get(key);
      return known != null ? known : create(key, labels);
    }

    private S create(List<String> key, String[] labels) {
      S made = maker.get();
      S earlier = series.putIfAbsent(key, made);
      if (earlier != null) {
        return earlier;
      }
      announce(sink -> made.publish(name, help, labels, sink));
      return made;
    }
  }

  /** A count that takes no lock. */
  static final class Counter extends LongAdder implements Series {
    @Override
    public void write(String name, String labels, StringBuilder out) {
      sample(name, labels, sum(), out);
    }

    @Override
    public void publish(String name, String help, String[] labels, MetricsSink sink) {
      sink.counter(name, help, labels, this::sum);
    }
  }

  private record Reading(String type, Supplier<Number> value) implements Series {
    @Override
    public void write(String name, String labels, StringBuilder out) {
      sample(name, labels, value.get(), out);
    }

    @Override
    public void publish(String name, String help, String[] labels, MetricsSink sink) {
      if (type.equals("counter")) {
        sink.counter(name, help, labels, value);
      } else {
        sink.gauge(name, help, labels, value);
      }
    }
  }

  private final Map<String, Family<?>> families = new ConcurrentSkipListMap<>();
  private final List<Consumer<MetricsSink>> announcements = new ArrayList<>();
  private final List<MetricsSink> sinks = new ArrayList<>();

  Family<Counter> counters(String name, String help) {
    return add(name, "counter", help, Counter::new);
  }

  Family<Histogram> histograms(String name, String help) {
    return add(name, "histogram", help, Histogram::new);
  }

  /** Adds a figure that is kept elsewhere. */
  void reading(String name, String type, String help, Supplier<Number> value) {
    add(name, type, help, () -> new Reading(type, value)).with();
  }

  synchronized void publishTo(MetricsSink sink) {
    sinks.add(sink);
    announcements.forEach(announcement -> announcement.accept(sink));
  }

  private synchronized void announce(Consumer<MetricsSink> announcement) {
    announcements.add(announcement);
    sinks.forEach(announcement);
  }

  String text() {
    StringBuilder out = new StringBuilder();
    families.forEach(
        (name, family) -> {
          out.append("# HELP " + name + " " + family.help + "\n");
          out.append("# TYPE " + name + " " + family.type + "\n");
          Map<String, Series> sorted = new TreeMap<>();
          family.series.forEach((labels, series) -> sorted.put(spell(labels), series));
          sorted.forEach((labels, series) -> series.write(name, labels, out));
        });
    return out.toString();
  }

  private static String spell(List<String> labels) {
    StringJoiner text = new StringJoiner(",");
    for (int i = 0; i < labels.size(); i += 2) {
      text.add(labels.get(i) + "=\"" + labels.get(i + 1) + "\"");
    }
    return text.toString();
  }

  static void sample(String name, String labels, Number value, StringBuilder out) {
    out.append(name + (labels.isEmpty() ? "" : "{" + labels + "}") + " " + value + "\n");
  }

  private <S extends Series> Family<S> add(
      String name, String type, String help, Supplier<S> maker) {
    Family<S> family = new Family<>("gatehouse_" + name, type, help, maker);
    families.put(family.name, family);
    return family;
  }
}
