package dev.gatehouse.storage.internal.large;

import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The totals of a static large object. They are in the metadata of its {@link SegmentList}.
 *
 * @param listEtag the MD5 of the list, so that no other body can come to pass for a manifest
 * @param segments counts those of nested manifests too
 * @param depth 1 if no segment is a manifest
 */
public record StaticManifest(String listEtag, String etag, long size, int segments, int depth) {
  static final String KEY = "x-static-large-object";
  static final int MAX_DEPTH = 4;

  /** For all that one read joins, so that nesting cannot multiply its calls to the store. */
  static final int MAX_SEGMENTS = 10_000;

  private static final Pattern STORED =
      Pattern.compile("(\\p{XDigit}{32}) (\\p{XDigit}{32}) (\\d{1,18}) (\\d{1,5}) (\\d)");

  public static Optional<StaticManifest> of(ObjectInfo stored) {
    return Optional.ofNullable(stored.metadata().get(Metadata.storedName(KEY)))
        .map(STORED::matcher)
        .filter(Matcher::matches)
        .map(
            fields ->
                new StaticManifest(
                    fields.group(1),
                    fields.group(2),
                    Long.parseLong(fields.group(3)),
                    Integer.parseInt(fields.group(4)),
                    Integer.parseInt(fields.group(5))))
        .filter(manifest -> manifest.listEtag.equals(stored.etag()))
        .filter(manifest -> manifest.segments <= MAX_SEGMENTS && manifest.depth <= MAX_DEPTH);
  }

  /** Returns whether {@link #ofListed} calls the store. */
  public static boolean mayBe(ObjectInfo listed) {
    return SegmentList.mayHaveSize(listed.size());
  }

  /** A listing has no metadata, so this reads it for an object that has the size of a list. */
  public static Optional<StaticManifest> ofListed(
      ObjectStore store, ContainerPath container, ObjectInfo listed) {
    return mayBe(listed)
        ? store.head(container.object(listed.name())).flatMap(StaticManifest::of)
        : Optional.empty();
  }

  /** Returns a listed object as S3 shows it. */
  public static ObjectInfo listedForS3(
      ObjectStore store, ContainerPath container, ObjectInfo listed) {
    return ofListed(store, container, listed)
        .map(it -> ObjectView.describe(listed, it.size, ObjectView.s3Etag(it.etag, it.segments)))
        .orElse(listed);
  }

  public Metadata toMetadata() {
    String value = listEtag + " " + etag + " " + size + " " + segments + " " + depth;
    return new Metadata(Map.of(), Map.of(KEY, value));
  }
}
