package dev.gatehouse.server.internal.s3;

import dev.gatehouse.server.internal.http.Exchange;
import dev.gatehouse.server.internal.http.Wire;
import dev.gatehouse.server.internal.storage.Admission;
import dev.gatehouse.server.internal.storage.Labels;
import dev.gatehouse.server.internal.storage.Listing;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Requests for buckets and their listings. A bucket is a container. */
final class Buckets {
  private final ObjectStore store;
  private final PendingUploads pending;
  private final Clock clock;

  Buckets(ObjectStore store, PendingUploads pending, Clock clock) {
    this.store = store;
    this.pending = pending;
    this.clock = clock;
  }

  /** Lists all buckets unless asked for a page, since older clients know of no second one. */
  Xml list(Exchange exchange, Admission admitted) {
    String account = admitted.resource().account();
    long wanted =
        exchange
            .parameter("max-buckets")
            .map(value -> Math.max(1, Paging.number("max-buckets", value)))
            .orElse(Integer.MAX_VALUE);
    Xml reply = owner(Xml.result("ListAllMyBucketsResult"), account).open("Buckets");
    Page page =
        new Page(
            Paging.text(exchange, "prefix"),
            Paging.continuation(exchange).orElse(""),
            Page.MAX_LIMIT);
    List<String> names;
    do {
      names = store.listContainers(account, page);
      for (String name : names) {
        if (wanted-- == 0) {
          return reply.close().add("ContinuationToken", Paging.tokenAfter(page.marker()));
        }
        reply
            .open("Bucket")
            .add("Name", name)
            .addTime("CreationDate", created(new ContainerPath(account, name)))
            .close();
        page = page.after(name);
      }
    } while (names.size() == page.limit());
    return reply;
  }

  /** As in AWS's first region, creating one's own bucket again changes nothing. */
  void create(Exchange exchange, Admission admitted) throws IOException {
    // The body only names a region, but it must pass the filter's check.
    exchange.request().getInputStream().transferTo(OutputStream.nullOutputStream());
    if (admitted.container().isEmpty()) {
      Labels created =
          new Labels(Map.of(), Map.of(Labels.CREATED, Wire.timestamp(clock.instant())));
      store.putContainer(admitted.containerPath(), created.toStore());
    }
    exchange.set("Location", "/" + Wire.quote(admitted.containerPath().container()));
  }

  void delete(Exchange exchange, Admission admitted) {
    exchange.status(
        switch (store.deleteContainer(admitted.containerPath())) {
          case DELETED -> 204;
          case ABSENT -> throw Fault.noBucket();
          case NOT_EMPTY ->
              throw new Fault(409, "BucketNotEmpty", "The bucket still holds objects");
        });
    pending.removeAll(admitted.containerPath());
  }

  Xml listObjects(Exchange exchange, Admission admitted, boolean v2) {
    String prefix = Paging.text(exchange, "prefix");
    String delimiter = Paging.text(exchange, "delimiter");
    String start = Paging.text(exchange, v2 ? "start-after" : "marker");
    int limit = Paging.limit(exchange, "max-keys");
    List<Listing.Entry<ObjectInfo>> found =
        new Listing(prefix, delimiter, Paging.continuation(exchange).orElse(start), "", limit + 1)
            .objects(store, admitted.containerPath());
    List<Listing.Entry<ObjectInfo>> entries = found.subList(0, Math.min(limit, found.size()));
    boolean truncated = limit > 0 && found.size() > limit;

    Xml reply = Xml.result("ListBucketResult").add("Name", admitted.containerPath().container());
    UnaryOperator<String> encode = Paging.encoding(exchange, reply);
    reply.add("Prefix", encode.apply(prefix)).add("MaxKeys", limit).add("IsTruncated", truncated);
    if (!delimiter.isEmpty()) {
      reply.add("Delimiter", encode.apply(delimiter));
    }
    if (!v2 || !start.isEmpty()) {
      reply.add(v2 ? "StartAfter" : "Marker", encode.apply(start));
    }
    if (v2) {
      reply.add("KeyCount", entries.size());
      exchange
          .parameter("continuation-token")
          .ifPresent(token -> reply.add("ContinuationToken", token));
    }
    if (truncated) {
      String last = entries.get(limit - 1).name();
      reply.add(
          v2 ? "NextContinuationToken" : "NextMarker",
          v2 ? Paging.tokenAfter(last) : encode.apply(last));
    }
    boolean withOwner = !v2 || Exchange.isTrue(Paging.text(exchange, "fetch-owner"));
    for (Listing.Entry<ObjectInfo> entry : entries) {
      ObjectInfo object = entry.item();
      if (object != null) {
        reply.open("Contents").add("Key", encode.apply(entry.name())).addVersion(object);
        reply.add("Size", object.size()).add("StorageClass", "STANDARD");
        (withOwner ? owner(reply, admitted.resource().account()) : reply).close();
      }
    }
    entries.stream()
        .filter(entry -> entry.item() == null)
        .forEach(
            folder ->
                reply.open("CommonPrefixes").add("Prefix", encode.apply(folder.name())).close());
    return reply;
  }

  private static Xml owner(Xml reply, String account) {
    return reply.open("Owner").add("ID", account).add("DisplayName", account).close();
  }

  private Instant created(ContainerPath container) {
    return store
        .containerMetadata(container)
        .map(metadata -> Labels.fromStore(metadata).system().get(Labels.CREATED))
        .filter(seconds -> seconds.matches("[0-9]{1,12}\\.[0-9]+"))
        .map(seconds -> Instant.ofEpochSecond((long) Double.parseDouble(seconds)))
        .orElse(Instant.EPOCH);
  }
}
