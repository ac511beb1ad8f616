package dev.gatehouse.store.tests;

import static dev.gatehouse.store.tests.StoreCalls.UTF8_ORDER;
import static dev.gatehouse.store.tests.StoreCalls.allPages;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.race;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Listings of folders that are large enough for the file store to index them. */
class FileIndexTest {
  private final ContainerPath box = new ContainerPath("a", "box");
  private final Set<String> expected = new ConcurrentSkipListSet<>(UTF8_ORDER);
  private Path items;
  private Path index;
  private Map<String, String> settings;
  @AutoClose private ObjectStore store;

  @BeforeEach
  void fillContainer(@TempDir Path root) throws IOException {
    items = root.resolve("accounts/a/items/box/items");
    index = items.resolveSibling("index");
    settings = Map.of("store", "file:" + root);
    store = open(settings);
    store.putContainer(box, Map.of());
    put("seed");
    addByHand("m", 600);
  }

  @Test
  void pagesMatchASortedSetThroughRandomChanges() throws IOException {
    Random random = new Random(1);
    List<String> stems =
        List.of("", "m1", "M/", "\uFFFD", "😀", "x".repeat(1000), "y".repeat(1000));
    Set<String> files = new HashSet<>();
    for (int step = 0; step < 900; step++) {
      String stem = stems.get(random.nextInt(stems.size()));
      String name = stem + random.nextInt(40);
      if (expected.remove(name)) {
        store.delete(box.object(name));
      } else {
        put(name);
      }
      Page page = new Page(step % 2 == 0 ? stem : "", step % 3 == 0 ? "" : name, 5);
      assertThat(names(page))
          .isEqualTo(
              expected.stream()
                  .filter(it -> it.startsWith(page.prefix()))
                  .filter(it -> UTF8_ORDER.compare(it, page.marker()) > 0)
                  .limit(page.limit())
                  .toList());
      files.add(identityOfIndex());
    }

    assertThat(files).as("changes were sorted in, though not at each step").hasSizeBetween(2, 4);
    assertAllListed();
  }

  @Test
  void aListingDoesNotScanAnIndexedFolder() throws IOException {
    assertAllListed();
    put("noted");
    Files.createLink(items.resolve("hidden"), items.resolve("seed"));
    forgeStamp();
    assertAllListed();

    Files.setLastModifiedTime(items, FileTime.fromMillis(1000));
    expected.add("hidden");
    assertAllListed();
  }

  @Test
  void aBackupThatIsCopiedOverTheStoreHidesNoNewerObject() throws IOException {
    assertAllListed();
    store.usage(box);
    Path tally = index.resolveSibling("tally");
    byte[] oldIndex = Files.readAllBytes(index);
    byte[] oldTally = Files.readAllBytes(tally);
    FileTime oldTime = Files.getLastModifiedTime(items);
    put("newer");

    // What cp -a and rsync -a do.
    Files.write(index, oldIndex);
    Files.write(tally, oldTally);
    Files.setLastModifiedTime(items, oldTime);

    assertAllListed();
    assertThat(store.usage(box).objects()).isEqualTo(expected.size());
  }

  @Test
  void moreNamesThanOneRunHoldsAreSorted() throws IOException {
    addByHand("n".repeat(230), 7_500);

    assertAllListed();
    assertThat(index).exists();
  }

  @Test
  void noChangeIsLostWhileTheIndexIsMade() throws Exception {
    for (int round = 0; round < 10; round++) {
      String stem = "r" + round + "-";
      Files.deleteIfExists(index);
      race(
          4,
          lane -> {
            for (int step = 0; step < 5; step++) {
              if (lane < 2) {
                put(stem + lane + step);
              } else {
                names(Page.first(1));
              }
            }
            return true;
          });
      assertAllListed();
    }
  }

  @Test
  void theWritesOfAKilledProcessAreListed() throws Exception {
    assertAllListed();
    Process writer = OtherProcess.start("write", box, settings);
    try (BufferedReader reports = writer.inputReader(UTF_8)) {
      assertThat(reports.lines().anyMatch("5"::equals)).isTrue();
      writer.destroyForcibly().waitFor();
    }

    try (Stream<Path> files = Files.list(items)) {
      files.forEach(file -> expected.add(file.getFileName().toString()));
    }
    assertThat(expected).contains("n5");
    assertAllListed();
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 16, 23, 31, 32, 4000, -1, -12})
  void aDamagedIndexHidesNoName(int offset) throws IOException {
    assertAllListed();
    put("noted");
    byte[] bytes = Files.readAllBytes(index);
    int at = Math.floorMod(offset, bytes.length);

    bytes[at] ^= 1;
    Files.write(index, bytes);
    assertAllListed();

    Files.write(index, Arrays.copyOf(bytes, at));
    assertAllListed();
  }

  @Test
  void anAccountsContainersAreIndexedToo() throws IOException {
    Path containers = items.getParent().getParent();
    for (int number = 100; number < 700; number++) {
      Files.createDirectories(containers.resolve("c" + number + "/items"));
    }
    Page page = new Page("c", "c498", 3);
    assertThat(store.listContainers("a", page)).containsExactly("c499", "c500", "c501");
    assertThat(containers.resolveSibling("index")).exists();

    store.deleteContainer(new ContainerPath("a", "c500"));
    store.putContainer(new ContainerPath("a", "c4990"), Map.of());

    assertThat(store.listContainers("a", page)).containsExactly("c499", "c4990", "c501");
  }

  private void put(String name) throws IOException {
    store.put(box.object(name), text(""));
    expected.add(name);
  }

  private void addByHand(String stem, int count) throws IOException {
    for (int number = 0; number < count; number++) {
      Files.createLink(items.resolve(stem + number), items.resolve("seed"));
      expected.add(stem + number);
    }
  }

  /** Makes the index claim to know the folder as it is now. */
  private void forgeStamp() throws IOException {
    long stamp =
        Files.getLastModifiedTime(items).to(TimeUnit.NANOSECONDS)
            + ((FileTime) Files.getAttribute(items, "unix:ctime")).to(TimeUnit.NANOSECONDS);
    Files.write(
        index, ByteBuffer.wrap(Files.readAllBytes(index)).putLong(Long.BYTES, stamp).array());
  }

  private String identityOfIndex() throws IOException {
    try (InputStream in = Files.newInputStream(index)) {
      return HexFormat.of().formatHex(in.readNBytes(Long.BYTES));
    }
  }

  private List<String> names(Page page) {
    return store.listObjects(box, page).stream().map(ObjectInfo::name).toList();
  }

  private void assertAllListed() {
    assertThat(allPages(Page.first(250), this::names)).isEqualTo(List.copyOf(expected));
  }
}
