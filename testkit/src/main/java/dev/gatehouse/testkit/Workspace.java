package dev.gatehouse.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The folders and ports that a server in another process needs. */
final class Workspace {
  private Workspace() {}

  static Path inRepository(String path) {
    return Path.of(System.getProperty("gatehouse.root", "..")).resolve(path).toAbsolutePath();
  }

  /**
   * Returns the first of {@code count} free ports in a row. They are below the range that the
   * system hands out by itself, so no connection takes one before the server is up.
   */
  static int freePorts(int count) {
    return ThreadLocalRandom.current()
        .ints(100, 12_000, 32_000)
        .filter(first -> IntStream.range(first, first + count).allMatch(Workspace::isFree))
        .findFirst()
        .orElseThrow();
  }

  static void delete(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
