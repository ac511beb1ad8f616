package dev.gatehouse.internal.credential.session;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.partitioningBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Leases;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.StreamSupport;

/**
 * Records, lists and ends a user's sessions. A record is written before its credential and removed
 * after it, so a crash leaves no working credential that the list does not show.
 */
public record Sessions(
    SessionStore store, Iterable<SessionKind> kinds, Users users, Leases leases, Clock clock) {
  private static final int MAX_PER_USER = 1000;

  /** So that no login waits for a long clean-up. */
  private static final int EXPIRED_PER_LOGIN = 2;

  /** For this long a record's credential may be still to come. */
  private static final long STARTING_MILLIS = Duration.ofMinutes(5).toMillis();

  /**
   * Records a session that is about to start. The super admin, whom only the settings define, has
   * no list.
   *
   * @param expires in milliseconds since the epoch
   */
  public void start(
      User user, SessionKind kind, String reference, long expires, RequestTrace login) {
    if (user.name().equals(UserName.SUPER_ADMIN)) {
      return;
    }
    makeRoom(user.name());
    SessionName name = new SessionName(clock.millis(), expires, SessionName.idOf(kind, reference));
    store.write(user.name(), SessionRecord.of(name, user, kind, reference, login));
  }

  /** Moves a session's expiry, or records one that an older release started. */
  public void extend(
      User user, SessionKind kind, String reference, long expires, RequestTrace refresh) {
    List<SessionName> names = namesOf(user.name(), SessionName.idOf(kind, reference));
    SessionRecord known = latest(user.name(), names).orElse(null);
    if (known == null) {
      start(user, kind, reference, expires, refresh);
    } else if (known.until(expires).name().expires() > known.name().expires()) {
      store.write(user.name(), known.until(expires));
      names.forEach(name -> store.delete(user.name(), name));
    }
  }

  /** Removes the record of a session that has been logged out. */
  public void forget(UserName user, SessionKind kind, String reference) {
    namesOf(user, SessionName.idOf(kind, reference)).forEach(name -> store.delete(user, name));
  }

  /** Returns the references of the user's sessions of one kind, live or not. */
  public List<String> referencesOf(UserName user, SessionKind kind) {
    return store.namesOf(user).stream()
        .flatMap(name -> store.read(user, name).stream())
        .filter(session -> session.kind().equals(kind.kind()))
        .map(SessionRecord::reference)
        .toList();
  }

  /** Describes the user's live sessions, oldest first, and removes the records of the others. */
  public List<ObjectNode> list(Actor actor, UserName owner) {
    AdminRights.requireSelfOrAdmin(actor, owner);
    users.manageable(actor, owner);
    List<SessionName> names = store.namesOf(owner);
    // Read again after the names, or a login with a new password could look out of date.
    User user = users.manageable(actor, owner);
    Map<String, ObjectNode> live = new LinkedHashMap<>();
    for (SessionName name : names) {
      Optional<SessionRecord> current = currentRecord(user, name);
      if (current.isPresent() && isLive(user, current.get())) {
        // Refreshes that raced leave two names, of which the later expiry comes last.
        live.put(name.id(), current.get().describe());
      } else if (current.isEmpty() || name.started() < clock.millis() - STARTING_MILLIS) {
        store.delete(owner, name);
      }
    }
    return List.copyOf(live.values());
  }

  public void end(Actor actor, UserName owner, String id) {
    AdminRights.requireSelfOrAdmin(actor, owner);
    leases.run(
        actor,
        owner.account(),
        () -> {
          users.manageable(actor, owner);
          List<SessionName> names = namesOf(owner, id);
          SessionRecord session =
              latest(owner, names)
                  .orElseThrow(() -> Refusal.notFound("The user has no such session"));
          kindOf(session)
              .orElseThrow(() -> Refusal.conflict("This node cannot end that kind of session"))
              .end(session.reference());
          names.forEach(name -> store.delete(owner, name));
        });
  }

  /** Ends the oldest sessions of a user who has too many, since a refusal would lock it out. */
  private void makeRoom(UserName user) {
    long now = clock.millis();
    Map<Boolean, List<SessionName>> byExpired =
        store.namesOf(user).stream().collect(partitioningBy(name -> name.expires() <= now));
    requireNonNull(byExpired.get(true)).stream()
        .limit(EXPIRED_PER_LOGIN)
        .forEach(name -> store.delete(user, name));
    List<SessionName> others = requireNonNull(byExpired.get(false));
    for (SessionName oldest : others.subList(0, Math.max(0, others.size() + 1 - MAX_PER_USER))) {
      store
          .read(user, oldest)
          .ifPresent(session -> kindOf(session).ifPresent(kind -> kind.end(session.reference())));
      store.delete(user, oldest);
    }
  }

  private Optional<SessionRecord> currentRecord(User user, SessionName name) {
    return name.expires() <= clock.millis()
        ? Optional.empty()
        : store.read(user.name(), name).filter(session -> isBound(user, session));
  }

  /** A session from a secondary password also ends with that. */
  private boolean isBound(User user, SessionRecord session) {
    return session.secondaryId() == null
        ? session.isBoundTo(user)
        : Documents.unlessDamaged(
                () -> users.read(new LoginName(user.name(), session.secondaryId())))
            .filter(session::isBoundTo)
            .isPresent();
  }

  /** A kind that only other nodes have is taken at its record's word. */
  private boolean isLive(User user, SessionRecord session) {
    return kindOf(session).map(kind -> kind.isLive(user, session.reference())).orElse(true);
  }

  private List<SessionName> namesOf(UserName user, String id) {
    return store.namesOf(user).stream().filter(name -> name.id().equals(id)).toList();
  }

  private Optional<SessionRecord> latest(UserName user, List<SessionName> names) {
    return names.isEmpty() ? Optional.empty() : store.read(user, names.get(names.size() - 1));
  }

  private Optional<SessionKind> kindOf(SessionRecord session) {
    return StreamSupport.stream(kinds.spliterator(), false)
        .filter(kind -> kind.kind().equals(session.kind()))
        .findFirst();
  }
}
