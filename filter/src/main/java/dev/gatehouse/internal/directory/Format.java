package dev.gatehouse.internal.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Json;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The version of the stored layout, and the containers that it starts with. */
final class Format {
  static final int VERSION = 1;

  private final Documents documents;
  private final Layout layout;

  Format(Documents documents) {
    this.documents = documents;
    this.layout = documents.layout();
  }

  /** Throws {@link IllegalArgumentException} for a store that this release must not write to. */
  void check() {
    Optional<Integer> stored = documents.read(layout.format(), Format::version);
    if (stored.isPresent() && stored.get() > VERSION) {
      throw new IllegalArgumentException(
          "the store has format "
              + stored.get()
              + ", and this release reads up to "
              + VERSION
              + "; run a newer Gatehouse");
    }
  }

  void prepareIfNew() {
    if (documents.store().head(layout.format()).isEmpty()) {
      prepare();
    }
    if (writeVersion()) {
      throw new IllegalArgumentException(
          "the store ignores create-if-absent (If-None-Match: *), which leases need");
    }
  }

  void prepare() {
    Stream.concat(
            Layout.SHARDS.stream().map(layout::tokenShard),
            Stream.of(layout.accountIds(), layout.journal(), layout.leases()))
        .forEach(container -> documents.store().putContainer(container, Map.of()));
    // Last, so that a crash before it makes the next start prepare again.
    writeVersion();
  }

  private boolean writeVersion() {
    return documents.create(layout.format(), Json.object().put("version", VERSION));
  }

  private static int version(JsonNode json) {
    if (!json.path("version").isInt()) {
      throw new IllegalArgumentException("it has no number \"version\"");
    }
    return json.path("version").asInt();
  }
}
