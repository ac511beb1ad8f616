package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.directory.Findings.Finding;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import java.util.Optional;
import java.util.UUID;

/** Checks that each stored credential can be read and has its user. */
final class CredentialChecks {
  private final Users users;
  private final AccessKeys accessKeys;
  private final SshKeys sshKeys;
  private final Documents documents;
  private final ObjectStore store;
  private final Layout layout;
  private final AccountIds ids;
  private final Findings findings;

  CredentialChecks(Directory directory, Findings findings) {
    this.users = directory.users();
    this.accessKeys = directory.accessKeys();
    this.sshKeys = directory.sshKeys();
    this.documents = directory.documents();
    this.store = documents.store();
    this.layout = documents.layout();
    this.ids = new AccountIds(documents);
    this.findings = findings;
  }

  void run() {
    findings.eachIn(layout.currentTokens(), this::checkPointer);
    findings.eachIn(layout.cloudCredentials(), this::checkCloudFile);
    findings.eachIn(layout.accessKeys(), this::checkAccessKey);
    findings.eachIn(layout.accessKeyEntries(), this::checkAccessKeyEntry);
    findings.eachIn(layout.sshKeys(), this::checkSshKey);
    Layout.SHARDS.forEach(digit -> findings.eachIn(layout.tokenShard(digit), this::checkToken));
  }

  private void checkPointer(ObjectPath pointer) {
    if (hasUser(pointer)) {
      findings.deleteIfDamaged(
          pointer, () -> documents.read(pointer, json -> Json.text(json, "token")));
    } else {
      findings.delete(pointer, "The token pointer " + pointer.name() + " belongs to no user");
    }
  }

  private void checkCloudFile(ObjectPath file) {
    if (!hasUser(file)) {
      findings.delete(file, "The cloud credentials " + file.name() + " belong to no user");
    }
  }

  private void checkToken(ObjectPath path) {
    findings
        .deleteIfDamaged(path, () -> documents.read(path, TokenRecord::parse))
        .map(TokenRecord::owner)
        .filter(owner -> !exists(owner))
        .ifPresent(
            owner -> findings.delete(path, "A token belongs to " + owner + ", who does not exist"));
  }

  private void checkAccessKey(ObjectPath path) {
    findings
        .deleteIfDamaged(path, () -> accessKeys.read(path.name()))
        .ifPresent(key -> findings.inAccount(key.owner().account(), () -> strayAccessKey(key)));
  }

  private Optional<Finding> strayAccessKey(AccessKey key) {
    UserName owner = key.owner();
    String which = "The access key " + key.id();
    if (isDeleted(owner, key.ownerUuid())) {
      return Optional.of(
          new Finding(
              which + " belongs to " + owner + ", who was deleted",
              () -> accessKeys.remove(owner, key.id())));
    }
    ObjectPath entry = layout.accessKeyEntry(owner, key.id());
    if (store.head(entry).isPresent() || store.head(layout.accessKey(key.id())).isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            which + " is not listed for " + owner, () -> documents.write(entry, Json.object())));
  }

  private void checkAccessKeyEntry(ObjectPath entry) {
    String[] names = entry.name().split("/", -1);
    Finding orphan =
        new Finding(
            "The entry " + entry.name() + " leads to no access key", () -> store.delete(entry));
    if (names.length == 3 && Names.isAddressable(names[0]) && AccessKey.isId(names[2])) {
      ObjectPath key = layout.accessKey(names[2]);
      findings.inAccount(
          names[0], () -> store.head(key).isPresent() ? Optional.empty() : Optional.of(orphan));
    } else {
      findings.add(orphan);
    }
  }

  private void checkSshKey(ObjectPath path) {
    String[] names = path.name().split("/", -1);
    if (names.length != 3 || !Names.isAddressable(names[0])) {
      findings.delete(path, "The SSH key " + path.name() + " belongs to no user");
      return;
    }
    UserName owner = new UserName(names[0], names[1]);
    findings
        .deleteIfDamaged(path, () -> sshKeys.read(owner, names[2]))
        .ifPresent(key -> findings.inAccount(owner.account(), () -> straySshKey(owner, names[2])));
  }

  private Optional<Finding> straySshKey(UserName owner, String fingerprint) {
    return sshKeys
        .read(owner, fingerprint)
        .filter(key -> isDeleted(owner, key.ownerUuid()))
        .map(
            key ->
                new Finding(
                    "The SSH key " + fingerprint + " belongs to " + owner + ", who was deleted",
                    () -> sshKeys.remove(owner, fingerprint)));
  }

  private boolean isDeleted(UserName name, UUID uuid) {
    Optional<User> user = users.read(name);
    // Without its account's id it cannot be told whose key this is, and that fault is reported.
    return user.isEmpty()
        || ids.find(name.account()).filter(id -> !user.get().uuid(id).equals(uuid)).isPresent();
  }

  /** Takes an object whose name starts with {@code <account>/<user>}. */
  private boolean hasUser(ObjectPath object) {
    String[] names = object.name().split("/", -1);
    return names.length >= 2 && exists(new UserName(names[0], names[1]));
  }

  /** A damaged user still exists, and its damage is not its credentials'. */
  private boolean exists(UserName user) {
    return user.equals(UserName.SUPER_ADMIN)
        || Documents.unlessDamaged(() -> Optional.of(users.read(user).isPresent()), damage -> {})
            .orElse(true);
  }
}
