package dev.gatehouse.internal.credential.tempurl;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Finds keys that have lost their account, and keys that are not encrypted. */
public record StorageKeyChecks(
    Config config,
    StorageKeyStore keys,
    Documents documents,
    KeyRing ring,
    AccountIds ids,
    StoreFormat format)
    implements ContainerOwner {
  @Override
  public void check(Findings findings) {
    findings.eachIn(StorageKeyStore.KEYS, object -> checkOwner(object, findings));
    // A node of 0.1.0 needs the sync keys where they are.
    if (Documents.unlessDamaged(() -> Optional.of(format.isUpgraded())).orElse(false)) {
      documents
          .containers(Page.first(Page.MAX_LIMIT))
          .filter(name -> !name.startsWith("."))
          .forEach(account -> findings.reportDamage(() -> checkPlainKeys(account, findings)));
    }
  }

  private void checkOwner(ObjectPath object, Findings findings) {
    String account = StorageKeyStore.accountIn(object);
    // An account that has lost only its id is repaired, and keeps its keys.
    boolean repairable = ids.hasContainer(account) && ids.find(account).isEmpty();
    if (!findings.deleteIfDamaged(object, () -> Optional.of(keys.hasOwner(object))).orElse(true)
        && !repairable) {
      findings.delete(object, "The storage keys " + object.name() + " belong to no account");
    }
  }

  private void checkPlainKeys(String account, Findings findings) {
    PlainKeys plain = new PlainKeys(documents.store());
    Consumer<Resource> check =
        home -> findings.inAccount(account, () -> look(account, home, plain.read(home)));
    ids.find(account).ifPresent(id -> plain.eachHome(id, check));
  }

  private Optional<Findings.Finding> look(
      String account, Resource home, Map<KeySlot, String> plain) {
    if (isSharedWithSwift()) {
      // Swift's own middleware verifies its temporary URLs with them.
      plain.keySet().retainAll(Set.of(KeySlot.SYNC));
    }
    if (plain.isEmpty()) {
      return Optional.empty();
    }
    String place =
        home.container() == null
            ? ""
            : "the container " + Text.printable(home.container()) + " of ";
    return Optional.of(
        new Findings.Finding(
            "A sync key or temporary URL key of "
                + place
                + "the account "
                + account
                + " is not encrypted",
            () -> encrypt(account, home, plain)));
  }

  /** Where a key is in both places, the encrypted one is the one that works. */
  private void encrypt(String account, Resource home, Map<KeySlot, String> plain) {
    ring.unlock();
    plain.putAll(keys.read(account, home));
    keys.change(account, home, plain);
  }

  private boolean isSharedWithSwift() {
    return config.text(Setting.STORE).toLowerCase(Locale.ROOT).startsWith("swift:")
        || config.cluster().isPresent();
  }
}
