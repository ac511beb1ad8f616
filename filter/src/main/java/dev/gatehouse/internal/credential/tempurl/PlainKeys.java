package dev.gatehouse.internal.credential.tempurl;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Resource;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.StoreException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The keys that Swift or release 0.1.0 left unencrypted, in the metadata of a tenant's account or
 * container. A store that confines us to the auth account has none.
 */
record PlainKeys(ObjectStore store) {
  Map<KeySlot, String> read(Resource home) {
    Map<String, String> metadata =
        unlessForbidden(
                () ->
                    home.container() == null
                        ? store.accountMetadata(home.account())
                        : store.containerMetadata(containerOf(home)),
                Optional.<Map<String, String>>empty())
            .orElse(Map.of());
    Map<KeySlot, String> keys = new EnumMap<>(KeySlot.class);
    KeySlot.of(home).forEach(slot -> keys.put(slot, metadata.getOrDefault(slot.metadata, "")));
    keys.values().removeIf(String::isEmpty);
    return keys;
  }

  /** Writes only if there is a key to remove, since a write would create the container. */
  void remove(Resource home, Set<KeySlot> slots) {
    Map<String, String> removals = new HashMap<>();
    read(home).keySet().stream()
        .filter(slots::contains)
        .forEach(slot -> removals.put(slot.metadata, ""));
    if (removals.isEmpty()) {
      return;
    }
    if (home.container() == null) {
      store.putAccount(home.account(), removals);
    } else if (store.putContainer(containerOf(home), removals)) {
      // It was deleted meanwhile, and the write has brought it back.
      store.deleteContainer(containerOf(home));
    }
  }

  /** Visits a storage account and each of its containers. */
  void eachHome(String accountId, Consumer<Resource> visitor) {
    visitor.accept(new Resource(accountId, null, null));
    Page page = Page.first(Page.MAX_LIMIT);
    List<String> names;
    do {
      Page current = page;
      names = unlessForbidden(() -> store.listContainers(accountId, current), List.of());
      for (String name : names) {
        visitor.accept(new Resource(accountId, name, null));
        page = page.after(name);
      }
    } while (names.size() == page.limit());
  }

  private static ContainerPath containerOf(Resource home) {
    return new ContainerPath(home.account(), requireNonNull(home.container()));
  }

  private static <T> T unlessForbidden(Supplier<T> call, T otherwise) {
    try {
      return call.get();
    } catch (StoreException e) {
      if (e.kind() != StoreException.Kind.FORBIDDEN) {
        throw e;
      }
      return otherwise;
    }
  }
}
