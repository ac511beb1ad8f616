package dev.gatehouse.storage.internal.swift;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.large.StaticManifest;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Usage;
import java.io.IOException;
import java.util.Optional;

/** Requests for {@code /v1/<account>/<container>}. */
record ContainerRequests(ObjectStore store, ContainerLifecycle lifecycle) {
  /** The name that Swift gives its one storage policy when none is configured. */
  static final String POLICY = "Policy-0";

  void read(Exchange exchange, AuthorizedResource target) throws IOException {
    Metadata metadata = target.container().orElseThrow(StorageRefusal::noContainer);
    MetadataHeaders.CONTAINER.write(exchange, target.owner(), metadata);
    KeyHeaders.write(exchange, target);
    String created = metadata.system().get(Metadata.CREATED);
    if (created != null) {
      exchange.set("X-Timestamp", created);
      exchange.set("Last-Modified", HttpText.httpDate(target.containerIdentity().created()));
    }
    exchange.set("X-Storage-Policy", POLICY);
    Usage usage = store.usage(target.containerPath());
    exchange.set("X-Container-Object-Count", usage.objects());
    exchange.set("X-Container-Bytes-Used", usage.bytes());
    ListingReply.send(
        exchange,
        target.resource(),
        listing -> listing.objects(store, target.containerPath()),
        StaticManifest::mayBe,
        (object, json) -> describe(target.containerPath(), object, json));
  }

  private void describe(ContainerPath container, ObjectInfo object, ObjectNode json) {
    Optional<StaticManifest> manifest = StaticManifest.ofListed(store, container, object);
    json.put("bytes", manifest.map(StaticManifest::size).orElse(object.size()))
        .put("hash", object.etag())
        .put("content_type", object.contentType())
        .put("last_modified", HttpText.listingDate(object.lastModified()));
    manifest.ifPresent(large -> json.put("slo_etag", '"' + large.etag() + '"'));
  }

  void put(Exchange exchange, AuthorizedResource target) {
    if (target.container().isEmpty()) {
      lifecycle.removeOrphanKeys(exchange.access(), target.containerPath());
    }
    Metadata changes = KeyHeaders.handOver(exchange, target, changes(exchange, target));
    if (target.container().isPresent()) {
      lifecycle.update(target, changes);
      exchange.status(202);
    } else {
      boolean created =
          lifecycle.create(
              exchange.access(), target.containerPath(), lifecycle.newIdentity(), changes);
      exchange.status(created ? 201 : 202);
    }
  }

  void post(Exchange exchange, AuthorizedResource target) {
    Metadata changes = changes(exchange, target);
    if (target.container().isEmpty()) {
      throw StorageRefusal.noContainer();
    }
    lifecycle.update(target, KeyHeaders.handOver(exchange, target, changes));
    exchange.status(204);
  }

  void delete(Exchange exchange, AuthorizedResource target) {
    exchange.status(
        switch (lifecycle.delete(exchange.access(), target.containerPath())) {
          case DELETED -> 204;
          case ABSENT -> throw StorageRefusal.noContainer();
          case NOT_EMPTY -> throw new StorageRefusal(409, "The container still holds objects");
        });
  }

  private static Metadata changes(Exchange exchange, AuthorizedResource target) {
    Metadata current = target.container().orElse(Metadata.NONE);
    return MetadataHeaders.CONTAINER.readChanges(exchange, target.owner(), current);
  }
}
