package dev.gatehouse.storage.internal.swift;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.StorageKeys;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The headers whose values the filter keeps encrypted, as its {@link StorageKeys}. */
final class KeyHeaders {
  private static final List<String> TEMP_URL_KEYS = List.of("temp-url-key", "temp-url-key-2");

  private KeyHeaders() {}

  /** Adds the capabilities by which clients learn how they may sign. */
  static void describe(ObjectNode info) {
    ObjectNode tempUrl = info.putObject("tempurl");
    putAll(tempUrl, "methods", "GET", "HEAD", "PUT", "POST", "DELETE");
    putAll(tempUrl, "incoming_remove_headers", "x-timestamp", "x-open-expired");
    putAll(tempUrl, "incoming_allow_headers");
    putAll(tempUrl, "outgoing_remove_headers", "x-object-meta-*");
    putAll(tempUrl, "outgoing_allow_headers", "x-object-meta-public-*");
    for (ObjectNode signed : List.of(tempUrl, info.putObject("formpost"))) {
      putAll(signed, "allowed_digests", "sha1", "sha256", "sha512");
      putAll(signed, "deprecated_digests", "sha1");
    }
  }

  /** Shows an owner the keys of an account or a container. */
  static void write(Exchange exchange, AuthorizedResource target) {
    if (target.owner()) {
      exchange
          .access()
          .storageKeys()
          .map(keys -> keys.get(target.resource()))
          .orElse(Map.of())
          .forEach((header, key) -> exchange.set(MetadataHeaders.titleCase(header), key));
    }
  }

  /** Hands the filter the keys among an owner's changes, and returns the rest. */
  static Metadata handOver(Exchange exchange, AuthorizedResource target, Metadata changes) {
    String prefix = target.resource().container() == null ? "x-account-meta-" : "x-container-meta-";
    Map<String, String> user = new HashMap<>(changes.user());
    Map<String, String> system = new HashMap<>(changes.system());
    Map<String, String> keys = new HashMap<>();
    for (String name : TEMP_URL_KEYS) {
      Optional.ofNullable(user.remove(name)).ifPresent(key -> keys.put(prefix + name, key));
    }
    StorageKeys filter = exchange.access().storageKeys().orElse(null);
    if (filter == null) {
      if (!keys.values().stream().allMatch(String::isEmpty)) {
        throw MissingFeatures.refusal("temporary URLs", "with swauth_remote");
      }
      return changes;
    }
    Optional.ofNullable(system.remove(Metadata.SYNC_KEY))
        .ifPresent(key -> keys.put(Metadata.SYNC_KEY, key));
    try {
      system.putAll(filter.change(target.resource(), keys));
    } catch (GatehouseException e) {
      throw switch (e.kind()) {
        case INVALID -> new StorageRefusal(400, e.getMessage());
        case BUSY -> StorageRefusal.tryAgain(e.getMessage());
        default -> new StorageRefusal(409, e.getMessage());
      };
    }
    return new Metadata(user, system);
  }

  private static void putAll(ObjectNode json, String field, String... values) {
    List.of(values).forEach(json.putArray(field)::add);
  }
}
