package dev.gatehouse.server.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.ServerProcess;
import dev.gatehouse.server.fixture.Shell;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code kill -9} and a full disk do to a server that is taking writes. */
class CrashIT {
  private static final int KILLS = Integer.getInteger("gatehouse.kills", 2);
  private static final int WRITERS = 3;
  private static final int PAGE_BYTES = 4096;
  private static final int MOST_FREE_PAGES = Integer.getInteger("gatehouse.freePages", 16);

  /** The short time-out shortens the wait for the leases of a dead server. */
  private static final Map<String, String> SETTINGS =
      Map.of("auth_type", "plaintext", "node_timeout", "2");

  @TempDir Path folder;
  private final List<Ledger> ledgers = new ArrayList<>();

  @Test
  void everyAcknowledgedChangeSurvivesKillNine() throws Exception {
    Shell shell =
        new Shell(folder)
            .withSettings(SETTINGS)
            .with("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    Path data = folder.resolve("gatehouse-data");
    Random random = new Random(1);
    ServerProcess server = new ServerProcess(shell);
    try {
      String token = Ledger.prepare(server);
      for (int kill = 0; kill < KILLS; kill++) {
        List<Ledger> round = killUnderWrites(server, token, random.nextInt(500));
        server = new ServerProcess(shell);
        for (Ledger ledger : round) {
          ledger.verify(server);
        }
      }
      long repaired = repair(data);
      for (Ledger ledger : ledgers) {
        ledger.verify(server);
      }
      report(KILLS + " kills", repaired);
    } finally {
      server.close();
    }
  }

  @Test
  void aFullDiskGivesAnErrorAndLosesNothing() throws Exception {
    Shell shell = new Shell(folder);
    Path disk = Files.createDirectory(folder.resolve("disk"));
    String size = "size=" + (MOST_FREE_PAGES * MOST_FREE_PAGES + 256) * PAGE_BYTES;
    Shell.Result mount = shell.run("mount", "-t", "tmpfs", "-o", size, "tmpfs", disk.toString());
    assumeTrue(mount.status() == 0, "This user may not mount a small disk: " + mount.err());
    try (InProcessServer server = new InProcessServer(disk.resolve("store"), SETTINGS)) {
      String token = Ledger.prepare(server);
      // Each further page lets the writes get one step further before they fail.
      for (int pages = 0; pages < MOST_FREE_PAGES; pages++) {
        Path filler = disk.resolve("filler");
        Files.write(
            filler, new byte[(int) Files.getFileStore(disk).getUsableSpace() - pages * PAGE_BYTES]);
        Ledger ledger = newLedger(0);

        Ledger.Failed failed =
            catchThrowableOfType(
                Ledger.Failed.class, () -> ledger.writeUntilStopped(server, token, () -> {}));

        assertThat(failed.reply.expect(503).header("Retry-After")).isNotEmpty();
        ledger.verify(server);
        Files.delete(filler);
      }
      server.addUser("afterwards", "joe");
      long repaired = repair(disk);
      ledgers.forEach(ledger -> ledger.verify(server));
      report(MOST_FREE_PAGES + " full disks", repaired);
    } finally {
      shell.run("umount", "--lazy", disk.toString()).succeeded();
    }
  }

  private List<Ledger> killUnderWrites(ServerProcess server, String token, int millis)
      throws Exception {
    // A kill meets each ledger in another topic.
    List<Ledger> round = Stream.generate(() -> newLedger(ledgers.size())).limit(WRITERS).toList();
    CountDownLatch warm = new CountDownLatch(1);
    ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
    List<CompletableFuture<Void>> writers =
        round.stream()
            .map(
                ledger ->
                    CompletableFuture.runAsync(
                            () -> ledger.writeUntilStopped(server, token, warm::countDown), threads)
                        .whenComplete((nothing, failure) -> warm.countDown()))
            .toList();
    threads.shutdown();
    warm.await();
    // Not a wait for anything: it spreads the kills over the steps of a change.
    Thread.sleep(millis);
    assertThat(writers).allSatisfy(writer -> assertThat(writer).isNotDone());
    server.kill();
    for (CompletableFuture<Void> writer : writers) {
      assertThatThrownBy(writer::join).hasCauseInstanceOf(UncheckedIOException.class);
    }
    return round;
  }

  private Ledger newLedger(int rotation) {
    Ledger ledger = new Ledger(ledgers.size(), rotation);
    ledgers.add(ledger);
    return ledger;
  }

  /** Returns how many faults there were, having made sure that none is left. */
  private static long repair(Path data) {
    Map<String, String> environment =
        new Shell(data, Map.of()).withSettings(SETTINGS).environment();
    String repaired =
        InProcessCli.run(environment, "check", "--data", data.toString(), "--repair").succeeded();
    assertThat(InProcessCli.run(environment, "check", "--data", data.toString()).succeeded())
        .doesNotContain("--repair");
    return repaired.lines().filter(line -> line.startsWith("Repaired")).count();
  }

  private void report(String faults, long repaired) {
    int changes = ledgers.stream().mapToInt(Ledger::acknowledged).sum();
    System.out.printf(
        "%s: %d acknowledged changes, %d remains repaired%n", faults, changes, repaired);
  }
}
