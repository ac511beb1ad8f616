package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.config.Cluster;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Finds half-made accounts, orphans and damage, and mends what it can without guessing. It is safe
 * beside running nodes: a repair holds the account's lease and looks again before it writes.
 */
public final class Checkup {
  private record Finding(String problem, Runnable repair) {}

  private final Directory directory;
  private final Documents documents;
  private final ObjectStore store;
  private final Layout layout;
  private final AccountIds ids;
  private final boolean repair;
  private final Report report;

  public Checkup(Directory directory, boolean repair, Report report) {
    this.directory = directory;
    this.documents = directory.documents();
    this.store = documents.store();
    this.layout = documents.layout();
    this.ids = new AccountIds(documents);
    this.repair = repair;
    this.report = report;
  }

  public void run() {
    documents.requireAuthAccount();
    // Leases come first, since a damaged one would block every repair in its account.
    eachIn(layout.leases(), this::checkLease);
    eachIn(
        layout.pendingAccounts(),
        marker -> inAccount(marker.name(), () -> unfinishedChange(marker)));
    documents
        .containers(Page.first(Page.MAX_LIMIT))
        .filter(Names::isAddressable)
        .forEach(this::checkAccount);
    eachIn(layout.accountIds(), this::checkClaim);
    eachIn(layout.currentTokens(), this::checkPointer);
    eachIn(layout.cloudCredentials(), this::checkCloudFile);
    eachIn(layout.accessKeys(), this::checkAccessKey);
    eachIn(layout.accessKeyEntries(), this::checkAccessKeyEntry);
    Layout.SHARDS.forEach(digit -> eachIn(layout.tokenShard(digit), this::checkToken));
  }

  private void checkLease(ObjectPath lease) {
    Documents.damageOf(() -> documents.read(lease, json -> Json.text(json, "id")))
        .ifPresent(damage -> found(new Finding(damage, () -> store.delete(lease))));
    int slash = lease.name().indexOf('/');
    if (slash > 0
        && store.head(layout.leases().object(lease.name().substring(0, slash))).isEmpty()) {
      found(
          new Finding(
              "The lease " + lease.name() + " follows one that is gone",
              () -> store.delete(lease)));
    }
  }

  private Optional<Finding> unfinishedChange(ObjectPath marker) {
    String account = marker.name();
    return store
        .head(marker)
        .map(
            present ->
                new Finding(
                    "The account " + account + " has an unfinished creation or deletion",
                    () -> {
                      if (ids.find(account).isEmpty()) {
                        Documents.damageOf(() -> directory.accounts().clearRemains(account));
                      }
                      store.delete(marker);
                    }));
  }

  private void checkAccount(String account) {
    String prefix = directory.config().resellerPrefix();
    if (account.contains(",") || (!prefix.isEmpty() && account.startsWith(prefix))) {
      report.fault(
          "The name of the account "
              + account
              + " can pass for another group in a Swift proxy; move its users and delete it");
    }
    reportDamage(
        () -> {
          inAccount(account, () -> missingId(account));
          inAccount(account, () -> missingClaim(account));
          inAccount(account, () -> missingServices(account));
        });
    eachIn(
        layout.account(account),
        object -> {
          if (object.name().equals(Layout.SERVICES)) {
            documents.read(object, Services::parse);
          } else {
            directory.users().read(new UserName(account, object.name()));
          }
        });
  }

  private Optional<Finding> missingId(String account) {
    if (ids.find(account).isPresent()
        || store.head(layout.pendingAccounts().object(account)).isPresent()) {
      return Optional.empty();
    }
    if (!directory.accounts().hasUsers(account)) {
      return Optional.of(
          new Finding(
              "The account " + account + " is half made",
              () -> {
                store.delete(layout.services(account));
                store.deleteContainer(layout.account(account));
              }));
    }
    Optional<String> id =
        documents
            .read(layout.services(account), Services::parse)
            .map(
                services -> Text.percentDecodeOrKeep(services.storageUrl().replaceFirst(".*/", "")))
            .filter(
                guess ->
                    Names.isAddressable(guess) && ids.claimant(guess).equals(Optional.of(account)));
    if (id.isEmpty()) {
      report.fault(
          "The account " + account + " has users but no id; create it again with its old suffix");
    }
    return id.map(
        known ->
            new Finding(
                "The account " + account + " has lost its id " + known,
                () -> ids.publish(account, known)));
  }

