package dev.gatehouse.internal.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.WatchedStore;
import dev.gatehouse.testkit.WatchedStore.StoreCall;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code node} writes. {@code reader} has a token in its cache, and has stopped listing. */
class JournalMarkerTest extends NodeFixture {
  private static final ContainerPath JOURNAL = new ContainerPath("AUTH_.auth", ".journal");
  private static final ObjectPath MARKER =
      new ContainerPath("AUTH_.auth", ".journal_marker").object("latest");

  private TestNode reader;
  private String token;

  @BeforeEach
  void startReader() {
    node.part(BackgroundJobs.class).close();
    token = node.addUser("acme/joe", AdminLevel.USER);
    reader = new TestNode(store, clock);
    reader.part(BackgroundJobs.class).close();
    rest();
  }

  @AfterEach
  void stopReader() {
    reader.close();
  }

  private void rest() {
    pass(35);
    assertThat(nextPoll()).containsExactly("get");
    assertThat(reader.use(token)).isEqualTo(200);
  }

  private void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      nextPoll();
    }
  }

  /** Lets a second pass, and returns the store calls of the reader's poll. */
  private List<String> nextPoll() {
    clock.advance(Duration.ofSeconds(1));
    reader.watched.drain();
    reader.poll();
    return reader.watched.drain().stream().map(StoreCall::method).toList();
  }

  private Http.Response logOut() {
    return node.http.delete("/auth/v2/.token/" + token).send();
  }

  private void assertRevokedAfterOnePoll() {
    nextPoll();
    assertThat(reader.use(token)).isEqualTo(401);
  }

  private static void changeSomethingElse(TestNode writer) {
    writer.part(Journal.class).change(CacheTag.of("test", "other"), () -> {});
  }

  private static boolean writesMarker(StoreCall call) {
    return call.method().equals("put") && call.target().equals(MARKER.toString());
  }

  private static boolean writesEvent(StoreCall call) {
    return call.method().equals("put") && call.target().startsWith(JOURNAL + "/");
  }

  /** Logs out, and returns the name of the event, which is taken out of the listing. */
  private String logOutUnlisted() {
    List<String> before = node.stored(".journal");
    logOut().expect(204);
    List<String> added = node.stored(".journal").stream().filter(e -> !before.contains(e)).toList();
    assertThat(added).hasSize(1);
    store.delete(JOURNAL.object(added.get(0)));
    return added.get(0);
  }

  @Test
  void anIdleNodeCostsUnderTwoDollarsAMonthOnS3WithAllItsJobs() {
    int seconds = 3600;
    List<BackgroundJobs.Job> jobs = reader.part(BackgroundJobs.class).scheduled();
    // The first 20 minutes remove the events and the activity of the set-up.
    for (long millis = 500; millis <= (seconds + 1200) * 1000L; millis += 500) {
      clock.advance(Duration.ofMillis(500));
      for (BackgroundJobs.Job job : jobs) {
        if (millis % job.interval().toMillis() == 0) {
          job.step().run();
        }
      }
      if (millis == 1_200_000) {
        reader.watched.drain();
      }
    }
    double dollarsAnHour =
        reader.watched.drain().stream()
            .mapToDouble(call -> call.method().matches("get|head") ? 0.0004e-3 : 0.005e-3)
            .sum();
    assertThat(dollarsAnHour * 24 * 30).isBetween(1.0, 2.0);
  }

  @Test
  void aRevocationArrivesInOnePollWheneverItFollowsAnotherChange() {
    for (int gap : new int[] {0, 5, 6, 15, 16, 17, 31, 32, 33}) {
      token = node.http.token("acme:joe", "pw");
      changeSomethingElse(node);
      pass(gap);
      assertThat(reader.use(token)).isEqualTo(200);
      logOut().expect(204);
      assertRevokedAfterOnePoll();
      pass(35);
    }
  }

  @Test
  void aBurstOfChangesWritesTheMarkerOnce() {
    node.watched.drain();
    for (int i = 0; i < 10; i++) {
      changeSomethingElse(node);
      clock.advance(Duration.ofMillis(500));
    }
    assertThat(node.watched.drain()).filteredOn(JournalMarkerTest::writesMarker).hasSize(1);
  }

  @Test
  void ofRacingWritersEitherMayWin() {
    try (TestNode rival = new TestNode(store, clock)) {
      node.watched.after(
          call -> {
            if (writesMarker(call)) {
              changeSomethingElse(rival);
              // The reader sees the last value that the marker gets, before the event exists.
              nextPoll();
            }
          });
      logOut().expect(204);
    }
    assertRevokedAfterOnePoll();
  }

  @Test
  void theEventOfAWriterThatDiesAtOnceArrives() {
    node.watched.after(
        call -> {
          if (writesEvent(call)) {
            node.watched.stop();
            throw WatchedStore.outage();
          }
        });
    logOut().expect(503);
    assertRevokedAfterOnePoll();
  }

  @Test
  void anEventThatIsStoredAfterTheReadersHaveStoppedListingArrives() {
    node.watched.before(
        call -> {
          if (writesEvent(call)) {
            rest();
          }
        });
    logOut().expect(204);
    assertRevokedAfterOnePoll();
  }

  @Test
  void aWriterThatWasSuspendedWritesTheMarkerAgain() {
    changeSomethingElse(node);
    clock.step(Duration.ofSeconds(6));
    node.watched.drain();
    changeSomethingElse(node);
    assertThat(node.watched.drain()).anyMatch(JournalMarkerTest::writesMarker);
  }

  @Test
  void aChangeWhoseMarkerCannotBeWrittenFailsAndIsAnnouncedOnceItCan() {
    node.watched.before(
        call -> {
          if (writesMarker(call)) {
            throw WatchedStore.outage();
          }
        });
    logOut().expect(503);
    node.watched.heal();
    node.poll();
    assertRevokedAfterOnePoll();
  }

  @Test
  void aStoreThatTakesOnlyAnotherNodesWritesToTheMarkerFailsNoChange() {
    AtomicInteger refused = new AtomicInteger();
    node.watched.before(
        call -> {
          if (writesMarker(call)) {
            refused.incrementAndGet();
            try (TestNode rival = new TestNode(store, clock)) {
              changeSomethingElse(rival);
            }
            throw WatchedStore.outage();
          }
        });
    logOut().expect(204);
    assertThat(refused).hasValue(3);
    assertRevokedAfterOnePoll();
  }

  @Test
  void anEventThatIsListedTenSecondsLateArrivesThen() throws IOException {
    changeSomethingElse(node);
    pass(5);
    String event = logOutUnlisted();
    pass(10);
    assertThat(reader.use(token)).isEqualTo(200);
    overwrite(".journal", event, "{}");
    assertRevokedAfterOnePoll();
  }

  @Test
  void anEventThatIsListedLaterStillArrivesWithin25Seconds() throws IOException {
    String event = logOutUnlisted();
    rest();
    overwrite(".journal", event, "{}");
    pass(25);
    assertThat(reader.use(token)).isEqualTo(401);
  }

  @Test
  void aListingThatFailsIsMadeUpFor() {
    logOut().expect(204);
    reader.watched.before(
        call -> {
          if (call.method().equals("listObjects")) {
            throw WatchedStore.outage();
          }
        });
    assertThatThrownBy(this::nextPoll).hasMessageContaining("stopped");
    reader.watched.heal();
    assertRevokedAfterOnePoll();
  }

  @Test
  void withoutAMarkerEachPollLists() {
    store.delete(MARKER);
    for (int i = 0; i < 40; i++) {
      assertThat(nextPoll()).contains("listObjects");
    }
  }

  @Test
  void aStoreThatVanishesIsNoticedAtTheNextPoll() throws IOException {
    Files.move(folder.resolve("accounts"), folder.resolve("away"));
    assertThatThrownBy(this::nextPoll).hasMessageContaining("is gone");
  }

  @Test
  void format1ListsAtEachPollAndAnUpgradeNeedsNoRestart() throws IOException {
    overwrite(".format", "version", "{\"version\": 1}");
    reader.close();
    reader = new TestNode(store, clock);
    reader.part(BackgroundJobs.class).close();
    assertThat(node.part(StoreFormat.class).version()).isEqualTo(1);
    pass(35);
    assertThat(nextPoll()).containsExactly("listObjects");

    reader.admin("POST", ".upgrade").send().expect(200);
    reader.part(StoreFormat.class).watch();
    rest();
    // This writer has not heard of the upgrade.
    logOut().expect(204);
    assertRevokedAfterOnePoll();
  }

  @Test
  void anOfflineCommandIsHeardWithoutAnyBackgroundJob() {
    String event = logOutUnlisted();
    rest();
    try (Node offline = Node.attach(node.part(Config.class), store, clock)) {
      offline.get(Journal.class).change(CacheTag.ofEvent(event), () -> {});
    }
    assertRevokedAfterOnePoll();
  }
}
