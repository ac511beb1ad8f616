package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.Refusal;
import java.util.Map;
import java.util.Optional;

/**
 * The two-way map between account names and ids. An account exists once its container has an id.
 */
final class AccountIds {
  private final Documents documents;
  private final Layout layout;

  AccountIds(Documents documents) {
    this.documents = documents;
    this.layout = documents.layout();
  }

  Optional<String> find(String account) {
    return documents
        .store()
        .containerMetadata(layout.account(account))
        .map(metadata -> metadata.get(Layout.ACCOUNT_ID_KEY));
  }

  String require(String account) {
    return find(account).orElseThrow(AccountIds::noSuchAccount);
  }

  Optional<String> ofUser(UserName name) {
    return name.equals(UserName.SUPER_ADMIN)
        ? Optional.of(layout.authAccount())
        : find(name.account());
  }

  /** Makes the account exist. */
  void publish(String account, String id) {
    documents.store().putContainer(layout.account(account), Map.of(Layout.ACCOUNT_ID_KEY, id));
  }

  void withdraw(String account) {
    publish(account, "");
  }

  /** Reserves an id, and returns whether this account now has it. */
  boolean claim(String id, String account) {
    return documents.createText(layout.accountIds().object(id), account)
        || isClaimedBy(id, account);
  }

  void release(String id, String account) {
    if (isClaimedBy(id, account)) {
      documents.store().delete(layout.accountIds().object(id));
    }
  }

  /**
   * Throws {@link IllegalArgumentException} if the name or the id belongs to a different account.
   */
  void checkNoRival(String account, String id) {
    find(account)
        .filter(other -> !other.equals(id))
        .ifPresent(
            other -> {
              throw new IllegalArgumentException(
                  "the store has an account " + account + " with the id " + other + ", not " + id);
            });
    claimant(id)
        .filter(other -> !other.equals(account) && find(account).isEmpty())
        .ifPresent(
            other -> {
              throw new IllegalArgumentException(
                  "in the store, the id " + id + " belongs to " + other + ", not " + account);
            });
  }

  Optional<String> claimant(String id) {
    return documents.readText(layout.accountIds().object(id));
  }

  private boolean isClaimedBy(String id, String account) {
    return claimant(id).equals(Optional.of(account));
  }

  static Refusal noSuchAccount() {
    return Refusal.notFound("No such account");
  }
}
