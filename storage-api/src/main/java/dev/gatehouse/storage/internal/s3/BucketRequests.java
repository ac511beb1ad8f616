package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.ContainerIdentity;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.ListingQuery;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.core.ParallelLookups;
import dev.gatehouse.storage.internal.digest.MultipartEtag;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.large.StaticManifest;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Requests for buckets and their listings. A bucket is a container. */
record BucketRequests(ObjectStore store, ContainerLifecycle lifecycle) {
  private static final int BUCKETS_IN_MEMORY = 1000;

  /** Lists all buckets unless asked for a page, since older clients know of no second one. */
  XmlReply list(Exchange exchange, AuthorizedResource target) throws IOException {
    String account = target.resource().account();
    long wanted =
        exchange
            .parameter("max-buckets")
            .map(value -> Math.max(1, Paging.number("max-buckets", value)))
            .orElse(Integer.MAX_VALUE);
    XmlReply reply = owner(XmlReply.result("ListAllMyBucketsResult"), account).open("Buckets");
    Page page =
        new Page(
            Paging.text(exchange, "prefix"),
            Paging.continuation(exchange).orElse(""),
            BUCKETS_IN_MEMORY);
    List<String> names;
    do {
      names = store.listContainers(account, page);
      if (names.size() == page.limit()) {
        reply.sendSoFar(exchange.response());
      }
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
  void create(Exchange exchange, AuthorizedResource target) throws IOException {
    ContainerPath bucket = target.containerPath();
    if (target.container().isEmpty()) {
      S3Limits.checkBucketName(bucket.container());
      lifecycle.removeOrphanKeys(exchange.access(), bucket);
    }
    Metadata identity = lifecycle.newIdentity();
    // Created first, since the account could be another tenant's by the time the body ends.
    boolean created =
        target.container().isEmpty()
            && lifecycle.create(exchange.access(), bucket, identity, Metadata.NONE);
    try {
      // The body only names a region, but it must pass the filter's check.
      exchange.request().getInputStream().transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      if (created
          && ContainerLifecycle.identify(store, bucket)
              .equals(Optional.of(ContainerIdentity.of(identity)))) {
        lifecycle.delete(exchange.access(), bucket);
      }
      throw e;
    }
    exchange.set("Location", "/" + HttpText.quote(target.containerPath().container()));
  }

  void delete(Exchange exchange, AuthorizedResource target) {
    exchange.status(
        switch (lifecycle.delete(exchange.access(), target.containerPath())) {
          case DELETED -> 204;
          case ABSENT -> throw S3Refusal.noBucket();
          case NOT_EMPTY ->
              throw new S3Refusal(409, "BucketNotEmpty", "The bucket still holds objects");
        });
  }

  XmlReply listObjects(Exchange exchange, AuthorizedResource target, boolean v2) {
    String prefix = Paging.text(exchange, "prefix");
    String delimiter = Paging.text(exchange, "delimiter");
    String start = Paging.text(exchange, v2 ? "start-after" : "marker");
    int limit = Paging.limit(exchange, "max-keys");
    List<ListingQuery.Entry<ObjectInfo>> found =
        new ListingQuery(
                prefix, delimiter, Paging.continuation(exchange).orElse(start), "", limit + 1)
            .objects(store, target.containerPath());
    List<ListingQuery.Entry<ObjectInfo>> entries = found.subList(0, Math.min(limit, found.size()));
    boolean truncated = limit > 0 && found.size() > limit;

    XmlReply reply =
        XmlReply.result("ListBucketResult").add("Name", target.containerPath().container());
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
    for (ObjectInfo object : objectsAsShown(target, entries)) {
      reply.open("Contents").add("Key", encode.apply(object.name())).addVersion(object);
      reply.add("Size", object.size()).add("StorageClass", "STANDARD");
      (withOwner ? owner(reply, target.resource().account()) : reply).close();
    }
    for (ListingQuery.Entry<ObjectInfo> entry : entries) {
      if (entry.item() == null) {
        reply.open("CommonPrefixes").add("Prefix", encode.apply(entry.name())).close();
      }
    }
    return reply;
  }

  private List<ObjectInfo> objectsAsShown(
      AuthorizedResource bucket, List<ListingQuery.Entry<ObjectInfo>> entries) {
    return ParallelLookups.map(
        entries.stream().flatMap(entry -> Stream.ofNullable(entry.item())).toList(),
        object -> StaticManifest.mayBe(object) || MultipartEtag.mayBeOn(bucket, object),
        object ->
            MultipartEtag.listed(
                store, bucket, StaticManifest.listedForS3(store, bucket.containerPath(), object)));
  }

  static XmlReply owner(XmlReply reply, String account) {
    return reply.open("Owner").add("ID", account).add("DisplayName", account).close();
  }

  private Instant created(ContainerPath container) {
    return ContainerLifecycle.identify(store, container)
        .map(ContainerIdentity::created)
        .orElse(Instant.EPOCH);
  }
}
