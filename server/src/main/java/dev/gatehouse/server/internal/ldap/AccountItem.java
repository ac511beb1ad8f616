package dev.gatehouse.server.internal.ldap;

import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Replica;

/** An account, whose id is the reseller prefix and its uuid. */
record AccountItem(Mark mark) implements Item {
  @Override
  public State compare(Directory directory) {
    Replica replica = directory.replica();
    return State.of(
        replica.accountId(mark.account()),
        replica.idFor(mark.uuid())::equals,
        id -> !replica.isHalfMade(mark.account()));
  }

  @Override
  public void put(Directory directory) {
    directory.replica().createAccount(mark.account(), mark.uuid());
  }
}
