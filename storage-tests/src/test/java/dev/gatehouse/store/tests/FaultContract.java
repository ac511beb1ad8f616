package dev.gatehouse.store.tests;

import static dev.gatehouse.store.StoreException.Kind.FORBIDDEN;
import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;
import static dev.gatehouse.store.tests.StoreCalls.assertFails;
import static dev.gatehouse.store.tests.StoreCalls.bytes;
import static dev.gatehouse.store.tests.StoreCalls.noise;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.read;
import static dev.gatehouse.store.tests.StoreCalls.stream;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.proxy.FaultProxy;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each remote store does when its server fails. The time-out only keeps a hang finite. */
@Timeout(90)
abstract class FaultContract {
  static final int ALWAYS = Integer.MAX_VALUE;

  /** Finds a request for {@link #thing} by its first line. */
  static final String THING = " \\S*thing";

  final ContainerPath box = new ContainerPath("AUTH_" + UUID.randomUUID(), "box");
  final ObjectPath thing = box.object("thing");
  @AutoClose FaultProxy proxy;
  @AutoClose ObjectStore store;
  Map<String, String> settings;

  abstract String serverUrl();

  abstract Map<String, String> newStore();

  @BeforeEach
  void openStoreBehindProxy() throws IOException {
    proxy = new FaultProxy(serverUrl());
    settings = new HashMap<>(newStore());
    settings.replaceAll((name, value) -> value.replace(serverUrl(), proxy.url()));
    store = open(settings);
    store.putContainer(box, Map.of());
    proxy.reset();
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 500, 503})
  void aBriefFailureIsRiddenOut(int status) throws IOException {
    proxy.inject("^PUT" + THING, 2, FaultProxy.answer(status));
    proxy.inject("^GET" + THING, 2, FaultProxy.answer(status));

    store.put(thing, text("body"));

    assertThat(read(store, thing)).isEqualTo("body");
  }

  @Test
  void aLastingFailureIsNeverTakenForAbsenceAndTheStoreRecovers() throws IOException {
    store.put(thing, text("body"));
    proxy.reset();
    proxy.inject("", ALWAYS, FaultProxy.answer(503));

    assertFails(UNAVAILABLE, () -> store.get(thing));
    assertThat(proxy.requests("")).hasSize(3);
    assertFails(UNAVAILABLE, () -> store.head(thing));
    assertFails(UNAVAILABLE, () -> store.delete(thing));
    assertFails(UNAVAILABLE, () -> store.create(thing, text("other")));
    assertFails(UNAVAILABLE, () -> store.relabel(thing, "a/b", Map.of()));
    assertFails(UNAVAILABLE, () -> store.listObjects(box, Page.first(1)));
    assertFails(UNAVAILABLE, () -> store.usage(box));
    assertFails(UNAVAILABLE, () -> store.containerMetadata(box));
    assertFails(UNAVAILABLE, () -> store.putContainer(box, Map.of()));
    assertFails(UNAVAILABLE, () -> store.deleteAccount(box.account()));

    proxy.reset();
    assertThat(read(store, thing)).isEqualTo("body");
  }

  @Test
  void aRefusalIsNotRepeated() {
    proxy.inject("", ALWAYS, FaultProxy.answer(403));

    assertFails(FORBIDDEN, () -> store.get(thing));

    assertThat(proxy.requests("")).hasSize(1);
  }

  @Test
  void aServerThatIsDownIsReportedAtTheStart() throws IOException {
    proxy.inject("", ALWAYS, hangUp -> {});

    assertFails(UNAVAILABLE, () -> open(settings)).withMessageStartingWith("Cannot reach");
  }

  @Test
  void aServerThatNeverAnswersTimesOut() {
    try (ObjectStore impatient = impatient()) {
      proxy.inject("", ALWAYS, FaultProxy.STALL);

      assertFails(UNAVAILABLE, () -> impatient.head(thing));
    }
  }

  @Test
  void aServerThatStopsReadingAnUploadTimesOut() {
    try (ObjectStore impatient = impatient()) {
      proxy.inject(
          "^PUT" + THING,
          ALWAYS,
          exchange -> {
            exchange.toClient().write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(UTF_8));
            FaultProxy.STALL.handle(exchange);
          });

      Upload large = new Upload(new Zeros(100_000_000), "text/plain", Map.of());
      assertFails(UNAVAILABLE, () -> impatient.put(thing, large));
    }
    assertThat(store.head(thing)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 1_000_000})
  void aDownloadThatStallsTimesOut(int size) throws IOException {
    store.put(thing, bytes(noise(size)));
    try (ObjectStore impatient = impatient()) {
      proxy.inject("^GET" + THING, ALWAYS, FaultProxy.afterBytes(10, FaultProxy.STALL));

      assertFails(UNAVAILABLE, () -> read(impatient, thing));
    }
  }

  @Test
  void aSmallDownloadThatTricklesTimesOut() throws IOException {
    store.put(thing, bytes(noise(10_000)));
    FaultProxy.Fault trickle =
        exchange -> {
          while (true) {
            exchange.toClient().write('x');
            Thread.sleep(100);
          }
        };
    try (ObjectStore impatient = impatient()) {
      proxy.inject("^GET" + THING, ALWAYS, FaultProxy.afterBytes(0, trickle));

      assertFails(UNAVAILABLE, () -> impatient.get(thing));
    }
  }

  @Test
  void aSmallDownloadThatBreaksOffIsRepeated() throws IOException {
    store.put(thing, text("the whole body"));
    proxy.inject("^GET" + THING, 1, FaultProxy.afterBytes(3, hangUp -> {}));

    assertThat(read(store, thing)).isEqualTo("the whole body");
  }

  @Test
  void aLargeDownloadThatBreaksOffDoesNotEndQuietly() throws IOException {
    store.put(thing, bytes(noise(1_000_000)));
    proxy.inject("^GET" + THING, 1, FaultProxy.afterBytes(500_000, hangUp -> {}));

    assertFails(UNAVAILABLE, () -> read(store, thing));
  }

  @Test
  void closingADownloadDoesNotWaitForItsRest() throws IOException {
    store.put(thing, bytes(noise(1_000_000)));
    proxy.inject("^GET" + THING, 1, FaultProxy.afterBytes(10, FaultProxy.STALL));

    try (ObjectStore patient = open(settings, "node_timeout", "600");
        Download download = patient.get(thing).orElseThrow()) {
      assertThat(download.body().readNBytes(10)).hasSize(10);
    }
  }

  @Test
  void aCreateWhoseAnswerWasLostKnowsThatItWon() throws IOException {
    proxy.inject("^PUT" + THING, 1, FaultProxy.LOSE_ANSWER);

    assertThat(store.create(thing, text("mine"))).isPresent();

    assertThat(proxy.requests("^PUT" + THING)).hasSize(2);
    assertThat(store.head(thing).orElseThrow().metadata()).isEmpty();
  }

  @Test
  void aCreateWhoseAnswerWasLostKnowsThatItLostEvenToTheSameBody() throws IOException {
    store.create(thing, text("same"));
    proxy.inject("^PUT" + THING, 1, FaultProxy.LOSE_ANSWER);

    assertThat(store.create(thing, text("same"))).isEmpty();
  }

  @Test
  void aServerWithoutCreateIfAbsentIsNamedAsSuch() {
    proxy.inject("(?i)if-none-match", ALWAYS, FaultProxy.answer(501));

    assertFails(REJECTED, () -> store.create(thing, text("body")))
        .withMessageContaining("create-if-absent");
  }

  @Test
  void metadataPastTheServersLimitIsRejectedWithTheCause() {
    Upload upload = new Upload(stream("body"), "text/plain", Map.of("long", "x".repeat(3000)));

    assertFails(REJECTED, () -> store.put(thing, upload)).withMessageMatching("(?i).*metadata.*");

    assertThat(store.head(thing)).isEmpty();
  }

  @Test
  void textCannotForgeAHeader() {
    String forged = "a\r\nX-Forged: 1";

    assertFails(REJECTED, () -> store.put(thing, new Upload(stream(""), forged, Map.of())));
    assertFails(
            REJECTED, () -> store.put(thing, new Upload(stream(""), "a/b", Map.of(forged, "v"))))
        .withMessageNotContaining("\n");

    assertThat(proxy.requests("")).isEmpty();
  }

  /** On a busy machine the opening itself may take longer than so short a limit. */
  private ObjectStore impatient() {
    for (int attempt = 1; ; attempt++) {
      try {
        return open(settings, "node_timeout", "1");
      } catch (StoreException e) {
        if (attempt == 5) {
          throw e;
        }
      }
    }
  }
}
