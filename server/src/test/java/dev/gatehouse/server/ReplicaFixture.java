package dev.gatehouse.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A running server, and the {@code replicate} command on its store. */
abstract class ReplicaFixture {
  @TempDir Path folder;
  InProcessServer server;

  /** Without a {@code secret_key}, since each command would spend a slow hash on it. */
  @BeforeEach
  void startServer() {
    server = new InProcessServer(folder.resolve("store"), Map.of("secret_key", ""));
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  Shell.Result gatehouse(String command, List<String> first, String... more) {
    List<String> line = new ArrayList<>(List.of(command, "--data", folder.toString()));
    line.addAll(first);
    line.addAll(List.of(more));
    return CommandsTest.run(
        Map.of("GATEHOUSE_AUTH_TYPE", "sha512", "GATEHOUSE_LDAP_PASSWORD", MemoryLdap.PASSWORD),
        line.toArray(String[]::new));
  }

  /** Returns the output of a command that did what it could, and reported faults. */
  static String withFaults(Shell.Result result) {
    assertThat(result.status()).as(result.toString()).isEqualTo(1);
    assertThat(result.out()).endsWith(" left.\n");
    return result.out();
  }

  List<String> accounts() {
    return server.admin("GET", "").send().expect(200).json().findValuesAsText("name");
  }

  List<String> usersOf(String account) {
    return server
        .admin("GET", account)
        .send()
        .expect(200)
        .json()
        .get("users")
        .findValuesAsText("name");
  }

  /** Returns the groups after the two that the user's name gives. */
  List<String> groupsOf(String account, String user) {
    List<String> groups =
        server
            .admin("GET", account + "/" + user)
            .send()
            .expect(200)
            .json()
            .findValuesAsText("name");
    return groups.subList(2, groups.size());
  }

  Session giveKeyAndLogIn(String account, String user) {
    server
        .admin("PUT", account + "/" + user + "/.auth")
        .header("X-Auth-User-Key", "testing")
        .send()
        .expect(204);
    return server.logIn(account + ":" + user, "testing");
  }

  String stored(String container, String object) {
    return contents(server.files).get(container + "/" + object);
  }

  /** Returns each object of the auth account, apart from the journal and the leases. */
  static Map<String, String> contents(ObjectStore store) {
    Map<String, String> contents = new TreeMap<>();
    for (String name : store.listContainers("AUTH_.auth", Page.first(Page.MAX_LIMIT))) {
      if (name.equals(".journal") || name.equals(".leases")) {
        continue;
      }
      ContainerPath container = new ContainerPath("AUTH_.auth", name);
      if (!name.startsWith(".")) {
        contents.put(name, store.containerMetadata(container).orElseThrow().toString());
      }
      for (ObjectInfo object : store.listObjects(container, Page.first(Page.MAX_LIMIT))) {
        store
            .get(container.object(object.name()))
            .ifPresent(download -> contents.put(name + "/" + object.name(), text(download)));
      }
    }
    return contents;
  }

  private static String text(Download download) {
    try (download) {
      return new String(download.body().readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for the running server's next look at the journal. */
  static void soon(Runnable check) {
    long deadline = System.nanoTime() + Duration.ofSeconds(20).toNanos();
    while (true) {
      try {
        check.run();
        return;
      } catch (AssertionError notYet) {
        if (System.nanoTime() - deadline > 0) {
          throw notYet;
        }
        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
      }
    }
  }
}
