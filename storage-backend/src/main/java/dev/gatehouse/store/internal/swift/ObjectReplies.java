package dev.gatehouse.store.internal.swift;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.internal.remote.RequestedRange;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads Swift's descriptions of objects. */
final class ObjectReplies {
  /**
   * Warns the storage server that the body is made of other objects, which it did not authorize.
   */
  private static final String JOINED_BY_SWIFT = "gatehouse-sys-joined-by-swift";

  private static final List<String> MANIFEST_HEADERS =
      List.of("x-static-large-object", "x-object-manifest");

  private ObjectReplies() {}

  static ObjectInfo info(ObjectPath object, SwiftReply reply) {
    return new ObjectInfo(
        object.name(),
        reply.status() == 206
            ? reply.parse("content-range", RequestedRange::totalOf)
            : reply.number("content-length"),
        etag(reply),
        reply.date("last-modified"),
        reply.text("content-type"),
        metadata(reply));
  }

  private static Map<String, String> metadata(SwiftReply reply) {
    Map<String, String> metadata = new HashMap<>(MetaHeaders.OBJECT.of(reply));
    if (MANIFEST_HEADERS.stream().anyMatch(reply.headers()::containsKey)) {
      metadata.put(JOINED_BY_SWIFT, "true");
    }
    return metadata;
  }

  static String etag(SwiftReply reply) {
    return reply.text("etag").replace("\"", "");
  }

  static List<ObjectInfo> listing(SwiftReply reply) {
    try {
      return reply.entries().map(ObjectReplies::listed).toList();
    } catch (DateTimeException e) {
      throw reply.malformed("a last_modified cannot be read");
    }
  }

  private static ObjectInfo listed(JsonNode entry) {
    // Swift gives UTC without a zone, and Ceph adds the Z.
    String modified = entry.path("last_modified").asText();
    return new ObjectInfo(
        entry.path("name").asText(),
        entry.path("bytes").asLong(),
        entry.path("hash").asText(),
        Instant.parse(modified.endsWith("Z") ? modified : modified + "Z"),
        entry.path("content_type").asText(),
        Map.of());
  }
}
