package dev.gatehouse.storage.internal.digest;

import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.Upload;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A system value that describes an object's body in two words. It starts with the body's size,
 * because a copy of a range through the Swift API takes all metadata along.
 */
public enum BodyNote {
  /** The multipart ETag, and the id of the upload. */
  MULTIPART("s3-multipart"),

  /** The algorithm, and the value. */
  CHECKSUM("s3-checksum");

  private final String key;

  BodyNote(String key) {
    this.key = key;
  }

  /** Returns the metadata that another body can take over. */
  public static Map<String, String> withoutAny(Map<String, String> stored) {
    Metadata removals = new Metadata(Map.of(), Map.of(MULTIPART.key, "", CHECKSUM.key, ""));
    return StoredChecksums.withoutLink(Metadata.fromStore(stored).with(removals)).toStore();
  }

  Upload addTo(Upload upload, long size, String first, String second) {
    return with(upload, key, size + " " + first + " " + second);
  }

  Optional<List<String>> read(ObjectInfo object) {
    return read(object, object.size());
  }

  Optional<List<String>> read(ObjectInfo holder, long size) {
    return valueOf(holder, key)
        .map(note -> List.of(note.split(" ")))
        .filter(words -> words.size() == 3 && words.get(0).equals(Long.toString(size)))
        .map(words -> words.subList(1, 3));
  }

  static Upload with(Upload upload, String key, String value) {
    Metadata metadata =
        Metadata.fromStore(upload.metadata()).with(new Metadata(Map.of(), Map.of(key, value)));
    return new Upload(upload.body(), upload.contentType(), metadata.toStore());
  }

  static Optional<String> valueOf(ObjectInfo object, String key) {
    return Optional.ofNullable(Metadata.fromStore(object.metadata()).system().get(key));
  }
}
