package dev.gatehouse.benchmarks;

import dev.gatehouse.benchmarks.fixture.Size;
import dev.gatehouse.benchmarks.report.Plot;
import dev.gatehouse.benchmarks.report.Row;
import dev.gatehouse.benchmarks.report.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs each part in a JVM of its own, and writes what they measured as a table and a plot. */
public final class Main {
  private static final String SMOKE = "--smoke";
  private static final String PREPARE = "--prepare";
  private static final String ROUND = "--round=";
  private static final String SMOKE_WARNING =
      "\nA smoke run uses far smaller sizes than the rows name, and its figures mean nothing.\n";

  private Main() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> names = new ArrayList<>(List.of(args));
    Size size = names.remove(SMOKE) ? Size.SMOKE : Size.FULL;
    boolean onlyPrepare = names.remove(PREPARE);
    for (String arg : args) {
      if (arg.matches(ROUND + "[1-9][0-9]{0,2}")) {
        names.remove(arg);
        System.setProperty(Size.ROUND, arg.substring(ROUND.length()));
      }
    }
    List<String> known = Stream.of(Part.values()).map(Part::toString).toList();
    if (!known.containsAll(names)) {
      System.err.printf(
          "Usage: benchmarks/run [%s] [%s] [%sSECONDS] [PART...]%n", SMOKE, PREPARE, ROUND);
      System.err.println("Parts: " + String.join(" ", known));
      System.exit(2);
    }
    List<Part> parts =
        Stream.of(Part.values())
            .filter(part -> names.isEmpty() || names.contains(part.toString()))
            .toList();
    parts.forEach(part -> part.prepare(size));
    if (!onlyPrepare
        && !measure(parts, size, ("benchmarks/run " + String.join(" ", args)).strip())) {
      System.exit(1);
    }
  }

  /** Returns whether every part finished. One that fails does not cost the others' figures. */
  private static boolean measure(List<Part> parts, Size size, String command)
      throws IOException, InterruptedException {
    Path folder = Files.createDirectories(size.folder());
    List<Row> rows = new ArrayList<>();
    List<Part> failed = new ArrayList<>();
    for (Part part : parts) {
      long start = System.nanoTime();
      part.runApart(size).ifPresentOrElse(rows::addAll, () -> failed.add(part));
      System.err.printf("%s took %d s%n", part, (System.nanoTime() - start) / 1_000_000_000);
    }
    String table = Table.of(rows, command, failed) + (size == Size.SMOKE ? SMOKE_WARNING : "");
    Files.writeString(folder.resolve("performance.md"), table);
    Files.writeString(folder.resolve("performance.svg"), Plot.of(rows));
    System.out.print(table);
    System.err.println("Wrote performance.md and performance.svg in " + folder);
    return failed.isEmpty();
  }
}
