package dev.gatehouse.storage.internal.swift;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.large.DynamicManifest;
import dev.gatehouse.storage.internal.large.NewManifest;
import dev.gatehouse.storage.internal.large.ObjectReader;
import dev.gatehouse.storage.internal.large.RequestedSegment;
import dev.gatehouse.storage.internal.large.SegmentList;
import dev.gatehouse.storage.internal.large.StaticManifest;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Makes large objects. A writer can point only at what it may read itself, so it gains nothing from
 * a later reader with wider rights, such as a temporary URL.
 *
 * @param upgraded whether the store has format 2. A 0.1.0 node would serve a manifest as the object
 */
record ManifestWrites(ObjectStore store, ContainerLifecycle lifecycle, BooleanSupplier upgraded) {
  static final String PARAMETER = "multipart-manifest";

  /** Returns whether the request has {@code ?multipart-manifest=<action>}. */
  static boolean asks(Exchange exchange, String action) {
    return exchange.parameter(PARAMETER).filter(action::equals).isPresent();
  }

  /** Refuses what would otherwise store a list as the object, or delete only half. */
  static void checkParameter(Exchange exchange, Resource resource) {
    String method = resource.object() == null ? "" : exchange.method();
    boolean fits =
        switch (exchange.parameter(PARAMETER).orElse("get")) {
          case "get" -> true;
          case "put" ->
              method.equals("PUT") && exchange.header(Copies.COPY_FROM).orElse("").isEmpty();
          case "delete" -> method.equals("DELETE");
          default -> false;
        };
    if (!fits && !exchange.method().equals("OPTIONS")) {
      throw new StorageRefusal(
          400, PARAMETER + " must be get, put on an upload, or delete on a DELETE of an object");
    }
  }

  /** Checks metadata that is about to be stored, in case it makes a dynamic large object. */
  void checkDynamic(Exchange exchange, AuthorizedResource target, Metadata metadata) {
    Optional<String> header = DynamicManifest.headerIn(metadata.toStore());
    if (header.isPresent()) {
      DynamicManifest manifest = DynamicManifest.parse(target.resource().account(), header.get());
      new ObjectReader(store, exchange).authorizeWriter(manifest);
      requireUpgraded();
    }
  }

  /** Returns the metadata for a {@code POST}, after which a static manifest is still one. */
  Metadata relabeled(
      Exchange exchange, AuthorizedResource target, ObjectInfo stored, Metadata metadata) {
    checkDynamic(exchange, target, metadata);
    return StaticManifest.of(stored).map(totals -> marked(metadata, totals)).orElse(metadata);
  }

  /** Stores the request's body as a manifest, with the type and metadata of {@code like}. */
  void put(Exchange exchange, AuthorizedResource target, Upload like, boolean onlyIfAbsent)
      throws IOException {
    requireUpgraded();
    byte[] body = BufferedBody.read(exchange, RequestedSegment.MAX_MANIFEST_BYTES, "The manifest");
    List<RequestedSegment> segments = RequestedSegment.parse(target.resource().account(), body);
    save(exchange, target, segments, like, onlyIfAbsent);
  }

  /** Copies a manifest. In another account, it names that account's objects. */
  void copy(Exchange exchange, SegmentList source, AuthorizedResource target, Upload like)
      throws IOException {
    requireUpgraded();
    List<RequestedSegment> segments = new ArrayList<>();
    source.forEach(each -> segments.add(RequestedSegment.like(each, target.resource().account())));
    save(exchange, target, segments, like, false);
  }

  private void save(
      Exchange exchange,
      AuthorizedResource target,
      List<RequestedSegment> segments,
      Upload like,
      boolean onlyIfAbsent)
      throws IOException {
    AclAuthorizer authorizer = new AclAuthorizer(store, exchange.access());
    NewManifest manifest = NewManifest.check(store, authorizer, target.resource(), segments);
    String etag = manifest.totals().etag();
    String expected = exchange.header("ETag").map(HttpText::bareEtag).orElse("");
    if (!expected.isEmpty() && !expected.equalsIgnoreCase(etag)) {
      throw new StorageRefusal(422, "The segments do not match the ETag, and nothing was stored");
    }
    Metadata metadata = marked(Metadata.fromStore(like.metadata()), manifest.totals());
    Upload upload = new Upload(manifest.list(), like.contentType(), metadata.toStore());
    ObjectInfo saved = lifecycle.save(target, target.objectPath(), upload, onlyIfAbsent);
    exchange.status(201);
    exchange.set("Etag", '"' + etag + '"');
    exchange.set("Last-Modified", HttpText.httpDate(saved.lastModified()));
  }

  private static Metadata marked(Metadata metadata, StaticManifest totals) {
    if (DynamicManifest.headerIn(metadata.toStore()).isPresent()) {
      throw new StorageRefusal(400, "A static large object cannot have X-Object-Manifest");
    }
    return metadata.with(totals.toMetadata());
  }

  private void requireUpgraded() {
    if (!upgraded.getAsBoolean()) {
      throw new StorageRefusal(
          409,
          "A large object needs store format 2, and this store has format 1."
              + " Stop every 0.1.0 node and Swauth, then run: gatehouse upgrade");
    }
  }
}
