package dev.gatehouse.internal.accounts;

import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserDocument;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectPath;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes and deletes users. Each change holds the account's lease, so none can undo another. */
public record UserWriter(
    Documents documents,
    Users users,
    AccountIds ids,
    UuidIndex index,
    Leases leases,
    Journal journal,
    Iterable<UserListener> listeners) {
  private static final Logger log = LoggerFactory.getLogger(UserWriter.class);

  /**
   * Creates or replaces a user.
   *
   * @param setsPassword whether the actor chose the password, even if its stored form is unchanged
   */
  public EndedCredentials rewrite(
      Actor actor, UserName name, boolean setsPassword, Function<Optional<User>, User> edit) {
    return rewrite(actor, name, setsPassword, edit, UnaryOperator.identity());
  }

  /** Runs {@code complete} last before the write, when nothing of a namesake is left. */
  EndedCredentials rewrite(
      Actor actor,
      UserName name,
      boolean setsPassword,
      Function<Optional<User>, User> edit,
      UnaryOperator<User> complete) {
    Names.addressable("account", name.account());
    Names.addressable("user", name.user());
    return leases.call(
        actor,
        name.account(),
        () -> {
          String accountId = ids.require(name.account());
          EndedCredentials ended = new EndedCredentials();
          Optional<User> old = manageable(actor, name);
          User edited = edit.apply(old);
          if (old.equals(Optional.of(edited))) {
            // This may be the repeat of a request whose invalidation event was lost.
            journal.change(name.tag(), () -> {});
            return ended;
          }
          boolean own = actor.name().equals(name);
          if (own) {
            AdminRights.requireMayAssign(actor, name, edited.adminLevel());
          }
          boolean chosen = setsPassword || !old.map(User::auth).equals(Optional.of(edited.auth()));
          if (chosen) {
            actor.requireMayObtainCredentials();
            old.ifPresent(user -> AdminRights.requireMayReplacePasswordOf(actor, user));
            AdminRights.requireMayStore(actor, edited.auth());
          }
          if (old.map(User::externalIdentity).isPresent()) {
            AdminRights.requireFitForProvider(edited);
            if (chosen) {
              AdminRights.requireMayHavePassword(edited);
            }
          }
          // Whoever knew a password could have changed it in the user's name.
          User user =
              edited.withPasswordSetBy(
                  chosen && !own ? actor.adminLevel() : old.map(User::passwordSetBy).orElse(null));
          User kept = old.isPresent() && isPromotion(old.get(), user) ? promote(user, ended) : user;
          old.ifPresent(this::beforeChange);
          UUID uuid =
              old.map(same -> same.uuid(accountId))
                  .or(() -> Optional.ofNullable(user.storedUuid()))
                  .orElseGet(UUID::randomUUID);
          if (old.isEmpty()) {
            // A deletion that broke off may have left a namesake among the members of a role.
            listeners.forEach(listener -> listener.afterDelete(name));
            index.enter(uuid, Entity.ofUser(name));
            listeners.forEach(listener -> listener.beforeCreate(name, uuid));
          }

          write(complete.apply(kept.withUuid(uuid)), accountId);
          return ended;
        });
  }

  /**
   * Changes what lies outside {@link User#binding}, so that the user's credentials stay. The caller
   * holds the account's lease, under which it read the user and checked its own rights.
   */
  public void amend(User edited) {
    String accountId = ids.require(edited.name().account());
    write(edited.withUuid(edited.uuid(accountId)), accountId);
  }

  /** Like {@link #amend}, and ends what is bound to the user's generation. Returns the next one. */
  public User renew(User edited) {
    beforeChange(edited);
    User next = edited.next(edited.auth(), edited.groups());
    amend(next);
    return next;
  }

  private void write(User user, String accountId) {
    Map<String, String> metadata = new HashMap<>(UserDocument.metadataOf(user));
    metadata.put(AccountIds.ID_KEY, accountId);
    journal.change(
        user.name().tag(),
        () -> documents.write(users.pathOf(user.name()), UserDocument.toJson(user), metadata));
  }

  /** Returns whether some admin could manage the user before, and cannot afterwards. */
  private static boolean isPromotion(User before, User after) {
    return !AdminRights.leastManagerOf(before).isAtLeast(AdminRights.leastManagerOf(after));
  }

  /** Ends what a lower admin may hold, and returns the user to write. */
  private User promote(User user, EndedCredentials ended) {
    listeners.forEach(listener -> listener.beforePromotion(user.name(), ended));
    AdminLevel setBy = user.passwordSetBy();
    boolean passwordEnds =
        setBy != null
            && !PasswordHasher.isUnset(user.auth())
            && !setBy.isAtLeast(AdminRights.leastManagerOf(user));
    if (passwordEnds) {
      ended.addPassword();
    }
    if (setBy == null) {
      ended.keepDoubtfulPassword();
      log.warn("{}: {}", Text.printable(user.toString()), ended.warning().orElseThrow());
    }
    if (!ended.isEmpty()) {
      log.info("The promotion of {} ends {}", Text.printable(user.toString()), ended);
    }
    return passwordEnds
        ? user.withAuth(PasswordHasher.unmatchable()).withPasswordSetBy(AdminLevel.SUPER_ADMIN)
        : user;
  }

  private void beforeChange(User user) {
    listeners.forEach(listener -> listener.beforeChange(user));
  }

  /** Asks {@code isMeant} under the lease, and finds no such user unless it holds. */
  void delete(Actor actor, UserName name, BooleanSupplier isMeant) {
    ObjectPath path = users.pathOf(name);
    leases.run(
        actor,
        name.account(),
        () -> {
          if (!isMeant.getAsBoolean()) {
            throw Users.noSuchUser();
          }
          Optional<User> user = manageable(actor, name);
          user.ifPresent(this::beforeChange);
          listeners.forEach(listener -> listener.beforeDelete(name));
          boolean existed = journal.delete(name.tag(), path);
          listeners.forEach(listener -> listener.afterDelete(name));
          user.flatMap(gone -> ids.find(name.account()).map(gone::uuid))
              .ifPresent(uuid -> index.remove(uuid, Entity.ofUser(name)));
          if (!existed) {
            throw Users.noSuchUser();
          }
        });
  }

  /** A damaged user's admin level is unknown, so only the super admin may replace or delete it. */
  Optional<User> manageable(Actor actor, UserName name) {
    Optional<User> user =
        actor.adminLevel() == AdminLevel.SUPER_ADMIN
            ? Documents.unlessDamaged(() -> users.read(name))
            : users.read(name);
    user.ifPresent(found -> AdminRights.requireMayManage(actor, found));
    return user;
  }
}
