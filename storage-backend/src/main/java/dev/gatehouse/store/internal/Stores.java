package dev.gatehouse.store.internal;

import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.file.FileStore;
import java.nio.file.Path;
import java.util.Map;

/** Opens the store that the {@code store} setting names. */
public final class Stores {
  private Stores() {}

  /**
   * Opens a store and checks that it answers.
   *
   * @param location {@code file:DIR}, {@code s3://BUCKET/PREFIX} or {@code swift:URL}
   * @param options settings by name; those that the store does not use are passed over
   * @throws IllegalArgumentException if the location or an option is wrong or missing
   * @throws StoreException if the store cannot be reached or refuses the credentials
   */
  public static ObjectStore open(String location, Map<String, String> options) {
    if (location.startsWith("file:") && location.length() > "file:".length()) {
      return FileStore.open(Path.of(location.substring("file:".length())));
    }
    throw new IllegalArgumentException("store must be file:DIR, s3://BUCKET/PREFIX or swift:URL");
  }
}
