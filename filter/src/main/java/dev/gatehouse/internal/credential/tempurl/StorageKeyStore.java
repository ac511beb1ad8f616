package dev.gatehouse.internal.credential.tempurl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.store.ObjectPath;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/**
 * Stores the keys of an account, or of one container, as one object. That is in the auth account,
 * so the data can be anywhere.
 */
public final class StorageKeyStore implements UserListener {
  static final Container KEYS = new Container(".storage_key");

  /** Swift's limit on the names of accounts and containers. */
  private static final int MAX_NAME_BYTES = 256;

  private static final String ACCOUNT_ID = "account_id";

  /** The keys of one account or container, and the name of the account that it belongs to. */
  record HeldKeys(String account, Map<KeySlot, String> values) implements Caches.Weighted {
    boolean signsUrls() {
      return values.containsKey(KeySlot.TEMP_URL) || values.containsKey(KeySlot.TEMP_URL_2);
    }

    @Override
    public int weight() {
      return Caches.weightOfBytes(
          values.values().stream().mapToLong(key -> 2L * key.length()).sum());
    }

    @Override
    public String toString() {
      return account + values.keySet();
    }
  }

  private final Documents documents;
  private final KeyRing ring;
  private final AccountIds ids;
  private final Journal journal;
  private final PlainKeys plain;
  private final TrustedCache<Resource, HeldKeys> cache;

  public StorageKeyStore(Documents documents, KeyRing ring, AccountIds ids, Journal journal) {
    this.documents = documents;
    this.ring = ring;
    this.ids = ids;
    this.journal = journal;
    this.plain = new PlainKeys(documents.store());
    this.cache = journal.newCache();
  }

  /** Returns nothing for a storage account that is no account's, such as the auth account. */
  Optional<HeldKeys> get(Resource home) {
    return cache.get(home, this::load);
  }

  /** Like {@link #get}, for a name that a client may have made up. */
  Optional<HeldKeys> lookUp(Resource home) {
    return LookupLimit.get(
        cache,
        home,
        named -> load(named).filter(held -> named.container() == null || held.value().signsUrls()));
  }

  Optional<String> accountOf(Resource home) {
    return claimantOf(home).filter(account -> hasId(account, home));
  }

  /** The caller holds the account's lease. An empty value removes its key. */
  void change(String account, Resource home, Map<KeySlot, String> changes) {
    ObjectPath path = pathOf(account, home);
    Map<KeySlot, String> keys = new EnumMap<>(KeySlot.class);
    Documents.unlessDamaged(() -> Optional.of(read(path, home))).ifPresent(keys::putAll);
    keys.putAll(changes);
    keys.values().removeIf(String::isEmpty);
    ObjectNode json = Json.object().put(ACCOUNT_ID, home.account());
    keys.forEach((slot, key) -> json.put(slot.field, ring.encrypt(key, path)));
    journal.change(
        tagOf(account),
        () -> {
          if (keys.isEmpty()) {
            documents.store().delete(path);
          } else {
            documents.write(path, json);
          }
          plain.remove(home, changes.keySet());
        });
  }

  void delete(String account, Resource home) {
    journal.delete(tagOf(account), pathOf(account, home));
  }

  /** Returns the keys that are stored encrypted. */
  Map<KeySlot, String> read(String account, Resource home) {
    return read(pathOf(account, home), home);
  }

  /** Returns whether the object is of an account that exists. */
  boolean hasOwner(ObjectPath object) {
    return documents
        .read(object, json -> Json.text(json, ACCOUNT_ID))
        .map(id -> ids.find(accountIn(object)).equals(Optional.of(id)))
        .orElse(true);
  }

  static String accountIn(ObjectPath object) {
    return object.name().split("/", 2)[0];
  }

  @Override
  public void clearAccount(String account) {
    documents
        .namesUnder(documents.object(KEYS, account, ""))
        .toList()
        .forEach(rest -> documents.store().delete(documents.object(KEYS, account, rest)));
  }

  private Optional<Stamped<HeldKeys>> load(Resource home) {
    String account = claimantOf(home).orElse(null);
    if (account == null) {
      return Optional.empty();
    }
    CacheFreshness.Stamp stamp =
        journal.stamp(tagOf(account)).and(journal.stamp(Accounts.tagOf(account)));
    if (!hasId(account, home)) {
      return Optional.empty();
    }
    // In this order, a key that is being encrypted is found in one place or the other.
    Map<KeySlot, String> keys = plain.read(home);
    // The servlet passes this one itself, and changes it without telling us.
    keys.remove(KeySlot.SYNC);
    keys.putAll(read(account, home));
    return Optional.of(new Stamped<>(new HeldKeys(account, keys), stamp));
  }

  private Map<KeySlot, String> read(ObjectPath path, Resource home) {
    Map<KeySlot, String> keys = new EnumMap<>(KeySlot.class);
    documents.read(
        path,
        json -> {
          if (Json.text(json, ACCOUNT_ID).equals(home.account())) {
            KeySlot.of(home).stream()
                .filter(slot -> json.has(slot.field))
                .forEach(slot -> keys.put(slot, ring.decrypt(Json.text(json, slot.field), path)));
          }
          return keys;
        });
    return keys;
  }

  private Optional<String> claimantOf(Resource home) {
    return isStorable(home.account()) && isStorable(requireNonNullElse(home.container(), ""))
        ? ids.claimant(home.account())
        : Optional.empty();
  }

  private static boolean isStorable(String name) {
    return name.getBytes(UTF_8).length <= MAX_NAME_BYTES;
  }

  private boolean hasId(String account, Resource home) {
    return ids.find(account).equals(Optional.of(home.account()));
  }

  private ObjectPath pathOf(String account, Resource home) {
    return home.container() == null
        ? documents.object(KEYS, account, "account")
        : documents.object(KEYS, account, "container", home.container());
  }

  private static CacheTag tagOf(String account) {
    return CacheTag.of("storage-keys", account).in(account);
  }
}
