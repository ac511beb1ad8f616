package dev.gatehouse.internal.directory;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.text.Text;
import java.util.Optional;
import java.util.UUID;

/**
 * Leads from a uuid to a name. An entry is only a hint, which {@link Lookups} checks against what
 * it names, so one that a crash, an import or Swauth has left behind does no harm.
 *
 * <p>A stored uuid is entered before the object that has it is written. A derived one, which
 * nothing stores, is entered when it is first handed out: until then nobody can ask for it.
 */
final class UuidIndex {
  private static final int NAME_BASED = 3;

  private final Documents documents;
  private final Layout layout;

  UuidIndex(Documents documents) {
    this.documents = documents;
    this.layout = documents.layout();
  }

  static boolean isDerived(UUID uuid) {
    return uuid.version() == NAME_BASED;
  }

  /** An account's id is the prefix and a uuid unless its creator chose another suffix. */
  UUID ofAccount(String id) {
    return Text.uuid(id.substring(Math.max(0, id.length() - 36)))
        .filter(uuid -> id.equals(layout.accountId(uuid)))
        .orElseGet(() -> UUID.nameUUIDFromBytes(id.getBytes(UTF_8)));
  }

  Optional<Named> read(UUID uuid) {
    return Documents.unlessDamaged(() -> documents.read(layout.uuid(uuid), Named::parse));
  }

  boolean leadsTo(UUID uuid, Named named) {
    return read(uuid).equals(Optional.of(named));
  }

  void enter(UUID uuid, Named named) {
    documents.write(layout.uuid(uuid), named.toJson());
  }

  void ensure(UUID uuid, Named named) {
    if (!leadsTo(uuid, named)) {
      enter(uuid, named);
    }
  }

  /** Leaves the entry if the uuid has gone on to a new name. */
  void remove(UUID uuid, Named named) {
    if (leadsTo(uuid, named)) {
      documents.store().delete(layout.uuid(uuid));
    }
  }
}
