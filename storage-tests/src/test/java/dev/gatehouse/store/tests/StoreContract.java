package dev.gatehouse.store.tests;

import static dev.gatehouse.store.StoreException.Kind.NO_CONTAINER;
import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static dev.gatehouse.store.tests.StoreCalls.UTF8_ORDER;
import static dev.gatehouse.store.tests.StoreCalls.allPages;
import static dev.gatehouse.store.tests.StoreCalls.assertFails;
import static dev.gatehouse.store.tests.StoreCalls.bytes;
import static dev.gatehouse.store.tests.StoreCalls.failing;
import static dev.gatehouse.store.tests.StoreCalls.md5;
import static dev.gatehouse.store.tests.StoreCalls.noise;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.race;
import static dev.gatehouse.store.tests.StoreCalls.read;
import static dev.gatehouse.store.tests.StoreCalls.stream;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.Usage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every store does. Each test has an account of its own. */
abstract class StoreContract {
  /** More than one part of an upload in parts. */
  private static final int LARGE = 12_000_000;

  private static final List<String> ODD_SEGMENTS =
      List.of(
          "a",
          "A",
          "a-b",
          "a b",
          "a+b",
          "a%2Fb",
          "a.b",
          "a0",
          "%",
          ";",
          "\\",
          "?#&=",
          "~",
          "!",
          ".",
          "..",
          ".hidden",
          "con",
          "<&\"'>",
          " edge ",
          "tab\tline\nend\r",
          "\u0001",
          "é",
          "e\u0301",
          "名前",
          "\uFF5E",
          "😀",
          "x".repeat(255),
          "x".repeat(256),
          "É".repeat(128));
  private static final List<String> ODD_PATHS =
      List.of(
          "a/",
          "a/b",
          "a//b",
          "a/b/",
          "/",
          "//",
          "/a",
          "./a",
          "a/.",
          "a/../b",
          "../../../../escape",
          "x".repeat(1023),
          "x".repeat(1024),
          "x".repeat(1023) + "/",
          "x".repeat(1023) + "A",
          "😀".repeat(256),
          "d/".repeat(512),
          "%".repeat(1024));

  final String account = "AUTH_" + UUID.randomUUID();
  final ContainerPath container = new ContainerPath(account, "box");
  final ObjectPath object = container.object("thing");
  ObjectStore store;

  /** Names the same store each time within a test. */
  abstract Map<String, String> settings();

  /** Opens the store as a second node would. */
  ObjectStore reopen() {
    return open(settings());
  }

  /** Returns whether the store takes a name. */
  boolean carries(String name) {
    return true;
  }

  /** Returns whether the store takes a name for a container. */
  boolean carriesContainer(String name) {
    return carries(name);
  }

  @BeforeEach
  void openStore() {
    store = open(settings());
  }

  @AfterEach
  void closeStore() {
    store.close();
  }

  @Test
  void whatWasNeverMadeIsAbsent() {
    assertThat(store.accountMetadata(account)).isEmpty();
    assertThat(store.listContainers(account, Page.first(10))).isEmpty();
    assertThat(store.containerMetadata(container)).isEmpty();
    assertThat(store.listObjects(container, Page.first(10))).isEmpty();
    assertThat(store.usage(container)).isEqualTo(new Usage(0, 0));
    assertThat(store.head(object)).isEmpty();
    assertThat(store.get(object)).isEmpty();
    assertThat(store.get(object, 5, 5)).isEmpty();
    assertThat(store.relabel(object, "text/plain", Map.of())).isFalse();
    assertThat(store.delete(object)).isFalse();
    assertThat(store.deleteContainer(container)).isEqualTo(Removal.ABSENT);
    assertThat(store.deleteAccount(account)).isEqualTo(Removal.ABSENT);
  }

  @Test
  void accountMetadataIsMergedAndAnEmptyValueRemovesItsKey() {
    assertThat(store.putAccount(account, Map.of("a", "1", "b", "2", "none", ""))).isTrue();
    assertThat(store.putAccount(account, Map.of("a", "", "c", "Zoë 😀"))).isFalse();
    assertThat(store.putAccount(account, Map.of())).isFalse();
    store.putContainer(container, Map.of());

    assertThat(store.accountMetadata(account)).contains(Map.of("b", "2", "c", "Zoë 😀"));
  }

