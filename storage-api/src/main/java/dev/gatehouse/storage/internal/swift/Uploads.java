package dev.gatehouse.storage.internal.swift;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.CheckedBody;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;

/** Changes to objects. All that can be refused without the body is refused before it is read. */
record Uploads(ObjectStore store, ContainerLifecycle lifecycle, ManifestWrites manifests) {

  void put(Exchange exchange, AuthorizedResource target) {
    ObjectPath path = target.objectPath();
    Metadata metadata = MetadataHeaders.OBJECT.read(exchange, target.owner());
    String contentType = contentType(exchange, path).orElseGet(() -> guessType(exchange, path));
    checkLength(exchange);
    refuseConditions(exchange);
    boolean onlyIfAbsent = onlyIfAbsent(exchange);
    if (target.container().isEmpty()) {
      throw StorageRefusal.noContainer();
    }
    manifests.checkDynamic(exchange, target, metadata);
    if (onlyIfAbsent && store.head(path).isPresent()) {
      throw StorageRefusal.objectExists();
    }
    try {
      if (ManifestWrites.asks(exchange, "put")) {
        Upload like = new Upload(InputStream.nullInputStream(), contentType, metadata.toStore());
        manifests.put(exchange, target, like, onlyIfAbsent);
      } else {
        InputStream body = exchange.request().getInputStream();
        save(exchange, target, new Upload(body, contentType, metadata.toStore()), onlyIfAbsent);
      }
    } catch (IOException e) {
      throw e.getCause() instanceof TimeoutException
          ? new StorageRefusal(408, "The body stopped arriving, and nothing was stored")
          : new StorageRefusal(400, "The body was cut short or malformed, and nothing was stored");
    }
  }

  /** Replaces all of an object's metadata, where a container's or an account's is merged. */
  void post(Exchange exchange, AuthorizedResource target) {
    ObjectPath path = target.objectPath();
    Metadata metadata = MetadataHeaders.OBJECT.read(exchange, target.owner());
    refuseConditions(exchange);
    ObjectInfo stored = store.head(path).orElseThrow(StorageRefusal::noObject);
    String contentType = contentType(exchange, path).orElse(stored.contentType());
    Metadata whole = manifests.relabeled(exchange, target, stored, metadata);
    if (!store.relabel(path, contentType, whole.toStore())) {
      throw StorageRefusal.noObject();
    }
    exchange.status(202);
  }

  void delete(Exchange exchange, AuthorizedResource target) {
    refuseConditions(exchange);
    if (!lifecycle.deleteObject(target)) {
      throw StorageRefusal.noObject();
    }
    exchange.status(204);
  }

  /** Stores an upload if it is within the size limit and matches the request's ETag. */
  void save(Exchange exchange, AuthorizedResource target, Upload upload, boolean onlyIfAbsent)
      throws IOException {
    String etag =
        exchange.header("ETag").map(HttpText::bareEtag).filter(tag -> !tag.isEmpty()).orElse(null);
    InputStream body = new CheckedBody(upload.body(), SwiftLimits.OBJECT_SIZE, etag);
    Upload checked = new Upload(body, upload.contentType(), upload.metadata());
    try {
      ObjectInfo saved = lifecycle.save(target, target.objectPath(), checked, onlyIfAbsent);
      exchange.status(201);
      exchange.set("Etag", saved.etag());
      exchange.set("Last-Modified", HttpText.httpDate(saved.lastModified()));
    } catch (CheckedBody.TooLargeException e) {
      throw SwiftLimits.objectTooLarge();
    } catch (CheckedBody.WrongDigestException e) {
      throw new StorageRefusal(422, "The body does not match its ETag, and nothing was stored");
    }
  }

  /** Returns the type that the request asks for, if any. */
  static Optional<String> contentType(Exchange exchange, ObjectPath path) {
    return exchange.flag("X-Detect-Content-Type")
        ? Optional.of(guessType(exchange, path))
        : exchange.header("Content-Type").filter(type -> !type.isEmpty());
  }

  private static String guessType(Exchange exchange, ObjectPath path) {
    String type = exchange.request().getServletContext().getMimeType(path.name());
    return type == null ? "application/octet-stream" : type;
  }

  private static void checkLength(Exchange exchange) {
    if (exchange.header("Content-Length").isEmpty() && !exchange.isChunked()) {
      throw new StorageRefusal(411, "An upload needs Content-Length or chunked encoding");
    }
    if (exchange.request().getContentLengthLong() > SwiftLimits.OBJECT_SIZE) {
      throw SwiftLimits.objectTooLarge();
    }
  }

  private static boolean onlyIfAbsent(Exchange exchange) {
    Optional<String> condition = exchange.header("If-None-Match");
    if (!condition.orElse("*").equals("*")) {
      throw new StorageRefusal(400, "If-None-Match on an upload must be *");
    }
    return condition.isPresent();
  }

  /** Swift ignores these and writes anyway, which is the one thing their sender ruled out. */
  static void refuseConditions(Exchange exchange) {
    for (String header : List.of("If-Match", "If-Unmodified-Since")) {
      if (exchange.header(header).isPresent()) {
        throw MissingFeatures.refusal("conditional changes", header);
      }
    }
  }
}
