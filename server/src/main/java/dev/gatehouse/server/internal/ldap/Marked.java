package dev.gatehouse.server.internal.ldap;

import dev.gatehouse.internal.Refusal;
import dev.gatehouse.internal.directory.AccessKey;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Policy;
import dev.gatehouse.internal.directory.Replica;
import dev.gatehouse.internal.directory.Role;
import dev.gatehouse.internal.directory.SshKey;
import dev.gatehouse.internal.directory.User;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** Finds and removes what a mark stands for. A mark is all that is left of a deleted entry. */
final class Marked {
  private Marked() {}

  /** Returns the uuid of what is in a mark's place; for a key, that of its user. */
  private static Optional<UUID> occupant(Directory directory, Mark mark) {
    Replica replica = directory.replica();
    return switch (mark.kind()) {
      case ACCOUNT ->
          replica
              .accountId(mark.account())
              .filter(replica.idFor(mark.uuid())::equals)
              .map(id -> mark.uuid());
      case USER -> replica.user(mark.user()).map(User::storedUuid);
      case ACCESS_KEY -> replica.accessKey(mark.key()).map(AccessKey::ownerUuid);
      case SSH_KEY -> SshKeyItem.stored(directory, mark).map(SshKey::ownerUuid);
      case POLICY -> PolicyItem.stored(directory, mark).map(Policy::uuid);
      case ROLE -> RoleItem.stored(directory, mark).map(Role::uuid);
    };
  }

  static boolean exists(Directory directory, Mark mark) {
    return occupant(directory, mark).equals(Optional.of(mark.uuid()));
  }

  /**
   * Removes what a mark stands for, unless something else has taken its place. What is several
   * objects is removed even if it looks gone, since a crash may have left some.
   */
  static void remove(Directory directory, Mark mark) {
    Replica replica = directory.replica();
    String account = mark.account();
    Runnable removal =
        switch (mark.kind()) {
          case ACCOUNT -> () -> replica.releaseAccount(account, mark.uuid());
          case USER -> () -> replica.deleteUser(mark.user(), mark.uuid());
          case ACCESS_KEY -> () -> replica.deleteAccessKey(mark.user(), mark.uuid(), mark.key());
          case SSH_KEY ->
              ifStored(
                  directory,
                  mark,
                  () -> directory.sshKeys().delete(Replica.ACTOR, mark.user(), mark.key()));
          case POLICY ->
              ifStored(
                  directory,
                  mark,
                  () -> directory.policies().delete(Replica.ACTOR, account, mark.name()));
          case ROLE ->
              ifStored(
                  directory,
                  mark,
                  () -> directory.roles().delete(Replica.ACTOR, account, mark.name()));
        };
    try {
      removal.run();
    } catch (Refusal e) {
      requireNotFound(e);
    }
  }

  private static Runnable ifStored(Directory directory, Mark mark, Runnable removal) {
    return exists(directory, mark) ? removal : () -> {};
  }

  /** Turns the directory's 404 into nothing. */
  static <T> Optional<T> find(Supplier<T> get) {
    try {
      return Optional.of(get.get());
    } catch (Refusal e) {
      requireNotFound(e);
      return Optional.empty();
    }
  }

  private static void requireNotFound(Refusal refusal) {
    if (refusal.status() != 404) {
      throw refusal;
    }
  }
}
