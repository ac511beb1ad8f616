package dev.gatehouse.storage.internal.swift;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.Usage;
import java.io.IOException;
import java.util.List;

/** Requests for {@code /v1/<account>}. An account that was never used reads as an empty one. */
record AccountRequests(ObjectStore store) {

  void read(Exchange exchange, AuthorizedResource target) throws IOException {
    String account = target.resource().account();
    MetadataHeaders.ACCOUNT.write(exchange, target.owner(), target.account());
    KeyHeaders.write(exchange, target);
    writeTotals(exchange, account);
    ListingReply.send(
        exchange,
        target.resource(),
        listing -> listing.containers(store, account),
        // Counting a container can be heavy work for a store, so one at a time.
        name -> false,
        (name, json) -> {
          Usage usage = store.usage(new ContainerPath(account, name));
          json.put("count", usage.objects()).put("bytes", usage.bytes());
        });
  }

  void put(Exchange exchange, AuthorizedResource target) {
    exchange.status(update(exchange, target) ? 201 : 202);
  }

  void post(Exchange exchange, AuthorizedResource target) {
    update(exchange, target);
    exchange.status(204);
  }

  void delete(Exchange exchange, AuthorizedResource target) {
    Removal removal = store.deleteAccount(target.resource().account());
    if (removal != Removal.NOT_EMPTY) {
      exchange.access().storageKeys().ifPresent(keys -> keys.deleted(target.resource()));
    }
    exchange.status(
        switch (removal) {
          case DELETED -> 204;
          case ABSENT -> throw new StorageRefusal(404, "There is no such account");
          case NOT_EMPTY -> throw new StorageRefusal(409, "The account still holds containers");
        });
  }

  private boolean update(Exchange exchange, AuthorizedResource target) {
    Metadata changes =
        MetadataHeaders.ACCOUNT.readChanges(exchange, target.owner(), target.account());
    return store.putAccount(
        target.resource().account(), KeyHeaders.handOver(exchange, target, changes).toStore());
  }

  private void writeTotals(Exchange exchange, String account) {
    long containers = 0;
    long objects = 0;
    long bytes = 0;
    Page page = Page.first(Page.MAX_LIMIT);
    List<String> names;
    do {
      names = store.listContainers(account, page);
      for (String name : names) {
        Usage usage = store.usage(new ContainerPath(account, name));
        containers++;
        objects += usage.objects();
        bytes += usage.bytes();
        page = page.after(name);
      }
    } while (names.size() == page.limit());
    exchange.set("X-Account-Container-Count", containers);
    exchange.set("X-Account-Object-Count", objects);
    exchange.set("X-Account-Bytes-Used", bytes);
  }
}