  @Test
  void containerMetadataIsMergedAndAnEmptyValueRemovesItsKey() {
    assertThat(store.putContainer(container, Map.of("a", "1", "b", "2", "none", ""))).isTrue();
    assertThat(store.putContainer(container, Map.of("a", "", "c", "Zoë 😀"))).isFalse();
    assertThat(store.putContainer(container, Map.of())).isFalse();

    assertThat(store.containerMetadata(container)).contains(Map.of("b", "2", "c", "Zoë 😀"));
    assertThat(store.accountMetadata(account)).contains(Map.of());
  }

  @Test
  void racingMergesAllSurvive() throws Exception {
    List<Boolean> created = race(4, i -> store.putContainer(container, Map.of("k" + i, "v")));

    assertThat(created).contains(true);
    assertThat(store.containerMetadata(container).orElseThrow())
        .containsOnlyKeys("k0", "k1", "k2", "k3");
  }

  @Test
  void onlyEmptyAccountsAndContainersAreDeleted() throws IOException {
    store.putContainer(container, Map.of("old", "value"));
    store.put(object, text("body"));

    assertThat(store.deleteAccount(account)).isEqualTo(Removal.NOT_EMPTY);
    assertThat(store.deleteContainer(container)).isEqualTo(Removal.NOT_EMPTY);
    assertThat(read(store, object)).isEqualTo("body");

    assertThat(store.delete(object)).isTrue();
    assertThat(store.head(object)).isEmpty();
    assertThat(store.deleteContainer(container)).isEqualTo(Removal.DELETED);
    assertThat(store.containerMetadata(container)).isEmpty();
    assertThat(store.listContainers(account, Page.first(10))).isEmpty();
    assertThat(store.deleteAccount(account)).isEqualTo(Removal.DELETED);
    assertThat(store.accountMetadata(account)).isEmpty();
    assertThat(store.deleteAccount(account)).isEqualTo(Removal.ABSENT);
  }

  @Test
  void aContainerMadeAgainStartsAfresh() {
    store.putContainer(container, Map.of("old", "value"));
    store.deleteContainer(container);

    assertThat(store.putContainer(container, Map.of())).isTrue();
    assertThat(store.containerMetadata(container)).contains(Map.of());
  }

  @Test
  void anObjectComesBackAsWrittenEvenToAnotherClient() throws IOException {
    Map<String, String> metadata =
        Map.of(
            "owner",
            "Zoë 名前 😀",
            "odd_key-%5f.1",
            "voilà",
            "text",
            "100% a+b  =?UTF-8?B?eA==?= \"q\"");
    store.putContainer(container, Map.of());
    ObjectInfo written =
        store.put(object, new Upload(stream("hello"), "text/x-note; charset=utf-8", metadata));

    try (ObjectStore other = reopen();
        Download download = other.get(object).orElseThrow()) {
      assertThat(download.body()).hasContent("hello");
      for (ObjectInfo info : List.of(written, download.info(), other.head(object).orElseThrow())) {
        assertThat(info.name()).isEqualTo("thing");
        assertThat(info.size()).isEqualTo(5);
        assertThat(info.etag()).isEqualTo("5d41402abc4b2a76b9719d911017c592");
        assertThat(info.contentType()).isEqualTo("text/x-note; charset=utf-8");
        assertThat(info.metadata()).isEqualTo(metadata);
        assertThat(Duration.between(info.lastModified(), Instant.now()).abs())
            .isLessThan(Duration.ofMinutes(5));
      }
    }
  }

