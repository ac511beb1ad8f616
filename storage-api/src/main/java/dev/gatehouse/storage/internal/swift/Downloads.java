package dev.gatehouse.storage.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.ReadConditions;
import dev.gatehouse.storage.internal.http.RelativeName;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.large.DynamicManifest;
import dev.gatehouse.storage.internal.large.ObjectReader;
import dev.gatehouse.storage.internal.large.ObjectView;
import dev.gatehouse.storage.internal.large.Segment;
import dev.gatehouse.storage.internal.large.SegmentList;
import dev.gatehouse.storage.internal.large.StaticManifest;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Reads of objects: whole, conditional or in ranges. */
record Downloads(ObjectStore store) {

  void head(Exchange exchange, AuthorizedResource target) throws IOException {
    ObjectView object = find(exchange, target);
    if (checkConditions(exchange, object).isPresent()) {
      describe(exchange, object);
      exchange.set("Content-Length", object.info().size());
    }
  }

  void get(Exchange exchange, AuthorizedResource target) throws IOException {
    if (exchange.header("Range").isEmpty() && sendUnlessManifest(exchange, target.objectPath())) {
      return;
    }
    ObjectView object = find(exchange, target);
    Optional<List<ByteRange>> wanted = checkConditions(exchange, object);
    if (wanted.isEmpty()) {
      return;
    }
    describe(exchange, object);
    List<ByteRange> ranges = wanted.get();
    if (showsList(exchange, object) && exchange.parameter("format").equals(Optional.of("raw"))) {
      sendAsUploaded(exchange, new SegmentList(store, target.objectPath(), object.stored()));
    } else if (ranges.size() > 1) {
      sendParts(exchange, object, ranges);
    } else {
      ByteRange range = ranges.isEmpty() ? ByteRange.whole(object.info()) : ranges.get(0);
      if (!ranges.isEmpty()) {
        exchange.status(206);
        exchange.set("Content-Range", range.contentRange());
      }
      exchange.set("Content-Length", range.length());
      object.copy(range, exchange);
    }
  }

  /** Finds an object with its segments, or without them for {@code ?multipart-manifest=get}. */
  ObjectView find(Exchange exchange, AuthorizedResource target) {
    ObjectInfo stored =
        store.head(target.objectPath()).orElseThrow(() -> ReadConditions.absent(exchange));
    ObjectReader reader = new ObjectReader(store, exchange);
    return ManifestWrites.asks(exchange, "get")
        ? reader.unjoined(target, stored)
        : reader.view(target, stored);
  }

  /** Returns whether the request is for the list of a static large object. */
  static boolean showsList(Exchange exchange, ObjectView object) {
    return ManifestWrites.asks(exchange, "get") && StaticManifest.of(object.stored()).isPresent();
  }

  /** Takes one call to the store. */
  private boolean sendUnlessManifest(Exchange exchange, ObjectPath path) throws IOException {
    try (Download download = store.get(path).orElseThrow(() -> ReadConditions.absent(exchange))) {
      if (ObjectView.isManifest(download.info())) {
        return false;
      }
      ObjectView object = ObjectView.asStored(store, path, download.info());
      if (checkConditions(exchange, object).isPresent()) {
        describe(exchange, object);
        exchange.set("Content-Length", download.info().size());
        exchange.send(download.body(), download.info().size());
      }
      return true;
    }
  }

  /**
   * Returns the ranges that are asked for, or nothing after answering 304, 412 or 416. As in Swift,
   * those describe the object too.
   */
  private static Optional<List<ByteRange>> checkConditions(Exchange exchange, ObjectView object)
      throws IOException {
    try {
      ReadConditions.check(exchange, object.info());
      return Optional.of(
          exchange.isHead() ? List.of() : ReadConditions.ranges(exchange, object.info()));
    } catch (StorageRefusal unmet) {
      if (unmet.status() == 304) {
        describe(exchange, object);
      } else {
        // The body is a line of text, to which the object's encoding and lifetime do not apply.
        Metadata metadata = Metadata.fromStore(object.info().metadata());
        identify(exchange, object, new Metadata(metadata.user(), Map.of()));
      }
      unmet.with("Etag", etag(object)).send(exchange.response());
      return Optional.empty();
    }
  }

  /** Sends a manifest in the form that a {@code PUT} takes. */
  private static void sendAsUploaded(Exchange exchange, SegmentList list) throws IOException {
    // The stored list has another MD5.
    exchange.response().setHeader("Etag", null);
    OutputStream out = exchange.response().getOutputStream();
    String before = "[";
    for (Segment segment : list) {
      ObjectNode json =
          ReplyFormat.MAPPER
              .createObjectNode()
              .put("path", RelativeName.of(segment.resource()))
              .put("etag", segment.etag())
              .put("size_bytes", segment.range().size());
      segment.span().ifPresent(span -> json.put("range", span));
      out.write((before + json).getBytes(UTF_8));
      before = ",";
    }
    out.write(']');
  }

  private static void sendParts(Exchange exchange, ObjectView object, List<ByteRange> ranges)
      throws IOException {
    String boundary = UUID.randomUUID().toString();
    exchange.status(206);
    exchange.set("Content-Type", "multipart/byteranges;boundary=" + boundary);
    OutputStream out = exchange.response().getOutputStream();
    for (ByteRange range : ranges) {
      out.write(
          "--%s\r\nContent-Type: %s\r\nContent-Range: %s\r\n\r\n"
              .formatted(boundary, object.info().contentType(), range.contentRange())
              .getBytes(UTF_8));
      object.copy(range, exchange);
      out.write("\r\n".getBytes(UTF_8));
    }
    out.write(("--" + boundary + "--").getBytes(UTF_8));
  }

  private static void describe(Exchange exchange, ObjectView object) {
    identify(exchange, object, Metadata.fromStore(object.info().metadata()));
    exchange.set(
        "Content-Type",
        showsList(exchange, object) ? ReplyFormat.JSON.contentType() : object.info().contentType());
  }

  private static void identify(Exchange exchange, ObjectView object, Metadata metadata) {
    MetadataHeaders.OBJECT.write(exchange, false, metadata);
    exchange.set("Etag", etag(object));
    exchange.set("Last-Modified", HttpText.httpDate(object.info().lastModified()));
    exchange.set("X-Timestamp", HttpText.timestamp(object.info().lastModified()));
    exchange.set("Accept-Ranges", "bytes");
    DynamicManifest.headerIn(object.stored().metadata())
        .ifPresent(header -> exchange.set("X-Object-Manifest", header));
    if (StaticManifest.of(object.stored()).isPresent()) {
      exchange.set("X-Static-Large-Object", "True");
      exchange.set("X-Manifest-Etag", object.stored().etag());
    }
  }

  /** Quotes tell Swift's clients that it is not the body's MD5. */
  private static String etag(ObjectView object) {
    String etag = object.info().etag();
    return object.segments().isPresent() ? '"' + etag + '"' : etag;
  }
}
