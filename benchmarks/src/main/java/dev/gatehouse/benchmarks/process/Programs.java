package dev.gatehouse.benchmarks.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;

/** Runs a program to its end. */
public final class Programs {
  private Programs() {}

  /** Returns all that it printed, and throws unless it succeeded. */
  public static String run(ProcessBuilder program) throws IOException {
    Process process = program.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(program.command() + " failed:\n" + output);
    }
    return output;
  }

  public static String lastLine(String output) {
    return output.lines().reduce("", (earlier, later) -> later);
  }
}
