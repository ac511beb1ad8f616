package dev.gatehouse.store.tests;

import static dev.gatehouse.store.StoreException.Kind.DAMAGED;
import static dev.gatehouse.store.StoreException.Kind.NO_CONTAINER;
import static dev.gatehouse.store.tests.StoreCalls.assertFails;
import static dev.gatehouse.store.tests.StoreCalls.bytes;
import static dev.gatehouse.store.tests.StoreCalls.noise;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.race;
import static dev.gatehouse.store.tests.StoreCalls.read;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.Usage;
import dev.gatehouse.store.internal.BlockInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the file store does about crashes, damage and other processes. */
class FileStoreTest {
  private final ContainerPath box = new ContainerPath("AUTH_a", "box");
  private final ObjectPath thing = box.object("thing");
  private Path root;
  private Path boxFolder;
  private Map<String, String> settings;
  @AutoClose private ObjectStore store;

  @BeforeEach
  void openStore(@TempDir Path folder) {
    root = folder.resolve("new/store");
    boxFolder = root.resolve("accounts/+A+U+T+H_a/items/box");
    settings = Map.of("store", "file:" + root);
    store = open(settings);
    store.putContainer(box, Map.of());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 10, 25})
  void everyAcknowledgedWriteSurvivesKillNine(int acknowledged) throws Exception {
    store.usage(box);
    Process writer = OtherProcess.start("write", box, settings);
    try (BufferedReader reports = writer.inputReader(UTF_8)) {
      assertThat(reports.lines().anyMatch(Integer.toString(acknowledged)::equals)).isTrue();
      writer.destroyForcibly().waitFor();
    }

    for (int number = 0; number <= acknowledged; number++) {
      assertThat(read(store, box.object("n" + number))).isEqualTo(OtherProcess.bodyOf(number));
    }
    String latest = read(store, box.object("latest"));
    int number = Integer.parseInt(latest.substring(0, latest.indexOf(' ')));
    assertThat(number).isGreaterThanOrEqualTo(acknowledged);
    assertThat(latest).isEqualTo(OtherProcess.bodyOf(number));
    assertThat(Integer.parseInt(store.containerMetadata(box).orElseThrow().get("latest")))
        .isBetween(acknowledged, number);
    List<ObjectInfo> all = store.listObjects(box, Page.first(Page.MAX_LIMIT));
    assertThat(store.usage(box))
        .isEqualTo(new Usage(all.size(), all.stream().mapToLong(ObjectInfo::size).sum()));
    assertThat(store.delete(box.object("latest"))).isTrue();
  }

  @Test
  void twoProcessesLoseNoMergeAndNoCount() throws Exception {
    store.usage(box);
    Process other = OtherProcess.start("share", box, settings);
    try (BufferedReader reports = other.inputReader(UTF_8)) {
      assertThat(reports.readLine()).isEqualTo("ready");
      OtherProcess.share(store, box, "this");
      assertThat(other.waitFor()).isZero();
    }

    int both = 2 * OtherProcess.SHARED_STEPS;
    assertThat(store.containerMetadata(box).orElseThrow()).hasSize(both);
    assertThat(store.usage(box)).isEqualTo(new Usage(both, both));
  }

  @Test
  void aContainerDeletedDuringAnUploadGetsNoObject() {
    Upload upload = doingFirst(() -> store.deleteContainer(box));

    assertFails(NO_CONTAINER, () -> store.put(thing, upload));

    assertThat(store.containerMetadata(box)).isEmpty();
    assertThat(root.resolve("scratch")).isEmptyDirectory();
  }

  @Test
  void ofAWriteAndADeletionOfItsContainerOneSucceeds() throws Exception {
    for (int round = 0; round < 100; round++) {
      store.putContainer(box, Map.of());

      List<Boolean> won =
          race(2, lane -> lane == 0 ? tryPut() : store.deleteContainer(box) == Removal.DELETED);

      assertThat(won).containsExactlyInAnyOrder(true, false);
      assertThat(store.delete(thing)).isEqualTo(won.get(0));
    }
  }

  @Test
  void relabellingNeverBringsAnOldBodyBack() throws Exception {
    for (int round = 0; round < 20; round++) {
      store.put(thing, bytes(noise(1_000_000)));

      race(2, i -> i == 0 ? store.put(thing, text("new")) : store.relabel(thing, "a/b", Map.of()));

      assertThat(store.head(thing).orElseThrow().size()).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 20, 100})
  void aTruncatedFileFailsOnlyItsOwnReads(int keptBytes) throws IOException {
    Path file = boxFolder.resolve("items/thing");
    store.put(box.object("sound"), text("12345"));
    store.put(thing, text("body"));
    store.usage(box);
    byte[] truncated = Arrays.copyOf(Files.readAllBytes(file), keptBytes);
    Files.write(file, truncated);

    assertFails(DAMAGED, () -> store.get(thing)).withMessageContaining(file.toString());
    assertFails(DAMAGED, () -> store.head(thing));
    assertThat(store.listObjects(box, Page.first(9)))
        .extracting(ObjectInfo::name)
        .containsExactly("sound", "thing");
    store.put(thing, text("mended"));
    assertThat(read(store, thing)).isEqualTo("mended");
    assertThat(store.usage(box)).isEqualTo(new Usage(2, 11));

    Files.write(file, truncated);
    assertThat(store.delete(thing)).isTrue();
    assertThat(store.usage(box)).isEqualTo(new Usage(1, 5));
  }

  @Test
  void aChangeToAnyByteOfAFileIsNoticed() throws IOException {
    Path file = boxFolder.resolve("items/thing");
    store.put(thing, text("body"));
    byte[] sound = Files.readAllBytes(file);

    for (int at = 0; at < sound.length; at++) {
      byte[] garbled = sound.clone();
      garbled[at] ^= 1;
      Files.write(file, garbled);
      assertFails(DAMAGED, () -> store.get(thing));
    }
  }

  @Test
  void aLargeGarbledBodyNeverReadsToItsEnd() throws IOException {
    Path file = boxFolder.resolve("items/thing");
    store.put(thing, bytes(noise(500_000)));
    byte[] garbled = Files.readAllBytes(file);
    garbled[7] ^= 1;
    Files.write(file, garbled);

    assertFails(DAMAGED, () -> read(store, thing));
    assertFails(DAMAGED, () -> store.relabel(thing, "a/b", Map.of()));
  }

  @Test
  void damagedMetadataCanBeReplaced() throws IOException {
    Files.writeString(boxFolder.resolve("about"), "not what the store wrote");

    assertFails(DAMAGED, () -> store.containerMetadata(box));
    assertThat(store.listContainers("AUTH_a", Page.first(9))).containsExactly("box");
    store.putContainer(box, Map.of("a", "1"));
    assertThat(store.containerMetadata(box)).contains(Map.of("a", "1"));
  }

  @Test
  void usageNoticesFilesRemovedByHand() throws IOException {
    store.put(thing, text("body"));
    Files.setLastModifiedTime(boxFolder.resolve("items"), FileTime.fromMillis(1000));
    assertThat(store.usage(box)).isEqualTo(new Usage(1, 4));

    Files.delete(boxFolder.resolve("items/thing"));

    assertThat(store.usage(box)).isEqualTo(new Usage(0, 0));
  }

  @Test
  void aFileCopiedByHandGoesByItsNewName() throws IOException {
    store.put(thing, text("body"));
    Files.copy(boxFolder.resolve("items/thing"), boxFolder.resolve("items/twin"));

    assertThat(store.listObjects(box, Page.first(9)))
        .extracting(ObjectInfo::name)
        .containsExactly("thing", "twin");
  }

  @Test
  void filesOfOtherProgramsAreNotObjects() throws IOException {
    for (String name : List.of(".DS_Store", "Thumbs.db", "thing~", "%41", "%ff", "%00")) {
      Files.writeString(boxFolder.resolve("items").resolve(name), "theirs");
    }

    assertThat(store.listObjects(box, Page.first(9))).isEmpty();
    assertThat(store.usage(box)).isEqualTo(new Usage(0, 0));
    assertThat(store.deleteContainer(box)).isEqualTo(Removal.DELETED);
  }

  @Test
  void openingRemovesOldLeftoversAndSparesWritesInProgress() throws IOException {
    Path leftover = Files.createDirectories(root.resolve("scratch/old/items")).getParent();
    Files.setLastModifiedTime(leftover, FileTime.from(Instant.now().minus(Duration.ofHours(2))));

    store.put(thing, doingFirst(() -> open(settings).close()));

    assertThat(store.head(thing)).isPresent();
    assertThat(root.resolve("scratch")).isEmptyDirectory();
  }

  @Test
  void everythingIsPrivateToTheOwner() throws IOException {
    store.put(thing, text("body"));
    store.usage(box);

    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.toList()) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
            .as(path.toString())
            .endsWith("------");
      }
    }
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Files.writeString(root.resolve("format"), "gatehouse file store 2\n");

    assertFails(DAMAGED, () -> open(settings)).withMessageContaining("newer Gatehouse");
  }

  private boolean tryPut() throws IOException {
    try {
      return store.put(thing, text("body")).size() == 4;
    } catch (StoreException e) {
      assertThat(e.kind()).isEqualTo(NO_CONTAINER);
      return false;
    }
  }

  /** Returns an empty upload that runs {@code action} while the store reads it. */
  private static Upload doingFirst(Runnable action) {
    InputStream body =
        new BlockInputStream() {
          @Override
          protected int readBlock(byte[] buffer, int offset, int length) {
            action.run();
            return -1;
          }
        };
    return new Upload(body, "text/plain", Map.of());
  }
}
