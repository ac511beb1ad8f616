package dev.gatehouse.server.internal.ldap;

import dev.gatehouse.internal.crypto.SshPublicKey;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Replica;
import dev.gatehouse.internal.directory.SshKey;
import java.util.Optional;

/** An SSH public key. Its comment is copied once, and not compared. */
record SshKeyItem(Mark mark, SshPublicKey key) implements Item {
  /** Reports a key that Gatehouse does not take, and returns nothing for it. */
  static Optional<Item> of(Mark user, String text, Pass pass) {
    try {
      SshPublicKey key = SshPublicKey.parse(text);
      return Optional.of(new SshKeyItem(user.withKey(Mark.Kind.SSH_KEY, key.fingerprint()), key));
    } catch (IllegalArgumentException e) {
      pass.leaveOut("an SSH key of " + user.user(), String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  @Override
  public State compare(Directory directory) {
    return State.of(
        stored(directory, mark),
        found -> found.ownerUuid().equals(mark.uuid()),
        found -> found.publicKey().toPem().equals(key.toPem()));
  }

  @Override
  public void put(Directory directory) {
    directory.sshKeys().add(Replica.ACTOR, mark.user(), key);
  }

  static Optional<SshKey> stored(Directory directory, Mark mark) {
    return Marked.find(() -> directory.sshKeys().get(Replica.ACTOR, mark.user(), mark.key()));
  }
}
