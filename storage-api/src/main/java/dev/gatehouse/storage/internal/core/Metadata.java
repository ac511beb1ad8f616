package dev.gatehouse.storage.internal.core;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * The metadata of an account, a container or an object. The store keeps both kinds in one map,
 * where a reserved prefix tells them apart.
 *
 * @param user the user's own items, by lower-case name
 * @param system values that the server acts on, such as ACLs, by lower-case header name
 */
public record Metadata(Map<String, String> user, Map<String, String> system) {
  public static final Metadata NONE = new Metadata(Map.of(), Map.of());

  public static final String READ_ACL = "x-container-read";
  public static final String WRITE_ACL = "x-container-write";
  public static final String SYNC_KEY = "x-container-sync-key";
  public static final String ACCOUNT_ACL = "x-account-access-control";

  /** When a container was made, in seconds since 1970. */
  public static final String CREATED = "x-timestamp";

  private static final String RESERVED = "gatehouse-sys-";

  /** Throws {@link IllegalArgumentException} if metadata could pass for a system value. */
  public Metadata {
    if (user.keySet().stream().anyMatch(Metadata::isReserved)) {
      throw new IllegalArgumentException("Metadata names that start " + RESERVED + " are reserved");
    }
    user = Map.copyOf(user);
    system = Map.copyOf(system);
  }

  public static Metadata fromStore(Map<String, String> stored) {
    Map<String, String> user = new HashMap<>();
    Map<String, String> system = new HashMap<>();
    stored.forEach(
        (key, value) -> {
          if (isReserved(key)) {
            system.put(key.substring(RESERVED.length()), value);
          } else {
            user.put(key, value);
          }
        });
    return new Metadata(user, system);
  }

  /** Returns the name under which the store keeps a system value. */
  public static String storedName(String systemName) {
    return RESERVED + systemName;
  }

  public Map<String, String> toStore() {
    Map<String, String> stored = new TreeMap<>(user);
    system.forEach((name, value) -> stored.put(storedName(name), value));
    return stored;
  }

  /** Returns this with {@code changes} applied. An empty value removes its name. */
  public Metadata with(Metadata changes) {
    Map<String, String> merged = toStore();
    merged.putAll(changes.toStore());
    merged.values().removeIf(String::isEmpty);
    return fromStore(merged);
  }

  /** Leaves out the values, because the sync key is a secret. */
  @Override
  public String toString() {
    return "Metadata" + toStore().keySet();
  }

  /** A store on Swift turns the underscores in a name into hyphens. */
  private static boolean isReserved(String key) {
    return key.replace('_', '-').startsWith(RESERVED);
  }
}
