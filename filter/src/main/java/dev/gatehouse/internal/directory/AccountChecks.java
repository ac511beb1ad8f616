package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.directory.Findings.Finding;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.util.Optional;

/** Checks that each account has all its parts, and that no part is left without its account. */
final class AccountChecks {
  private final Directory directory;
  private final Accounts accounts;
  private final Documents documents;
  private final ObjectStore store;
  private final Layout layout;
  private final AccountIds ids;
  private final Findings findings;
  private final UuidChecks uuids;

  AccountChecks(Directory directory, Findings findings) {
    this.directory = directory;
    this.accounts = directory.accounts();
    this.documents = directory.documents();
    this.store = documents.store();
    this.layout = documents.layout();
    this.ids = new AccountIds(documents);
    this.findings = findings;
    this.uuids = new UuidChecks(directory, findings);
  }

  void run() {
    findings.eachIn(
        layout.pendingAccounts(),
        marker -> findings.inAccount(marker.name(), () -> unfinishedChange(marker)));
    documents
        .containers(Page.first(Page.MAX_LIMIT))
        .filter(Names::isAddressable)
        .forEach(this::checkAccount);
    findings.eachIn(
        layout.accountIds(),
        claim ->
            ids.claimant(claim.name()).ifPresent(account -> checkClaim(claim.name(), account)));
  }

  private Optional<Finding> unfinishedChange(ObjectPath marker) {
    String problem = "The account " + marker.name() + " has an unfinished creation or deletion";
    return store.head(marker).map(present -> new Finding(problem, () -> clear(marker)));
  }

  private void clear(ObjectPath marker) {
    if (ids.find(marker.name()).isEmpty()) {
      Documents.damageOf(() -> accounts.clearRemains(marker.name()));
    }
    store.delete(marker);
  }

  private void checkAccount(String account) {
    String prefix = directory.config().resellerPrefix();
    if (account.contains(",") || (!prefix.isEmpty() && account.startsWith(prefix))) {
      findings.unmendable(
          "The name of the account "
              + account
              + " can pass for another group in a Swift proxy; move its users and delete it");
    }
    findings.reportDamage(
        () -> {
          findings.inAccount(account, () -> missingId(account));
          findings.inAccount(
              account, () -> ids.find(account).flatMap(id -> missingClaim(account, id)));
          findings.inAccount(
              account, () -> ids.find(account).flatMap(id -> missingServices(account, id)));
        });
    findings.eachIn(layout.account(account), this::readWhole);
  }

  private void readWhole(ObjectPath object) {
    if (object.name().equals(Layout.SERVICES)) {
      documents.read(object, Services::parse);
    } else {
      directory
          .users()
          .read(new UserName(object.container().container(), object.name()))
          .ifPresent(uuids::checkUser);
    }
  }

  private Optional<Finding> missingId(String account) {
    if (ids.find(account).isPresent()
        || store.head(layout.pendingAccounts().object(account)).isPresent()) {
      return Optional.empty();
    }
    if (!accounts.hasUsers(account)) {
      return Optional.of(
          new Finding(
              "The account " + account + " is half made",
              () -> {
                store.delete(layout.services(account));
                store.deleteContainer(layout.account(account));
              }));
    }
    Optional<String> id = idInStorageUrl(account);
    if (id.isEmpty()) {
      findings.unmendable(
          "The account " + account + " has users but no id; create it again with its old suffix");
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            "The account " + account + " has lost its id " + id.get(),
            () -> ids.publish(account, id.get())));
  }

  /** Only an id that still leads back to the account is more than a guess. */
  private Optional<String> idInStorageUrl(String account) {
    return documents
        .read(layout.services(account), Services::parse)
        .map(services -> Text.percentDecodeOrKeep(services.storageUrl().replaceFirst(".*/", "")))
        .filter(id -> Names.isAddressable(id) && ids.claimant(id).equals(Optional.of(account)));
  }

  private Optional<Finding> missingClaim(String account, String id) {
    Optional<String> claimant = ids.claimant(id);
    if (claimant.equals(Optional.of(account))) {
      return Optional.empty();
    }
    if (claimant.filter(Names::isAddressable).flatMap(ids::find).equals(Optional.of(id))) {
      findings.unmendable("The accounts " + account + " and " + claimant.get() + " both own " + id);
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            "The id " + id + " does not lead back to the account " + account,
            () -> {
              claimant.ifPresent(other -> ids.release(id, other));
              ids.claim(id, account);
            }));
  }

  private Optional<Finding> missingServices(String account, String id) {
    ObjectPath path = layout.services(account);
    if (store.head(path).isPresent()) {
      return Optional.empty();
    }
    Services services = accounts.initialServices(id, Accounts.DEFAULT_APPLICATION_URL);
    String problem =
        "The account " + account + " has no services, which would be " + services.storageUrl();
    return Optional.of(new Finding(problem, () -> accounts.writeServices(account, services)));
  }

  private void checkClaim(String id, String account) {
    Finding orphan =
        new Finding("The id " + id + " belongs to no account", () -> ids.release(id, account));
    if (Names.isAddressable(account)) {
      findings.inAccount(
          account, () -> needs(account, id) ? Optional.empty() : Optional.of(orphan));
    } else {
      findings.add(orphan);
    }
  }

  /** An account that has users but no id may need the entry to get it back. */
  private boolean needs(String account, String id) {
    return ids.find(account).map(id::equals).orElseGet(() -> accounts.hasUsers(account));
  }
}