  private Optional<Finding> missingClaim(String account) {
    return ids.find(account)
        .flatMap(
            id -> {
              Optional<String> claimant = ids.claimant(id);
              if (claimant.equals(Optional.of(account))) {
                return Optional.empty();
              }
              if (claimant
                  .filter(Names::isAddressable)
                  .flatMap(ids::find)
                  .equals(Optional.of(id))) {
                report.fault(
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
            });
  }

  private Optional<Finding> missingServices(String account) {
    Cluster cluster = directory.accounts().cluster(Accounts.DEFAULT_APPLICATION_URL);
    return ids.find(account)
        .filter(id -> store.head(layout.services(account)).isEmpty())
        .map(
            id ->
                new Finding(
                    "The account "
                        + account
                        + " has no services, which would be "
                        + cluster.storageUrl(id),
                    () ->
                        documents.write(
                            layout.services(account), Services.initial(cluster, id).toJson())));
  }

  private void checkClaim(ObjectPath claim) {
    String id = claim.name();
    ids.claimant(id)
        .ifPresent(
            account -> {
              Finding orphan =
                  new Finding(
                      "The id " + id + " belongs to no account", () -> ids.release(id, account));
              if (!Names.isAddressable(account)) {
                found(orphan);
                return;
              }
              // An account that has users but no id may need this entry to get it back.
              inAccount(
                  account,
                  () ->
                      ids.find(account)
                              .map(id::equals)
                              .orElseGet(() -> directory.accounts().hasUsers(account))
                          ? Optional.empty()
                          : Optional.of(orphan));
            });
  }

  private void checkPointer(ObjectPath pointer) {
    String[] names = pointer.name().split("/", 2);
    Optional<String> problem =
        exists(new UserName(names[0], names.length > 1 ? names[1] : ""))
            ? Documents.damageOf(() -> documents.read(pointer, json -> Json.text(json, "token")))
            : Optional.of("The token pointer " + pointer.name() + " belongs to no user");
    problem.ifPresent(text -> found(new Finding(text, () -> store.delete(pointer))));
  }

  private void checkCloudFile(ObjectPath file) {
    String[] names = file.name().split("/", -1);
    if (names.length != 3 || !exists(new UserName(names[0], names[1]))) {
      found(
          new Finding(
              "The cloud credentials " + file.name() + " belong to no user",
              () -> store.delete(file)));
    }
  }

  private void checkToken(ObjectPath path) {
    Documents.damageOf(
            () ->
                documents
                    .read(path, TokenRecord::parse)
                    .filter(token -> !exists(token.owner()))
                    .ifPresent(
                        token ->
                            found(
                                new Finding(
                                    "A token belongs to " + token.owner() + ", who does not exist",
                                    () -> store.delete(path)))))
        .ifPresent(damage -> found(new Finding(damage, () -> store.delete(path))));
  }

  private void checkAccessKey(ObjectPath path) {
    Documents.damageOf(() -> directory.accessKeys().read(path.name()))
        .ifPresentOrElse(
            damage -> found(new Finding(damage, () -> store.delete(path))),
            () ->
                directory
                    .accessKeys()
                    .read(path.name())
                    .ifPresent(key -> inAccount(key.owner().account(), () -> strayAccessKey(key))));
  }

  private Optional<Finding> strayAccessKey(AccessKey key) {
    UserName owner = key.owner();
    Optional<User> user = directory.users().read(owner);
    // Without its account's id it cannot be told whose key this is, and that fault is reported.
    if (user.isEmpty()
        || ids.find(owner.account()).filter(id -> !key.belongsTo(user.get(), id)).isPresent()) {
      return Optional.of(
          new Finding(
              "The access key " + key.id() + " belongs to " + owner + ", who was deleted",
              () -> directory.accessKeys().remove(owner, key.id())));
    }
    ObjectPath entry = layout.accessKeyEntry(owner, key.id());
    return store.head(entry).isEmpty() && store.head(layout.accessKey(key.id())).isPresent()
        ? Optional.of(
            new Finding(
                "The access key " + key.id() + " is not listed for " + owner,
                () -> documents.write(entry, Json.object())))
        : Optional.empty();
  }

  private void checkAccessKeyEntry(ObjectPath entry) {
    String[] names = entry.name().split("/", -1);
    Finding orphan =
        new Finding(
            "The entry " + entry.name() + " leads to no access key", () -> store.delete(entry));
    if (names.length != 3 || !Names.isAddressable(names[0]) || !AccessKey.isId(names[2])) {
      found(orphan);
      return;
    }
    inAccount(
        names[0],
        () ->
            Optional.of(orphan).filter(stray -> store.head(layout.accessKey(names[2])).isEmpty()));
  }

  /** A damaged user still exists, and its damage is not its tokens'. */
  private boolean exists(UserName user) {
    AtomicBoolean exists = new AtomicBoolean(true);
    if (!user.equals(UserName.SUPER_ADMIN)) {
      Documents.damageOf(() -> exists.set(directory.users().read(user).isPresent()));
    }
    return exists.get();
  }

  private void inAccount(String account, Supplier<Optional<Finding>> look) {
    Optional<Finding> first = look.get();
    if (first.isPresent() && repair) {
      directory
          .leases()
          .run(
              account,
              lease ->
                  look.get()
                      .ifPresent(
                          finding -> {
                            lease.confirm();
                            found(finding);
                          }));
    } else {
      first.ifPresent(this::found);
    }
  }

  private void found(Finding finding) {
    if (repair) {
      finding.repair().run();
      report.note("Mended: " + finding.problem());
    } else {
      report.fault(finding.problem() + " (--repair mends this)");
    }
  }

  private void eachIn(ContainerPath container, Consumer<ObjectPath> check) {
    documents
        .objects(container)
        .forEach(
            object -> {
              reportDamage(() -> check.accept(container.object(object.name())));
              report.tick();
            });
  }

  private void reportDamage(Runnable check) {
    Documents.damageOf(check).ifPresent(report::fault);
  }
}
