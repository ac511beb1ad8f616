package dev.gatehouse.internal.credential.s3.keys;

import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.credential.usage.LastUses;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Stores access keys.
 *
 * <p>A key is one object, found by its id. An empty entry under its user's name is written before
 * it and removed after it, so a crash can leave an entry that leads nowhere, but never a working
 * key that its user's list does not show.
 */
record AccessKeyStore(Documents documents, Journal journal, LastUses uses) {
  static final Container KEYS = new Container(".access_key");
  static final Container ENTRIES = new Container(".user_access_key");

  static final String KIND = "access-key";

  void add(AccessKey key) {
    documents.write(entryOf(key.owner(), key.id()), Json.object());
    documents.write(pathOf(key.id()), key.toJson());
  }

  boolean isListed(UserName name, String id) {
    return AccessKey.isId(id) && documents.store().head(entryOf(name, id)).isPresent();
  }

  void clearAccount(String account) {
    documents.ownersIn(ENTRIES, account).forEach(this::removeAll);
  }

  ObjectPath pathOf(String id) {
    return documents.object(KEYS, id);
  }

  int removeAll(UserName name) {
    List<String> all = idsOf(name);
    all.forEach(id -> remove(name, id));
    return all.size();
  }

  void remove(UserName name, String id) {
    journal.delete(tagOf(id), pathOf(id));
    uses.forgetKey(name, KIND, id);
    documents.store().delete(entryOf(name, id));
  }

  Optional<AccessKey> read(String id) {
    return AccessKey.isId(id)
        ? documents.read(pathOf(id), json -> AccessKey.parse(id, json))
        : Optional.empty();
  }

  void replace(AccessKey key) {
    journal.change(tagOf(key.id()), () -> documents.write(pathOf(key.id()), key.toJson()));
  }

  static CacheTag tagOf(String id) {
    return CacheTag.of("access key", id);
  }

  List<AccessKey> keysOf(User user, String accountId) {
    return idsOf(user.name()).stream()
        .flatMap(id -> Documents.unlessDamaged(() -> read(id)).stream())
        .filter(key -> key.belongsTo(user, accountId))
        .sorted(Comparator.comparing(AccessKey::created))
        .toList();
  }

  List<String> idsOf(UserName name) {
    return documents.namesUnder(entryOf(name, "")).toList();
  }

  ObjectPath entryOf(UserName name, String id) {
    return documents.object(ENTRIES, name.account(), name.user(), id);
  }
}
