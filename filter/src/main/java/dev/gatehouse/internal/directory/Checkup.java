package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;

/** Finds half-made accounts, orphans and damage, and mends what it can without guessing. */
public final class Checkup {
  private final Directory directory;
  private final Documents documents;
  private final ContainerPath leases;
  private final Findings findings;

  public Checkup(Directory directory, boolean repair, Report report) {
    this.directory = directory;
    this.documents = directory.documents();
    this.leases = documents.layout().leases();
    this.findings = new Findings(directory, repair, report);
  }

  public void run() {
    documents.requireAuthAccount();
    // Leases come first, since a damaged one would block every repair in its account.
    findings.eachIn(leases, this::checkLease);
    findings.eachIn(documents.layout().keyRing(), key -> directory.keyRing().check(key, findings));
    findings.eachIn(documents.layout().replicas(), note -> documents.read(note, json -> json));
    new AccountChecks(directory, findings).run();
    new CredentialChecks(directory, findings).run();
    new UuidChecks(directory, findings).run();
    new RoleChecks(directory, findings).run();
  }

  private void checkLease(ObjectPath lease) {
    findings.deleteIfDamaged(lease, () -> documents.read(lease, json -> Json.text(json, "id")));
    int slash = lease.name().indexOf('/');
    if (slash > 0
        && documents.store().head(leases.object(lease.name().substring(0, slash))).isEmpty()) {
      findings.delete(lease, "The lease " + lease.name() + " follows one that is gone");
    }
  }
}
