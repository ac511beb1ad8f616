package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.directory.Findings.Finding;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectPath;
import java.util.Optional;
import java.util.UUID;

/** Checks that each stored uuid is in the {@link UuidIndex}, and clears out the dead entries. */
final class UuidChecks {
  private final Directory directory;
  private final Documents documents;
  private final AccountIds ids;
  private final UuidIndex index;
  private final Findings findings;

  UuidChecks(Directory directory, Findings findings) {
    this.directory = directory;
    this.documents = directory.documents();
    this.ids = new AccountIds(documents);
    this.index = new UuidIndex(documents);
    this.findings = findings;
  }

  void run() {
    Layout layout = documents.layout();
    findings.eachIn(layout.uuids(), this::checkEntry);
    findings.eachIn(layout.roles(), role -> checkShelved(Named.Kind.ROLE, role));
    findings.eachIn(layout.policies(), policy -> checkShelved(Named.Kind.POLICY, policy));
  }

  /** For a user that has just been read. */
  void checkUser(User user) {
    UUID uuid = user.storedUuid();
    Named named = Named.ofUser(user.name());
    if (uuid != null && !index.leadsTo(uuid, named)) {
      checkEntered(named);
    }
  }

  private void checkShelved(Named.Kind kind, ObjectPath object) {
    String[] names = object.name().split("/", -1);
    if (names.length == 2 && Names.isAddressable(names[0])) {
      checkEntered(new Named(kind, names[0], names[1]));
    }
  }

  private void checkEntered(Named named) {
    findings.inAccount(
        named.account(),
        () ->
            // The other checks report damage.
            Documents.unlessDamaged(() -> uuidOf(named), damage -> {})
                .filter(uuid -> !UuidIndex.isDerived(uuid) && !index.leadsTo(uuid, named))
                .map(
                    uuid ->
                        new Finding(
                            "The " + named + " cannot be found by its uuid",
                            () -> index.enter(uuid, named))));
  }

  private void checkEntry(ObjectPath entry) {
    findings
        .deleteIfDamaged(entry, () -> documents.read(entry, Named::parse))
        .ifPresent(named -> findings.tidyInAccount(named.account(), () -> deadEntry(entry, named)));
  }

  private Optional<Finding> deadEntry(ObjectPath entry, Named named) {
    return Text.uuid(entry.name())
        .filter(
            uuid ->
                Documents.unlessDamaged(
                        () -> Optional.of(!uuidOf(named).equals(Optional.of(uuid))), damage -> {})
                    .orElse(false))
        .map(
            uuid ->
                new Finding(
                    "The uuid " + uuid + " is no longer that of the " + named,
                    () -> index.remove(uuid, named)));
  }

  /** Reads the store itself, since no journal keeps a check's caches true. */
  private Optional<UUID> uuidOf(Named named) {
    String account = named.account();
    if (!Names.isAddressable(named.name())) {
      return Optional.empty();
    }
    return ids.find(account)
        .flatMap(
            id ->
                switch (named.kind()) {
                  case ACCOUNT -> Optional.of(index.ofAccount(id));
                  case USER ->
                      directory
                          .users()
                          .read(new UserName(account, named.name()))
                          .map(user -> user.uuid(id));
                  case ROLE -> directory.roles().roles.read(account, named.name()).map(Role::uuid);
                  case POLICY ->
                      directory.roles().policies.read(account, named.name()).map(Policy::uuid);
                });
  }
}
