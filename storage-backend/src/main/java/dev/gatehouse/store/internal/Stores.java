package dev.gatehouse.store.internal;

import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.file.FileStore;
import dev.gatehouse.store.internal.memory.MemoryStore;
import dev.gatehouse.store.internal.remote.StoreSettings;
import dev.gatehouse.store.internal.s3.S3Store;
import dev.gatehouse.store.internal.swift.SwiftStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Opens the store that the {@code store} setting names. */
public final class Stores {
  private static final List<String> AWS_SDK =
      List.of(
          "software.amazon.awssdk.services.s3.S3Client",
          "software.amazon.awssdk.http.apache5.Apache5HttpClient");

  private Stores() {}

  /**
   * Opens a store and checks that it answers.
   *
   * @param location {@code file:DIR}, {@code s3://BUCKET/PREFIX}, {@code swift:URL} or {@code
   *     memory:}
   * @param settings by name; those that the store does not use are ignored
   * @throws IllegalArgumentException if the location or an option is wrong or missing
   * @throws StoreException if the store cannot be reached or refuses the credentials
   */
  public static ObjectStore open(String location, Map<String, String> settings) {
    if (isMemory(location)) {
      return new MemoryStore();
    }
    String[] parts = location.split(":", 2);
    if (parts.length < 2 || parts[1].isEmpty()) {
      throw unknownLocation();
    }
    return switch (parts[0].toLowerCase(Locale.ROOT)) {
      case "file" -> FileStore.open(Path.of(parts[1]));
      case "s3" -> {
        AWS_SDK.forEach(Stores::requireSdkClass);
        yield S3Store.open(parts[1], new StoreSettings(settings));
      }
      case "swift" -> SwiftStore.open(parts[1], new StoreSettings(settings));
      default -> throw unknownLocation();
    };
  }

  public static boolean isMemory(String location) {
    return location.equalsIgnoreCase("memory:");
  }

  /** Does not repeat the location, which may be a URL with a password. */
  private static IllegalArgumentException unknownLocation() {
    return new IllegalArgumentException(
        "store must be file:DIR, s3://BUCKET/PREFIX, swift:URL or memory:");
  }

  private static void requireSdkClass(String name) {
    try {
      Class.forName(name, false, Stores.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(
          "An s3:// store needs the AWS SDK. Add the dependencies software.amazon.awssdk:s3 and"
              + " software.amazon.awssdk:apache5-client",
          e);
    }
  }
}
