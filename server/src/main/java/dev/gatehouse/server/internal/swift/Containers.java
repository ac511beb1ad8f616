package dev.gatehouse.server.internal.swift;

import dev.gatehouse.server.internal.http.Exchange;
import dev.gatehouse.server.internal.http.Refusal;
import dev.gatehouse.server.internal.http.Wire;
import dev.gatehouse.server.internal.storage.Admission;
import dev.gatehouse.server.internal.storage.Labels;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Usage;
import java.io.IOException;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;

/** Requests for {@code /v1/<account>/<container>}. */
final class Containers {
  /** The name that Swift gives its one storage policy when none is configured. */
  static final String POLICY = "Policy-0";

  private final ObjectStore store;
  private final Clock clock;

  Containers(ObjectStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  void read(Exchange exchange, Admission admitted) throws IOException {
    Labels labels = admitted.container().orElseThrow(Refusal::noContainer);
    LabelHeaders.CONTAINER.write(exchange, admitted.owner(), labels);
    String created = labels.system().get(Labels.CREATED);
    if (created != null) {
      exchange.set("X-Timestamp", created);
    }
    exchange.set("X-Storage-Policy", POLICY);
    Usage usage = store.usage(admitted.containerPath());
    exchange.set("X-Container-Object-Count", usage.objects());
    exchange.set("X-Container-Bytes-Used", usage.bytes());
    ListingReply.send(
        exchange,
        listing -> listing.objects(store, admitted.containerPath()),
        (object, json) -> {
          json.writeNumberField("bytes", object.size());
          json.writeStringField("hash", object.etag());
          json.writeStringField("content_type", object.contentType());
          json.writeStringField("last_modified", Wire.listingDate(object.lastModified()));
        });
  }

  void put(Exchange exchange, Admission admitted) {
    Map<String, String> changes = new HashMap<>(changes(exchange, admitted));
    if (admitted.container().isEmpty()) {
      String now = Wire.timestamp(clock.instant());
      changes.putAll(new Labels(Map.of(), Map.of(Labels.CREATED, now)).toStore());
    }
    exchange.status(store.putContainer(admitted.containerPath(), changes) ? 201 : 202);
  }

  void post(Exchange exchange, Admission admitted) {
    Map<String, String> changes = changes(exchange, admitted);
    if (admitted.container().isEmpty()) {
      throw Refusal.noContainer();
    }
    store.putContainer(admitted.containerPath(), changes);
    exchange.status(204);
  }

  void delete(Exchange exchange, Admission admitted) {
    exchange.status(
        switch (store.deleteContainer(admitted.containerPath())) {
          case DELETED -> 204;
          case ABSENT -> throw Refusal.noContainer();
          case NOT_EMPTY -> throw new Refusal(409, "The container still holds objects");
        });
  }

  private static Map<String, String> changes(Exchange exchange, Admission admitted) {
    Labels current = admitted.container().orElse(Labels.NONE);
    return LabelHeaders.CONTAINER.readChanges(exchange, admitted.owner(), current).toStore();
  }
}
