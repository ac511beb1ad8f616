package dev.gatehouse.store.tests;

import static dev.gatehouse.store.tests.StoreCalls.UTF8_ORDER;
import static dev.gatehouse.store.tests.StoreCalls.allPages;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.testkit.S3Proxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Compares listings with a sorted set, on names around the lengths at which stores cut them. */
class ListingPropertiesTest {
  @Property(seed = "1", tries = 60)
  void theFileStoreListsAsASortedSetDoes(
      @ForAll("nameSets") Set<String> names,
      @ForAll("names") String marker,
      @ForAll("stems") String prefix,
      @ForAll @IntRange(min = 1, max = 4) int limit)
      throws IOException {
    Path root = Files.createTempDirectory(Path.of("target"), "store");
    check(Map.of("store", "file:" + root), names, new Page(prefix, marker, limit));
  }

  @Property(seed = "2", tries = 25)
  void theS3StoreListsAsASortedSetDoes(
      @ForAll("nameSets") Set<String> names,
      @ForAll("names") String marker,
      @ForAll("stems") String prefix,
      @ForAll @IntRange(min = 1, max = 4) int limit)
      throws IOException {
    check(S3Proxy.shared().newStore(), names, new Page(prefix, marker, limit));
  }

  @Provide
  Arbitrary<String> stems() {
    return Arbitraries.of(0, 0, 174, 238, 598, 700).map("x"::repeat);
  }

  @Provide
  Arbitrary<String> names() {
    Arbitrary<List<String>> ends =
        Arbitraries.of("x", "X", "/", ".", " ", "!", "~", "é", "😀")
            .list()
            .ofMinSize(1)
            .ofMaxSize(4);
    return Combinators.combine(stems(), ends).as((stem, end) -> stem + String.join("", end));
  }

  @Provide
  Arbitrary<Set<String>> nameSets() {
    return names().set().ofMinSize(4).ofMaxSize(12);
  }

  private static void check(Map<String, String> settings, Set<String> names, Page first)
      throws IOException {
    ContainerPath box = new ContainerPath("a", "box");
    try (ObjectStore store = open(settings)) {
      store.putContainer(box, Map.of());
      for (String name : names) {
        store.put(box.object(name), text(""));
      }

      List<String> listed =
          allPages(
              first, page -> store.listObjects(box, page).stream().map(ObjectInfo::name).toList());

      assertThat(listed)
          .isEqualTo(
              names.stream()
                  .filter(name -> name.startsWith(first.prefix()))
                  .filter(name -> UTF8_ORDER.compare(name, first.marker()) > 0)
                  .sorted(UTF8_ORDER)
                  .toList());
    }
  }
}
