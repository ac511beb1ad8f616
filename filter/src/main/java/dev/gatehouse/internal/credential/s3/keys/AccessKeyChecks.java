package dev.gatehouse.internal.credential.s3.keys;

import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Findings.Finding;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import java.util.Optional;

/** Checks that each access key has its user and its entry, and each entry its key. */
record AccessKeyChecks(AccessKeyStore keys, Documents documents, Users users, Findings findings) {
  void run() {
    findings.eachIn(AccessKeyStore.KEYS, this::checkKey);
    findings.eachIn(AccessKeyStore.ENTRIES, this::checkEntry);
  }

  private void checkKey(ObjectPath path) {
    findings
        .deleteIfDamaged(path, () -> keys.read(path.name()))
        .ifPresent(key -> findings.inAccount(key.owner().account(), () -> stray(key, path)));
  }

  private Optional<Finding> stray(AccessKey key, ObjectPath path) {
    UserName owner = key.owner();
    String which = "The access key " + key.id();
    if (users.isDeleted(owner, key.ownerUuid())) {
      return Optional.of(
          new Finding(
              which + " belongs to " + owner + ", who was deleted",
              () -> keys.remove(owner, key.id())));
    }
    ObjectPath entry = keys.entryOf(owner, key.id());
    return exists(entry) || !exists(path)
        ? Optional.empty()
        : Optional.of(
            new Finding(
                which + " is not listed for " + owner,
                () -> documents.write(entry, Json.object())));
  }

  private void checkEntry(ObjectPath entry) {
    String[] names = entry.name().split("/", -1);
    Finding orphan =
        findings.deletion(entry, "The entry " + entry.name() + " leads to no access key");
    if (names.length == 3 && Names.isAddressable(names[0]) && AccessKey.isId(names[2])) {
      ObjectPath key = documents.object(AccessKeyStore.KEYS, names[2]);
      findings.inAccount(names[0], () -> exists(key) ? Optional.empty() : Optional.of(orphan));
    } else {
      findings.add(orphan);
    }
  }

  private boolean exists(ObjectPath object) {
    return documents.store().head(object).isPresent();
  }
}
