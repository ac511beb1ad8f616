package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.benchmarks.FilterBenchmark.Contender;
import dev.gatehouse.benchmarks.fixture.Credential;
import dev.gatehouse.benchmarks.fixture.Size;
import dev.gatehouse.benchmarks.report.Row;
import dev.gatehouse.benchmarks.report.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Time and memory for one request through the filter alone, by JMH. */
final class FilterCost {
  private record Cost(Sample nanos, Sample bytes) {
    Cost() {
      this(new Sample(new ArrayList<>()), new Sample(new ArrayList<>()));
    }
  }

  private FilterCost() {}

  static List<Row> measure(Size size) throws RunnerException {
    List<Row> rows = new ArrayList<>();
    rows.addAll(besideSpring(Credential.BEARER_TOKEN, 0.5, size));
    rows.addAll(besideSpring(Credential.JWT, 0.1, size));
    for (Credential kind :
        List.of(
            Credential.MACAROON,
            Credential.SIGNATURE_V4,
            Credential.PRESIGNED,
            Credential.APP_PASSWORD,
            Credential.TOKEN_WITH_RULES,
            Credential.TOKEN_WITH_POLICY)) {
      rows.addAll(alone(kind.label, Contender.GATEHOUSE, kind, size));
    }
    rows.addAll(alone("one that does nothing", Contender.NONE, Credential.BEARER_TOKEN, size));
    return rows;
  }

  private static List<Row> besideSpring(Credential kind, double goal, Size size)
      throws RunnerException {
    Cost ours = new Cost();
    Cost spring = new Cost();
    for (int round = 0; round < size.rounds(2); round++) {
      fork(Contender.GATEHOUSE, kind, size, ours);
      fork(Contender.SPRING_SECURITY, kind, size, spring);
    }
    return List.of(
        time(kind.label, ours).beside("Spring Security", spring.nanos()).atMost(goal),
        memory(kind.label, ours).beside("Spring Security", spring.bytes()).atMost(goal));
  }

  private static List<Row> alone(String label, Contender contender, Credential kind, Size size)
      throws RunnerException {
    Cost cost = new Cost();
    fork(contender, kind, size, cost);
    return List.of(time(label, cost), memory(label, cost));
  }

  private static Row time(String label, Cost cost) {
    return new Row("Filter: " + label, "ns", cost.nanos());
  }

  private static Row memory(String label, Cost cost) {
    return new Row("Filter: " + label, "bytes", cost.bytes());
  }

  /** Adds the iterations of one new JVM to {@code cost}. */
  private static void fork(Contender contender, Credential kind, Size size, Cost cost)
      throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(FilterBenchmark.class.getName())
            .param("contender", contender.name())
            .param("credential", kind.name())
            .param("size", size.name())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(size == Size.FULL ? 1 : 0)
            .warmupIterations(1)
            .warmupTime(TimeValue.milliseconds(size.millis(3500).toMillis()))
            .measurementIterations(size.rounds(5))
            .measurementTime(TimeValue.milliseconds(size.millis(250).toMillis()))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    for (IterationResult iteration :
        new Runner(options).runSingle().getAggregatedResult().getIterationResults()) {
      cost.nanos().values().add(iteration.getPrimaryResult().getScore());
      cost.bytes()
          .values()
          .add(
              requireNonNull(iteration.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
    }
  }
}
