package dev.gatehouse.internal.credential.tempurl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.Acls;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Resource;
import dev.gatehouse.StorageKeys;
import dev.gatehouse.internal.http.HeaderSpellings;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Shows and changes the keys for a servlet, which has found its caller to be an owner. */
public record StorageKeyAdmin(StorageKeyStore keys, Leases leases, StoreFormat format)
    implements StorageKeys {
  @Override
  public Map<String, String> get(Resource resource) {
    Map<String, String> headers = new HashMap<>();
    keys.get(homeOf(resource))
        .ifPresent(
            held ->
                held.values().forEach((slot, key) -> headers.put(slot.headerAt(resource), key)));
    return headers;
  }

  @Override
  public Map<String, String> change(Resource resource, Map<String, String> changes) {
    try {
      return changes.isEmpty() ? Map.of() : store(homeOf(resource), slotsOf(resource, changes));
    } catch (Refusal refusal) {
      throw new GatehouseException(
          switch (refusal.status()) {
            case 400 -> GatehouseException.Kind.INVALID;
            case 409 -> GatehouseException.Kind.NOT_ALLOWED;
            default -> GatehouseException.Kind.BUSY;
          },
          refusal.reason());
    }
  }

  @Override
  public void deleted(Resource resource) {
    keys.accountOf(homeOf(resource)).ifPresent(account -> keys.delete(account, resource));
  }

  /** Adds the container's sync key, if the request claims to know it. */
  public Acls withSyncKey(Acls acls, HttpServletRequest request, Resource resource) {
    if (resource.object() == null || request.getHeader("X-Container-Sync-Key") == null) {
      return acls;
    }
    return keys.get(new Resource(resource.account(), resource.container(), null))
        .map(held -> held.values().get(KeySlot.SYNC))
        .map(acls::withSyncKey)
        .orElse(acls);
  }

  /**
   * Takes an account's keys from an owner's request, for a servlet that knows nothing of them. It
   * still gets the headers, and they are its own affair wherever they cannot be kept.
   */
  public void takeFrom(HttpServletRequest request, Resource resource) {
    if (resource.container() != null || !request.getMethod().equals("POST")) {
      return;
    }
    Map<String, String> changes = new HashMap<>();
    for (KeySlot slot : KeySlot.of(resource)) {
      String header = slot.headerAt(resource);
      if (!HeaderSpellings.valuesOf(request, "x-remove" + header.substring(1)).isEmpty()) {
        changes.put(header, "");
      }
      HeaderSpellings.valuesOf(request, header)
          .forEach(value -> changes.put(header, Text.fromHeader(value)));
    }
    if (!changes.isEmpty() && format.isUpgraded() && keys.accountOf(resource).isPresent()) {
      store(resource, slotsOf(resource, changes));
    }
  }

  private Map<String, String> store(Resource home, Map<KeySlot, String> changes) {
    String account = keys.accountOf(home).orElse(null);
    Map<String, String> left = new HashMap<>();
    if (account == null || !format.isUpgraded()) {
      // A node of 0.1.0 would miss the sync key, and would not end a key with its container.
      Optional.ofNullable(changes.remove(KeySlot.SYNC))
          .ifPresent(key -> left.put(KeySlot.SYNC.headerAt(home), key));
      if (!changes.values().stream().allMatch(String::isEmpty)) {
        format.requireUpgraded("Setting a temporary URL key");
        requireAccount(home);
      }
    }
    if (account != null && !changes.isEmpty()) {
      leases.run(Actor.OPERATOR, account, () -> keys.change(requireAccount(home), home, changes));
    }
    return left;
  }

  private String requireAccount(Resource home) {
    return keys.accountOf(home)
        .orElseThrow(
            () ->
                Refusal.conflict(
                    "A temporary URL key needs an account, and none has the id " + home.account()));
  }

  private static Map<KeySlot, String> slotsOf(Resource home, Map<String, String> changes) {
    Map<KeySlot, String> slots = new EnumMap<>(KeySlot.class);
    changes.forEach(
        (header, value) -> {
          KeySlot slot =
              KeySlot.of(home).stream()
                  .filter(known -> known.headerAt(home).equalsIgnoreCase(header))
                  .findFirst()
                  .orElseThrow(() -> Refusal.badRequest(header + " is not one of the keys here"));
          if (value.getBytes(UTF_8).length > slot.maxBytes) {
            throw Refusal.badRequest(header + " is over " + slot.maxBytes + " bytes");
          }
          slots.put(slot, value);
        });
    return slots;
  }

  private static Resource homeOf(Resource resource) {
    Checks.require(resource.object() == null, "Only an account or a container has keys");
    return resource;
  }
}
