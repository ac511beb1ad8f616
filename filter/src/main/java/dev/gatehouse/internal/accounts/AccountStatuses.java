package dev.gatehouse.internal.accounts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.secondfactor.Requirement;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Stores what an account asks of all its users' credentials, as one object beside its users, so
 * that a cold credential needs one read for it.
 */
public final class AccountStatuses {
  static final String OBJECT = ".status";
  private static final String SUSPENSION = "suspension";
  private static final String SECOND_FACTOR = "second_factor";

  /** The suspension may have ended. */
  record AccountStatus(Optional<Suspension> suspension, Requirement requirement) {
    static final AccountStatus USUAL = new AccountStatus(Optional.empty(), Requirement.NOBODY);

    static AccountStatus parse(JsonNode json) {
      Json.checkFields(json, List.of(SUSPENSION, SECOND_FACTOR));
      return new AccountStatus(
          Optional.ofNullable(json.get(SUSPENSION))
              .map(stored -> new Suspension(Suspension.Cause.ACCOUNT, Suspension.parseEnd(stored))),
          json.has(SECOND_FACTOR)
              ? Requirement.parse(json.path(SECOND_FACTOR))
              : Requirement.NOBODY);
    }

    /** Throws {@link Suspended} unless the user's password, and what came of it, may be used. */
    void admit(User user, Clock clock) {
      refuseIfSuspended(user, clock);
      if (requirement.keepsOut(user)) {
        throw new Suspended.ForSecondFactor(user);
      }
    }

    void refuseIfSuspended(User user, Clock clock) {
      Optional<Suspension> longest = suspensionOf(user);
      if (longest.isPresent() && longest.get().holdsAt(clock.instant())) {
        throw new Suspended(user.name(), longest.get());
      }
      Suspended.refuseIfLapsed(user, clock);
    }

    /** Returns the user's own or the account's, whichever ends later. */
    Optional<Suspension> suspensionOf(User user) {
      return Suspension.longest(user.suspension(), suspension);
    }

    ObjectNode toJson() {
      ObjectNode json = Json.object();
      suspension.ifPresent(held -> Suspension.putEnd(json.putObject(SUSPENSION), held.until()));
      return requirement == Requirement.NOBODY
          ? json
          : json.set(SECOND_FACTOR, requirement.toJson());
    }
  }

  private final Documents documents;
  private final AccountIds ids;
  private final Journal journal;
  private final TrustedCache<String, AccountStatus> cache;

  AccountStatuses(Documents documents, AccountIds ids, Journal journal) {
    this.documents = documents;
    this.ids = ids;
    this.journal = journal;
    this.cache = journal.newCache();
  }

  /** Answers from memory if possible. */
  Stamped<AccountStatus> get(String account) {
    return cache
        .getStamped(
            account,
            name -> {
              CacheFreshness.Stamp stamp = journal.stamp(Accounts.tagOf(name));
              return Optional.of(new Stamped<>(read(name), stamp));
            })
        .orElseThrow();
  }

  AccountStatus read(String account) {
    return account.equals(UserName.SUPER_ADMIN.account())
        ? AccountStatus.USUAL
        : documents.read(pathOf(account), AccountStatus::parse).orElse(AccountStatus.USUAL);
  }

  /** Asks the store. */
  public Requirement requirementOf(String account) {
    return read(account).requirement();
  }

  /** The caller holds the account's lease. */
  public void require(String account, Requirement requirement) {
    write(account, new AccountStatus(read(account).suspension(), requirement));
  }

  /** Takes null to lift it, and replaces a damaged status. The caller holds the account's lease. */
  void suspend(String account, @Nullable Instant until) {
    write(
        account,
        new AccountStatus(
            Optional.ofNullable(until).map(end -> new Suspension(Suspension.Cause.ACCOUNT, end)),
            Documents.unlessDamaged(() -> Optional.of(requirementOf(account)))
                .orElse(Requirement.NOBODY)));
  }

  private void write(String account, AccountStatus status) {
    if (status.equals(AccountStatus.USUAL)) {
      journal.delete(Accounts.tagOf(account), pathOf(account));
    } else {
      journal.change(
          Accounts.tagOf(account), () -> documents.write(pathOf(account), status.toJson()));
    }
  }

  private ObjectPath pathOf(String account) {
    return ids.containerOf(account).object(OBJECT);
  }
}
