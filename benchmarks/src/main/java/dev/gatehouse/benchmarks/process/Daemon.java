package dev.gatehouse.benchmarks.process;

import dev.gatehouse.testkit.SwiftCluster;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** A server in another process, on loopback, with a folder of its own. It ends with this JVM. */
final class Daemon {
  private static final Duration START_LIMIT = Duration.ofMinutes(2);

  interface Command {
    ProcessBuilder on(int port, Path folder) throws IOException;
  }

  private Daemon() {}

  /** Returns its port, once it listens there. */
  static int start(Path folder, Command command) throws IOException {
    int port = SwiftCluster.freePort();
    File log = Files.createDirectories(folder).resolve("log").toFile();
    Process process =
        command.on(port, folder).redirectErrorStream(true).redirectOutput(log).start();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  process.destroy();
                  process.onExit().join();
                }));
    Instant limit = Instant.now().plus(START_LIMIT);
    while (process.isAlive() && Instant.now().isBefore(limit)) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
        return port;
      } catch (IOException notYet) {
        LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
      }
    }
    throw new IOException("A server did not start:\n" + Files.readString(log.toPath()));
  }
}
