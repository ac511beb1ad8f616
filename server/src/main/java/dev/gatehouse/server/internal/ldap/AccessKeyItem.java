package dev.gatehouse.server.internal.ldap;

import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Replica;

/** An access key, with the id and the secret that it has in the directory. */
record AccessKeyItem(Mark mark, String secret) implements Item {
  @Override
  public State compare(Directory directory) {
    Replica replica = directory.replica();
    return State.of(
        replica.accessKey(mark.key()),
        key -> key.owner().equals(mark.user()) && key.ownerUuid().equals(mark.uuid()),
        key -> replica.hasSecret(key, secret));
  }

  @Override
  public void put(Directory directory) {
    directory.replica().putAccessKey(mark.user(), mark.uuid(), mark.key(), secret);
  }

  @Override
  public String toString() {
    return mark.toString();
  }
}
