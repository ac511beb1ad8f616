package dev.gatehouse.storage.internal.large;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import java.util.Optional;

/**
 * One version of an object, as a part of a large object.
 *
 * @param range the bytes of it that are used
 * @param nested whether it is a static large object itself, whose ETag and size these are
 */
public record Segment(Resource resource, String etag, ByteRange range, boolean nested) {
  /** Returns {@code first-last}, unless all of the object is used. */
  public Optional<String> span() {
    return range.length() == range.size()
        ? Optional.empty()
        : Optional.of(range.offset() + "-" + (range.offset() + range.length() - 1));
  }

  static StorageRefusal changed() {
    return new StorageRefusal(409, "A segment of the large object is missing or has changed");
  }
}
