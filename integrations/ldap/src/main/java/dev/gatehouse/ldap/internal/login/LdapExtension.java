package dev.gatehouse.ldap.internal.login;

import dev.gatehouse.internal.Extension;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.ldap.internal.source.People;
import dev.gatehouse.ldap.internal.sync.BindState;
import dev.gatehouse.ldap.internal.sync.SyncState;
import java.time.Clock;

/** Gives {@link LdapPasswords} to each node that has this jar. */
public final class LdapExtension implements Extension {
  @Override
  public void register(Node node, Router router) {
    Documents documents = node.get(Documents.class);
    KeyRing ring = node.get(KeyRing.class);
    Leases leases = node.get(Leases.class);
    node.add(
        new LdapPasswords(
            account ->
                new BindState(
                    new SyncState(documents, ring, leases, People.accountUuid(account).toString())),
            node.get(Clock.class)));
  }
}
