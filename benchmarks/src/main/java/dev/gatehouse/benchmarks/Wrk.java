package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.benchmarks.fixture.Request;
import dev.gatehouse.benchmarks.process.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;

/** Load from wrk, in a process of its own, on 32 connections. One failed reply fails the run. */
final class Wrk {
  private static final int CONNECTIONS = 32;
  private static final int WARM_UP_CONNECTIONS = 2;

  record Tally(long replies, long bytes, long micros, long refused, long broken) {}

  private final int port;
  private final Path script = temporaryFile();
  private final Path requests = temporaryFile();
  private long sent;

  Wrk(int port, List<Request> heads) throws IOException {
    this(port, heads, "");
  }

  Wrk(int port, List<Request> heads, String body) throws IOException {
    this.port = port;
    try (InputStream lua = requireNonNull(Wrk.class.getResourceAsStream("rotate.lua"))) {
      Files.copy(lua, script, StandardCopyOption.REPLACE_EXISTING);
    }
    try (OutputStream file = Files.newOutputStream(requests)) {
      for (Request head : heads) {
        file.write(head.bytes());
        file.write((body + '\0').getBytes(ISO_8859_1));
      }
    }
  }

  /** With all the connections, the server's threads would leave its compiler hardly any CPU. */
  void warmUp(Duration time) throws IOException {
    run(time, WARM_UP_CONNECTIONS, "size");
  }

  double repliesPerSecond(Duration time) throws IOException {
    Tally tally = run(time, CONNECTIONS, "status");
    return tally.replies() * 1e6 / tally.micros();
  }

  /** Counts unfinished downloads too, since a short round ends in the middle of most. */
  double megabytesPerSecond(Duration time, long objectBytes) throws IOException {
    Tally tally = run(time, CONNECTIONS, "size");
    if (tally.bytes() < tally.replies() * objectBytes) {
      throw new IOException("Replies were shorter than the object: " + tally);
    }
    return (double) tally.bytes() / tally.micros();
  }

  /** Goes on with the request at which the last run stopped. */
  private Tally run(Duration time, int connections, String check) throws IOException {
    String output =
        Programs.run(
            new ProcessBuilder(
                "wrk",
                "--threads=1",
                "--connections=" + connections,
                "--timeout=60",
                "--duration=" + Math.max(1, time.toSeconds()),
                "--script=" + script,
                "http://127.0.0.1:" + port,
                requests.toString(),
                Long.toString(sent),
                check));
    Tally tally = new ObjectMapper().readValue(Programs.lastLine(output), Tally.class);
    if (tally.refused() > 0 || tally.broken() > 0 || tally.bytes() == 0) {
      throw new IOException("Not every request succeeded:\n" + output);
    }
    sent += tally.replies();
    return tally;
  }

  private static Path temporaryFile() throws IOException {
    Path file = Files.createTempFile("wrk", null);
    file.toFile().deleteOnExit();
    return file;
  }
}
