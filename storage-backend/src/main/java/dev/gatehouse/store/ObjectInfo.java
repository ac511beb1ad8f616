package dev.gatehouse.store;

import java.time.Instant;
import java.util.Map;

/**
 * Describes an object.
 *
 * @param size the length of the whole body in bytes
 * @param etag the MD5 of the body in lower-case hex, without quotes
 * @param metadata empty in a listing
 */
public record ObjectInfo(
    String name,
    long size,
    String etag,
    Instant lastModified,
    String contentType,
    Map<String, String> metadata) {
  /** Copies the metadata. */
  public ObjectInfo {
    metadata = Map.copyOf(metadata);
  }
}
