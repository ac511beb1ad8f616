package dev.gatehouse.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;

/** Reads a store whole, for a test to compare. */
public final class StoreContents {
  private StoreContents() {}

  /** Returns each object of the auth account, apart from what nodes write in the background. */
  public static Map<String, String> contents(ObjectStore store) {
    Map<String, String> contents = new TreeMap<>();
    for (String name : store.listContainers("AUTH_.auth", Page.first(Page.MAX_LIMIT))) {
      if (name.startsWith(".journal") || name.equals(".leases") || name.equals(".last_use")) {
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
}
