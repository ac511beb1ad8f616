package dev.gatehouse.internal.monitor;

import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Another metrics library. It is told once of each series, under its Prometheus name, and reads the
 * value when it likes. Labels are each name and then its value.
 */
public interface MetricsSink {
  void counter(String name, String help, String[] labels, Supplier<Number> count);

  void gauge(String name, String help, String[] labels, Supplier<Number> value);

  void timer(
      String name, String help, String[] labels, LongSupplier count, Supplier<Number> seconds);
}
