package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.storage.internal.s3.S3Refusal.requireBucket;

import dev.gatehouse.Buckets;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.digest.MultipartEtag;
import dev.gatehouse.storage.internal.digest.StoredChecksums;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.ReadConditions;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.storage.internal.large.ObjectReader;
import dev.gatehouse.storage.internal.large.ObjectView;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import java.io.IOException;
import java.util.List;

/** Reads of objects, for the client or for a copy. */
record ObjectReads(ObjectStore store, StoredChecksums checksums) {
  static final String COPY_SOURCE = "x-amz-copy-source";

  /** The part of an object that a copy reads. */
  record Source(ObjectPath path, ObjectView view, ByteRange range) {}

  void send(Exchange exchange, AuthorizedResource target) throws IOException {
    if (!exchange.isHead()
        && exchange.header("Range").isEmpty()
        && sendUnlessManifest(exchange, target.objectPath())) {
      return;
    }
    ObjectView view = find(exchange, target);
    ObjectInfo object = MultipartEtag.shown(view.info());
    ReadConditions.check(exchange, object);
    ObjectHeaders.describe(exchange, object);
    // S3 serves one range, and the whole object to a request for several.
    List<ByteRange> ranges = ReadConditions.ranges(exchange, object);
    ByteRange range = ranges.size() == 1 ? ranges.get(0) : ByteRange.whole(object);
    if (ranges.size() == 1) {
      exchange.status(206);
      exchange.set("Content-Range", range.contentRange());
    } else if (view.segments().isEmpty()) {
      describeChecksum(exchange, target.objectPath(), object);
    }
    exchange.set("Content-Length", range.length());
    if (!exchange.isHead()) {
      view.copy(range, exchange);
    }
  }

  /** Finds the source of a copy, which is authorized as a read. */
  Source findSource(Exchange exchange, AclAuthorizer authorizer, String account) {
    AuthorizedResource source =
        requireBucket(authorizer.authorize("GET", source(exchange, account)));
    if (S3Operation.expectsAnotherOwner(
        exchange, "x-amz-source-expected-bucket-owner", source.resource())) {
      throw S3Refusal.anotherOwner();
    }
    ObjectView view = find(exchange, source);
    ObjectInfo object = MultipartEtag.shown(view.info());
    if (!ReadConditions.hold(exchange, COPY_SOURCE + "-", object)) {
      throw new StorageRefusal(412, "The source does not meet the copy's conditions");
    }
    ByteRange range =
        exchange
            .header(COPY_SOURCE + "-range")
            .map(header -> exactRange(header, object))
            .orElse(ByteRange.whole(object));
    return new Source(source.objectPath(), view, range);
  }

  private void describeChecksum(Exchange exchange, ObjectPath path, ObjectInfo object) {
    if (ChecksumHeaders.isWanted(exchange)) {
      checksums.find(path, object).ifPresent(it -> ChecksumHeaders.describe(exchange, it));
    }
  }

  ObjectView find(Exchange exchange, AuthorizedResource target) {
    ObjectInfo stored = store.head(target.objectPath()).orElseThrow(StorageRefusal::noObject);
    return new ObjectReader(store, exchange).view(target, stored).forS3();
  }

  /** Takes one call to the store. */
  private boolean sendUnlessManifest(Exchange exchange, ObjectPath path) throws IOException {
    try (Download whole = store.get(path).orElseThrow(StorageRefusal::noObject)) {
      ObjectInfo object = MultipartEtag.shown(whole.info());
      if (ObjectView.isManifest(object)) {
        return false;
      }
      ReadConditions.check(exchange, object);
      ObjectHeaders.describe(exchange, object);
      describeChecksum(exchange, path, object);
      exchange.set("Content-Length", object.size());
      exchange.send(whole.body(), object.size());
      return true;
    }
  }

  /** A read may get less than it asked for, but a copy that did would lose data unseen. */
  private static ByteRange exactRange(String header, ObjectInfo object) {
    String wanted = header.replace('=', ' ') + "/" + object.size();
    String rule = COPY_SOURCE + "-range must be bytes=first-last, within the source";
    return ByteRange.parse(header, object.size()).stream()
        .filter(range -> range.contentRange().equals(wanted))
        .findFirst()
        .orElseThrow(() -> S3Refusal.invalid(rule));
  }

  /** The filter has refused a header that does not name a bucket and a key. */
  private static Resource source(Exchange exchange, String account) {
    String header = exchange.header(COPY_SOURCE).orElseThrow();
    if (header.contains("?")) {
      throw S3Refusal.notImplemented("object versions");
    }
    String[] names = HttpText.unquote(header, COPY_SOURCE).replaceFirst("^/", "").split("/", 2);
    // With global names, the source may be in another account than the target.
    String holder =
        exchange
            .access()
            .buckets()
            .flatMap(Buckets::copySource)
            .map(Resource::account)
            .orElse(account);
    Resource source = new Resource(holder, names[0], names.length == 2 ? names[1] : "");
    SwiftLimits.checkNames(source);
    return source;
  }
}
