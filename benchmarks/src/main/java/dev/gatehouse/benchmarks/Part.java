package dev.gatehouse.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.benchmarks.fixture.Crowd;
import dev.gatehouse.benchmarks.fixture.KeptStore;
import dev.gatehouse.benchmarks.fixture.Size;
import dev.gatehouse.benchmarks.process.ShippedServer;
import dev.gatehouse.benchmarks.report.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.springframework.util.FileSystemUtils;

/** The parts of a run. Each has a JVM to itself, so that none is compiled for another's work. */
public enum Part {
  SERVER(ServerSpeed::measure, size -> ShippedServer.build(), "-Xmx1g"),
  TOKENS(Throughput::ofTokens, Crowd::open, Part.SERVER_HEAP),
  CREDENTIALS(Throughput::ofOtherCredentials, Crowd::open, Part.SERVER_HEAP),
  FILTER(FilterCost::measure, Crowd::open, Part.SERVER_HEAP),
  FIRST_USE(FirstUse::measure, Crowd::open, Part.SERVER_HEAP),
  LOGIN(RepeatLogins::measure, RepeatLogins::store, Part.SERVER_HEAP),
  SCALE(Scale::measure, Census::all, "-Xmx256m"),
  BULK(Bulk::measure, Census::all, "-Xmx64m"),
  FLOOD(Floods::measure, Crowd::open, Part.SERVER_HEAP),
  UPLOAD(Uploads::measure, size -> {}, Part.SERVER_HEAP);

  /** A small young generation, so that even a short round pays for its own garbage. */
  private static final String SERVER_HEAP = "-Xms1g -Xmx1g -Xmn64m";

  private interface Measurement {
    List<Row> run(Size size) throws Exception;
  }

  @SuppressWarnings("ImmutableEnumChecker")
  private final Measurement measurement;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Consumer<Size> preparation;

  private final String heap;

  Part(Measurement measurement, Consumer<Size> preparation, String heap) {
    this.measurement = measurement;
    this.preparation = preparation;
    this.heap = heap;
  }

  /** Runs the part and size that the arguments name, and leaves its rows in a file. */
  public static void main(String[] args) {
    Part part = valueOf(args[0]);
    Size size = Size.valueOf(args[1]);
    // A thread that still waits on a socket must not keep the part, and its servers, alive.
    try {
      new ObjectMapper().writeValue(part.results(size).toFile(), part.measurement.run(size));
      System.exit(0);
    } catch (Exception | AssertionError e) {
      e.printStackTrace();
      System.exit(1);
    }
  }

  /** Makes the stores that this part needs, unless an earlier run has. */
  void prepare(Size size) {
    preparation.accept(size);
  }

  /** Returns nothing if the part failed, which it explains itself. */
  Optional<List<Row>> runApart(Size size) throws IOException, InterruptedException {
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    if (this != SERVER) {
      return runApart(size, temporary);
    }
    // Its stores are temporary files, and belong in memory like the kept ones.
    Path home = Files.isWritable(KeptStore.MEMORY) ? KeptStore.MEMORY : temporary;
    Path scratch = Files.createTempDirectory(home, "gatehouse-servers");
    try {
      return runApart(size, scratch);
    } finally {
      FileSystemUtils.deleteRecursively(scratch);
    }
  }

  private Optional<List<Row>> runApart(Size size, Path temporary)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(heap.split(" ")));
    command.add("-XX:+ExitOnOutOfMemoryError");
    command.add("-Djava.io.tmpdir=" + temporary);
    command.add("-Dgatehouse.root=" + System.getProperty("gatehouse.root", ".."));
    command.add("-D" + Size.ROUND + "=" + size.round().toSeconds());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Part.class.getName(), name(), size.name()));
    return new ProcessBuilder(command).inheritIO().start().waitFor() == 0
        ? Optional.of(List.of(new ObjectMapper().readValue(results(size).toFile(), Row[].class)))
        : Optional.empty();
  }

  private Path results(Size size) {
    return size.folder().resolve(this + ".json");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
