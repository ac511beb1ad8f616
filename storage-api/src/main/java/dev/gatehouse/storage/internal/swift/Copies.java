package dev.gatehouse.storage.internal.swift;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.ReadConditions;
import dev.gatehouse.storage.internal.http.RelativeName;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.storage.internal.large.DynamicManifest;
import dev.gatehouse.storage.internal.large.ObjectView;
import dev.gatehouse.storage.internal.large.SegmentList;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Copies within the server. The source is authorized as a read, and the target as a write. */
record Copies(Downloads downloads, Uploads uploads, ContainerLifecycle lifecycle) {
  static final String COPY_FROM = "X-Copy-From";

  /** Answers a {@code COPY} of {@code source}. */
  void push(Exchange exchange, AclAuthorizer authorizer, Resource source) throws IOException {
    AuthorizedResource from = authorizer.authorize("GET", source);
    copy(exchange, from, authorizer.authorize("PUT", named(exchange, "Destination", source)));
  }

  /** Answers a {@code PUT} with {@code X-Copy-From}. */
  void pull(Exchange exchange, AclAuthorizer authorizer, Resource target) throws IOException {
    Resource source;
    try {
      source = named(exchange, COPY_FROM, target);
    } catch (StorageRefusal badHeader) {
      // Who may not write hears that first.
      authorizer.authorize();
      throw badHeader;
    }
    // The target comes last, because allowing it is audited as a write.
    AuthorizedResource from = authorizer.authorize("GET", source);
    copy(exchange, from, authorizer.authorize());
  }

  private void copy(Exchange exchange, AuthorizedResource from, AuthorizedResource to)
      throws IOException {
    if (exchange.request().getContentLengthLong() > 0
        || (exchange.isChunked() && exchange.request().getInputStream().read() >= 0)) {
      throw new StorageRefusal(400, "A copy must not have a body");
    }
    Metadata changes = MetadataHeaders.OBJECT.read(exchange, to.owner());
    if (to.container().isEmpty()) {
      throw StorageRefusal.noContainer();
    }
    ObjectPath source = from.objectPath();
    ObjectPath target = to.objectPath();
    ObjectView view = downloads.find(exchange, from);
    // As in Swift, the request's conditions and range apply to the source.
    ObjectInfo original = view.info();
    ReadConditions.check(exchange, original);
    Metadata metadata = metadata(exchange, view, changes);
    if (!changes.user().isEmpty()) {
      SwiftLimits.checkMetadataTotals(metadata.user());
    }
    uploads.manifests().checkDynamic(exchange, to, metadata);
    String type = Uploads.contentType(exchange, target).orElse(original.contentType());
    // The client may have held back the end of its empty body.
    lifecycle.requireUnchanged(from);
    if (Downloads.showsList(exchange, view)) {
      SegmentList list = new SegmentList(downloads.store(), source, view.stored());
      Upload like = new Upload(InputStream.nullInputStream(), type, metadata.toStore());
      uploads.manifests().copy(exchange, list, to, like);
    } else {
      try (Download download = view.open(range(exchange, original))) {
        uploads.save(exchange, to, new Upload(download.body(), type, metadata.toStore()), false);
      }
    }
    exchange.set("X-Copied-From-Account", HttpText.quote(source.container().account()));
    exchange.set(
        "X-Copied-From", HttpText.quote(source.container().container() + "/" + source.name()));
    exchange.set("X-Copied-From-Last-Modified", HttpText.httpDate(original.lastModified()));
  }

  /**
   * A copy of a dynamic manifest itself is one too. A copy of what it joins is an ordinary object.
   */
  private static Metadata metadata(Exchange exchange, ObjectView source, Metadata changes) {
    Map<String, String> kept =
        new HashMap<>(exchange.flag("X-Fresh-Metadata") ? Map.of() : source.info().metadata());
    if (ManifestWrites.asks(exchange, "get")) {
      DynamicManifest.headerIn(source.stored().metadata())
          .ifPresent(header -> kept.put(Metadata.storedName(DynamicManifest.HEADER), header));
    }
    return Metadata.fromStore(kept).with(changes);
  }

  private static ByteRange range(Exchange exchange, ObjectInfo source) {
    List<ByteRange> ranges = ReadConditions.ranges(exchange, source);
    if (ranges.size() > 1) {
      throw MissingFeatures.refusal("copies of several ranges", "Range");
    }
    ByteRange range = ranges.isEmpty() ? ByteRange.whole(source) : ranges.get(0);
    if (range.length() > SwiftLimits.OBJECT_SIZE) {
      throw SwiftLimits.objectTooLarge();
    }
    return range;
  }

  /** Reads the other end of a copy from {@code header} and its {@code -Account} companion. */
  private static Resource named(Exchange exchange, String header, Resource thisEnd) {
    String path = HttpText.unquote(exchange.header(header).orElse(""), header);
    String[] names = (path.startsWith("/") ? path.substring(1) : path).split("/", 2);
    if (names.length < 2 || names[0].isEmpty() || names[1].isEmpty()) {
      throw new StorageRefusal(412, header + " must be <container>/<object>");
    }
    String account =
        exchange
            .header(header + "-Account")
            .map(name -> HttpText.unquote(name, header + "-Account"))
            .orElse(thisEnd.account());
    if (account.isEmpty() || account.contains("/")) {
      throw new StorageRefusal(412, header + "-Account must be one name, without a slash");
    }
    // The filter refuses such paths, so no request could reach the copy afterwards.
    if (RelativeName.hasDotSegment(account + "/" + path)) {
      throw new StorageRefusal(400, header + " has a . or .. segment");
    }
    Resource resource = new Resource(account, names[0], names[1]);
    SwiftLimits.checkNames(resource);
    return resource;
  }
}