  @Test
  void aPutReplacesBodyAndMetadata() throws IOException {
    store.putContainer(container, Map.of());
    store.put(object, new Upload(stream("the first"), "text/plain", Map.of("a", "1")));
    store.put(object, new Upload(stream(""), "image/png", Map.of("b", "2", "none", "")));

    assertThat(read(store, object)).isEmpty();
    assertThat(store.head(object).orElseThrow().metadata()).isEqualTo(Map.of("b", "2"));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, LARGE})
  void relabellingKeepsTheBodyAndItsEtag(int size) throws IOException {
    byte[] body = noise(size);
    store.putContainer(container, Map.of());
    store.put(object, new Upload(new ByteArrayInputStream(body), "text/plain", Map.of("a", "1")));

    assertThat(store.relabel(object, "image/png", Map.of("b", "é"))).isTrue();

    try (Download download = store.get(object).orElseThrow()) {
      assertThat(md5(download.body().readAllBytes())).isEqualTo(md5(body));
      assertThat(download.info().etag()).isEqualTo(md5(body));
      assertThat(download.info().contentType()).isEqualTo("image/png");
      assertThat(download.info().metadata()).isEqualTo(Map.of("b", "é"));
    }
  }

  @Test
  void aLargeObjectHasTheMd5OfItsBodyEverywhere() throws IOException {
    byte[] body = noise(LARGE);
    store.putContainer(container, Map.of());

    assertThat(store.put(object, bytes(body)).etag()).isEqualTo(md5(body));
    assertThat(store.head(object).orElseThrow().etag()).isEqualTo(md5(body));
    assertThat(store.listObjects(container, Page.first(1)).get(0).etag()).isEqualTo(md5(body));
    try (Download part = store.get(object, 5_000_000, 4_000_000).orElseThrow()) {
      assertThat(part.info().size()).isEqualTo(LARGE);
      assertThat(md5(part.body().readAllBytes()))
          .isEqualTo(md5(Arrays.copyOfRange(body, 5_000_000, 9_000_000)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0123456789, 0, 3, 012",
    "0123456789, 4, 1, 4",
    "0123456789, 7, 100, 789",
    "0123456789, 7, 9223372036854775807, 789",
    "0123456789, 0, 10, 0123456789",
    "0123456789, 3, 0, ''",
    "0123456789, 10, 5, ''",
    "0123456789, 9223372036854775807, 9223372036854775807, ''",
    "'', 0, 5, ''"
  })
  void aRangeGivesItsBytesAndDescribesTheWhole(String body, long offset, long length, String part)
      throws IOException {
    store.putContainer(container, Map.of());
    store.put(object, text(body));

    try (Download download = store.get(object, offset, length).orElseThrow()) {
      assertThat(new String(download.body().readAllBytes(), UTF_8)).isEqualTo(part);
      assertThat(download.info().size()).isEqualTo(body.length());
      assertThat(download.info().etag()).isEqualTo(md5(body.getBytes(UTF_8)));
    }
  }

  @Test
  void anObjectNeedsItsContainer() {
    assertFails(NO_CONTAINER, () -> store.put(object, text("body")));
    assertFails(NO_CONTAINER, () -> store.create(object, text("body")));
    assertFails(NO_CONTAINER, () -> store.put(object, bytes(noise(LARGE))));
    store.putContainer(container, Map.of());
    store.deleteContainer(container);
    assertFails(NO_CONTAINER, () -> store.put(object, text("body")));

    store.putContainer(container, Map.of());
    assertThat(store.head(object)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10, LARGE})
  void aBodyThatFailsStoresNothing(int goodBytes) throws IOException {
    IOException failure = new IOException("the client hung up");
    ObjectPath fresh = container.object("fresh");
    store.putContainer(container, Map.of());
    store.put(object, text("before"));

    assertThatThrownBy(() -> store.put(object, failing(goodBytes, failure))).isSameAs(failure);
    assertThatThrownBy(() -> store.create(fresh, failing(goodBytes, failure))).isSameAs(failure);

    assertThat(read(store, object)).isEqualTo("before");
    assertThat(store.head(fresh)).isEmpty();
    assertThat(store.usage(container)).isEqualTo(new Usage(1, 6));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, LARGE})
  void createLeavesAnExistingObjectAlone(int size) throws IOException {
    byte[] body = noise(size);
    store.putContainer(container, Map.of());

    assertThat(store.create(object, bytes(body)).orElseThrow().etag()).isEqualTo(md5(body));
    assertThat(store.create(object, bytes(body))).isEmpty();
    assertThat(store.create(object, bytes(noise(size + 1)))).isEmpty();
    assertThat(store.head(object).orElseThrow().etag()).isEqualTo(md5(body));

    store.delete(object);
    assertThat(store.create(object, text("again"))).isPresent();
  }

  @Test
  void ofRacingCreatesOneWins() throws Exception {
    store.putContainer(container, Map.of());
    for (int round = 0; round < 10; round++) {
      ObjectPath prize = container.object("prize" + round);

      List<Optional<ObjectInfo>> results = race(6, i -> store.create(prize, text("racer " + i)));

      assertThat(results.stream().flatMap(Optional::stream).map(ObjectInfo::etag))
          .containsExactly(md5(read(store, prize).getBytes(UTF_8)));
    }
  }

  @Test
  void everyLegalObjectNameIsKeptApartAndListedInOrder() throws IOException {
    List<String> names = new ArrayList<>(ODD_SEGMENTS);
    names.addAll(ODD_PATHS);
    names.removeIf(name -> !carries(name));
    names.sort(UTF8_ORDER);
    store.putContainer(container, Map.of());
    for (String name : names) {
      assertThat(store.create(container.object(name), text(name))).as(name).isPresent();
    }

    for (int limit : List.of(1, 7, Page.MAX_LIMIT)) {
      assertThat(allPages(Page.first(limit), this::objectNames)).isEqualTo(names);
    }
    for (String prefix : List.of("a", "a/", "%", "😀", "x".repeat(300), "x".repeat(1023), "zz")) {
      assertThat(allPages(new Page(prefix, "", 2), this::objectNames))
          .isEqualTo(names.stream().filter(name -> name.startsWith(prefix)).toList());
    }
    for (String name : names) {
      assertThat(store.relabel(container.object(name), "text/html", Map.of())).as(name).isTrue();
      assertThat(read(store, container.object(name))).isEqualTo(name);
      assertThat(store.delete(container.object(name))).as(name).isTrue();
    }
    assertThat(store.deleteContainer(container)).isEqualTo(Removal.DELETED);
  }

  @Test
  void everyLegalContainerNameIsKeptApartAndListedInOrder() throws IOException {
    List<String> names =
        ODD_SEGMENTS.stream().filter(this::carriesContainer).sorted(UTF8_ORDER).toList();
    for (String name : names) {
      assertThat(store.putContainer(new ContainerPath(account, name), Map.of())).as(name).isTrue();
      store.put(new ContainerPath(account, name).object("o"), text(name));
    }

    Function<Page, List<String>> containers = page -> store.listContainers(account, page);
    assertThat(allPages(Page.first(4), containers)).isEqualTo(names);
    assertThat(containers.apply(new Page("a", "a+b", 2))).containsExactly("a-b", "a.b");
    for (String name : names) {
      assertThat(read(store, new ContainerPath(account, name).object("o"))).isEqualTo(name);
      assertThat(store.usage(new ContainerPath(account, name)).objects()).isEqualTo(1);
    }
  }

  @Test
  void theLongestNamesWorkTogether() throws IOException {
    ContainerPath longest = new ContainerPath(account + "é".repeat(107) + "%", "É".repeat(128));
    String name = "😀".repeat(256);
    if (!carries(name)) {
      assertFails(REJECTED, () -> store.putContainer(longest, Map.of()))
          .withMessageContaining("too long");
      assertThat(store.containerMetadata(longest)).isEmpty();
      return;
    }
    store.putContainer(longest, Map.of());
    store.put(longest.object(name), text("body"));

    assertThat(read(store, longest.object(name))).isEqualTo("body");
    assertThat(store.listContainers(longest.account(), Page.first(2)))
        .containsExactly(longest.container());
    assertThat(store.listObjects(longest, Page.first(2)))
        .extracting(ObjectInfo::name)
        .containsExactly(name);
  }

  @Test
  void anAccountNameCannotReachIntoAnother() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.putAccount(account + "/box", Map.of()));
    assertThatIllegalArgumentException().isThrownBy(() -> store.listContainers("", Page.first(1)));
    assertThat(store.containerMetadata(container)).isEmpty();
  }

  @Test
  void listingsAndUsageFollowEachWrite() throws IOException {
    store.putContainer(container, Map.of());
    assertThat(store.usage(container)).isEqualTo(new Usage(0, 0));
    store.put(container.object("a"), text("1"));
    store.put(container.object("b"), text("22"));
    store.put(container.object("c"), text("333"));
    store.put(container.object("b"), new Upload(stream("hello"), "text/plain", Map.of("k", "v")));
    store.delete(container.object("a"));

    assertThat(store.usage(container)).isEqualTo(new Usage(2, 8));
    assertThat(objectNames(new Page("", "b", 5))).containsExactly("c");
    assertThat(objectNames(new Page("b", "c", 5))).isEmpty();
    ObjectInfo listed = store.listObjects(container, new Page("", "aa", 1)).get(0);
    assertThat(listed.name()).isEqualTo("b");
    assertThat(listed.size()).isEqualTo(5);
    assertThat(listed.etag()).isEqualTo("5d41402abc4b2a76b9719d911017c592");
    assertThat(listed.metadata()).isEmpty();
  }

  @Test
  void severalLargeObjectsPassThroughASmallHeap() throws Exception {
    store.putContainer(container, Map.of());

    Process child = OtherProcess.start("stream", container, settings());

    assertThat(child.waitFor()).isZero();
    assertThat(store.usage(container)).isEqualTo(new Usage(3, 3L * OtherProcess.LARGER_THAN_HEAP));
  }

  private List<String> objectNames(Page page) {
    return store.listObjects(container, page).stream().map(ObjectInfo::name).toList();
  }
}
