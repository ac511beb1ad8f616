package dev.gatehouse.storage.internal.large;

import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * An object as its reader sees it.
 *
 * @param info has none of the metadata that makes a manifest, so a copy is an ordinary object
 * @param stored the object as the store has it
 * @param segments how many are joined, or nothing if the body is the stored one
 */
public record ObjectView(ObjectInfo info, ObjectInfo stored, OptionalInt segments, Body body) {
  /** A store on Swift adds this to a large object that Swift itself would join. */
  private static final String SWIFTS_OWN = Metadata.storedName("joined-by-swift");

  private static final List<String> MARKS =
      Stream.concat(
              Stream.of(StaticManifest.KEY, DynamicManifest.HEADER).map(Metadata::storedName),
              Stream.of(SWIFTS_OWN))
          .toList();

  /** Opens a range of the very version that is described. */
  public interface Body {
    InputStream open(ByteRange range) throws IOException;
  }

  /** Returns whether the object may stand for others. */
  public static boolean isManifest(ObjectInfo stored) {
    return MARKS.stream().anyMatch(stored.metadata()::containsKey);
  }

  static boolean isJoinedBySwift(ObjectInfo stored) {
    return stored.metadata().containsKey(SWIFTS_OWN);
  }

  /** Returns the view of an object's own bytes. */
  public static ObjectView asStored(ObjectStore store, ObjectPath path, ObjectInfo stored) {
    return new ObjectView(
        describe(stored, stored.size(), stored.etag()),
        stored,
        OptionalInt.empty(),
        range -> range.open(store, path, stored).body());
  }

  static ObjectInfo describe(ObjectInfo stored, long size, String etag) {
    Map<String, String> metadata = new HashMap<>(stored.metadata());
    MARKS.forEach(metadata::remove);
    return new ObjectInfo(
        stored.name(), size, etag, stored.lastModified(), stored.contentType(), metadata);
  }

  /** S3's clients take an ETag without a hyphen for the body's MD5, and check it. */
  static String s3Etag(String etag, int segments) {
    return etag + "-" + segments;
  }

  public ObjectView forS3() {
    if (segments.isEmpty()) {
      return this;
    }
    String etag = s3Etag(info.etag(), segments.getAsInt());
    return new ObjectView(describe(stored, info.size(), etag), stored, segments, body);
  }

  public Download open(ByteRange range) throws IOException {
    return new Download(info, body.open(range));
  }

  public void copy(ByteRange range, Exchange to) throws IOException {
    try (InputStream bytes = body.open(range)) {
      to.send(bytes, range.length());
    }
  }
}
