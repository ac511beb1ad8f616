package dev.gatehouse.spring.internal.actuator;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.gatehouse.internal.monitor.MetricsSink;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Registers meters that read the node's own figures, so a request pays nothing for them. Names lose
 * the suffixes that Micrometer adds for Prometheus. Meters hold their object only weakly, so that
 * is the registry.
 */
record MicrometerSink(MeterRegistry registry) implements MetricsSink {
  @Override
  public void counter(String name, String help, String[] labels, Supplier<Number> count) {
    FunctionCounter.builder(dotted(name), registry, unused -> count.get().doubleValue())
        .description(help)
        .tags(labels)
        .register(registry);
  }

  @Override
  public void gauge(String name, String help, String[] labels, Supplier<Number> value) {
    Gauge.builder(dotted(name), value)
        .description(help)
        .baseUnit(name.endsWith("_seconds") ? "seconds" : null)
        .tags(labels)
        .register(registry);
  }

  @Override
  public void timer(
      String name, String help, String[] labels, LongSupplier count, Supplier<Number> seconds) {
    FunctionTimer.builder(
            dotted(name),
            registry,
            unused -> count.getAsLong(),
            unused -> seconds.get().doubleValue(),
            SECONDS)
        .description(help)
        .tags(labels)
        .register(registry);
  }

  private static String dotted(String name) {
    return name.replaceFirst("_(total|seconds)$", "").replace('_', '.');
  }
}
