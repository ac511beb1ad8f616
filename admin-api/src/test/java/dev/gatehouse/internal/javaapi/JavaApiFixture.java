package dev.gatehouse.internal.javaapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.maintenance.Checkup;
import dev.gatehouse.internal.persistence.Report;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.TestClock;
import dev.gatehouse.testkit.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Two nodes on one store in memory, and an unused account name for each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class JavaApiFixture {
  static final String PASSWORD = "a long password";
  private static final String ROUTES = "POST /signup anyone, * /edit */editors, * /ops/** staff";

  final TestClock clock = new TestClock();
  TestNode node;
  TestNode other;
  Gatehouse api;
  Gatehouse otherApi;
  Path auditFile;
  String account;

  @BeforeAll
  void start(@TempDir Path folder) {
    ObjectStore store = Stores.open("memory:", Map.of());
    auditFile = folder.resolve("audit.log");
    node =
        new TestNode(
            store,
            clock,
            settings ->
                settings.routes(ROUTES).activityDays(1).set("audit_log", auditFile.toString()));
    other = new TestNode(store, clock, settings -> settings.routes(ROUTES));
    api = apiOf(node);
    otherApi = apiOf(other);
  }

  private static Gatehouse apiOf(TestNode node) {
    AtomicReference<Gatehouse> found = new AtomicReference<>();
    node.behaviour = (request, response) -> found.set(Gatehouse.of(request.getServletContext()));
    node.http.post("/signup").send().expect(200);
    return found.get();
  }

  @BeforeEach
  void chooseAccount() {
    account = "t" + UUID.randomUUID();
  }

  @AfterAll
  void stop() {
    node.close();
    other.close();
  }

  String token(String user) {
    return node.http.token(account + ":" + user, PASSWORD);
  }

  static void refused(GatehouseException.Kind kind, Runnable call) {
    assertThatExceptionOfType(GatehouseException.class)
        .isThrownBy(call::run)
        .satisfies(e -> assertThat(e.kind()).as(e.getMessage()).isEqualTo(kind));
  }

  /** Returns the first node's lines about this test's account, in short. */
  List<String> audit() throws IOException {
    return Files.readAllLines(auditFile).stream()
        .filter(line -> line.contains(account))
        .map(Vectors::parse)
        .map(
            line ->
                Stream.of("event", "status", "scheme", "user", "method", "path")
                    .map(field -> line.path(field).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  /** Returns what {@code check} finds wrong. */
  List<String> problems() {
    List<String> errors = new ArrayList<>();
    node.part(Checkup.class)
        .run(
            false,
            new Report() {
              @Override
              public void progress() {}

              @Override
              public void info(String line) {}

              @Override
              public void error(String line) {
                errors.add(line);
              }
            });
    return errors;
  }
}
