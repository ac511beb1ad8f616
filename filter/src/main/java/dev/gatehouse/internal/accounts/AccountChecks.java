package dev.gatehouse.internal.accounts;

import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Findings.Finding;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.util.Optional;
import java.util.UUID;

/** Checks that each account has all its parts, and that no part is left without its account. */
public record AccountChecks(
    String resellerPrefix,
    Documents documents,
    Accounts accounts,
    AccountIds ids,
    Users users,
    UuidIndex index)
    implements ContainerOwner {

  @Override
  public void check(Findings findings) {
    findings.eachIn(
        AccountIds.PENDING,
        marker -> findings.inAccount(marker.name(), () -> unfinishedChange(marker)));
    documents
        .containers(Page.first(Page.MAX_LIMIT))
        .filter(Names::isAddressable)
        .forEach(account -> checkAccount(account, findings));
    findings.eachIn(
        AccountIds.NAMES_BY_ID,
        claim ->
            ids.claimant(claim.name())
                .ifPresent(account -> checkClaim(claim.name(), account, findings)));
  }

  private Optional<Finding> unfinishedChange(ObjectPath marker) {
    String problem = "The account " + marker.name() + " has an unfinished creation or deletion";
    return documents.store().head(marker).map(present -> new Finding(problem, () -> clear(marker)));
  }

  private void clear(ObjectPath marker) {
    if (ids.find(marker.name()).isEmpty()) {
      Documents.damageOf(() -> accounts.clearRemains(marker.name()));
    }
    documents.store().delete(marker);
  }

  private void checkAccount(String account, Findings findings) {

    if (account.contains(",")
        || (!resellerPrefix.isEmpty() && account.startsWith(resellerPrefix))) {
      findings.unrepairable(
          "The name of the account "
              + account
              + " can pass for another group in a Swift proxy; move its users and delete it");
    }
    findings.reportDamage(
        () -> {
          findings.inAccount(account, () -> missingId(account, findings));
          findings.inAccount(
              account, () -> ids.find(account).flatMap(id -> missingClaim(account, id, findings)));
          findings.inAccount(
              account, () -> ids.find(account).flatMap(id -> missingServices(account, id)));
        });
    findings.eachIn(ids.containerOf(account), object -> readWhole(object, findings));
  }

  private void readWhole(ObjectPath object, Findings findings) {
    if (object.name().equals(Accounts.SERVICES)) {
      documents.read(object, Services::parse);
    } else if (object.name().equals(AccountStatuses.OBJECT)) {
      users.statuses().read(object.container().container());
    } else {
      users
          .read(new UserName(object.container().container(), object.name()))
          .ifPresent(user -> checkUuid(user, findings));
    }
  }

  private void checkUuid(User user, Findings findings) {
    UUID uuid = user.storedUuid();
    Entity entity = Entity.ofUser(user.name());
    if (uuid != null && !index.leadsTo(uuid, entity)) {
      index.check(entity, () -> users.uuidOf(user.name()), findings);
    }
  }

  private Optional<Finding> missingId(String account, Findings findings) {
    if (ids.find(account).isPresent() || ids.isPending(account)) {
      return Optional.empty();
    }
    if (!accounts.hasUsers(account)) {
      return Optional.of(
          new Finding(
              "The account " + account + " is half made", () -> accounts.deleteContainer(account)));
    }
    Optional<String> id = idInStorageUrl(account);
    if (id.isEmpty()) {
      findings.unrepairable(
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
        .read(accounts.servicesPath(account), Services::parse)
        .map(services -> Text.percentDecodeOrKeep(services.storageUrl().replaceFirst(".*/", "")))
        .filter(id -> Names.isAddressable(id) && ids.claimant(id).equals(Optional.of(account)));
  }

  private Optional<Finding> missingClaim(String account, String id, Findings findings) {
    Optional<String> claimant = ids.claimant(id);
    if (claimant.equals(Optional.of(account))) {
      return Optional.empty();
    }
    if (claimant.filter(Names::isAddressable).flatMap(ids::find).equals(Optional.of(id))) {
      findings.unrepairable(
          "The accounts " + account + " and " + claimant.get() + " both own " + id);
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
    ObjectPath path = accounts.servicesPath(account);
    if (documents.store().head(path).isPresent()) {
      return Optional.empty();
    }
    Services services = accounts.initialServices(id, Accounts.DEFAULT_APPLICATION_URL);
    String problem =
        "The account " + account + " has no services, which would be " + services.storageUrl();
    return Optional.of(new Finding(problem, () -> accounts.writeServices(account, services)));
  }

  private void checkClaim(String id, String account, Findings findings) {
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
