package dev.gatehouse.storage.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Resource;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Page;
import java.util.Map;
import java.util.Objects;

/** Swift's default limits. Sizes are in bytes. */
public final class SwiftLimits {
  public static final long OBJECT_SIZE = 5L * 1024 * 1024 * 1024 + 2;
  public static final int HEADER_SIZE = 8192;
  public static final int RANGES = 50;

  private static final int META_NAME = 128;
  private static final int META_VALUE = 256;
  private static final int META_COUNT = 90;
  private static final int META_TOTAL = 4096;

  private SwiftLimits() {}

  /** Returns the limits under the names that Swift's {@code /info} gives them. */
  public static ObjectNode describe() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("max_file_size", OBJECT_SIZE)
        .put("max_header_size", HEADER_SIZE)
        .put("max_meta_name_length", META_NAME)
        .put("max_meta_value_length", META_VALUE)
        .put("max_meta_count", META_COUNT)
        .put("max_meta_overall_size", META_TOTAL)
        .put("max_account_name_length", 256)
        .put("max_container_name_length", 256)
        .put("max_object_name_length", 1024)
        .put("account_listing_limit", Page.MAX_LIMIT)
        .put("container_listing_limit", Page.MAX_LIMIT);
  }

  /** Has the store's path types judge the names, with a stand-in for a part that is absent. */
  public static void checkNames(Resource resource) {
    String container = Objects.requireNonNullElse(resource.container(), "c");
    String object = Objects.requireNonNullElse(resource.object(), "o");
    StorageRefusal.unlessValid(
        () -> new ContainerPath(resource.account(), container).object(object));
  }

  public static void checkMetadata(Map<String, String> metadata) {
    for (Map.Entry<String, String> item : metadata.entrySet()) {
      String name = item.getKey();
      int valueSize = item.getValue().getBytes(UTF_8).length;
      check(!name.isEmpty(), "A metadata name is empty");
      check(name.length() <= META_NAME, "A metadata name is over " + META_NAME + " bytes");
      check(valueSize <= META_VALUE, "The metadata " + name + " is over " + META_VALUE + " bytes");
    }
    checkMetadataTotals(metadata);
  }

  /** For metadata of which some came through S3, where one item may be longer. */
  public static void checkMetadataTotals(Map<String, String> metadata) {
    check(metadata.size() <= META_COUNT, "There are over " + META_COUNT + " metadata items");
    int total =
        metadata.entrySet().stream()
            .mapToInt(item -> item.getKey().length() + item.getValue().getBytes(UTF_8).length)
            .sum();
    check(total <= META_TOTAL, "The metadata is over " + META_TOTAL + " bytes in all");
  }

  public static StorageRefusal objectTooLarge() {
    return new StorageRefusal(413, "The object is over " + OBJECT_SIZE + " bytes");
  }

  private static void check(boolean holds, String complaint) {
    if (!holds) {
      throw new StorageRefusal(400, complaint);
    }
  }
}
