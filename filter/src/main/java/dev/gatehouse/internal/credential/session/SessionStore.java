package dev.gatehouse.internal.credential.session;

import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.BackgroundJobs;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Findings.Finding;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Keeps the sessions' objects, and removes those that have expired or lost their user. */
public final class SessionStore implements UserListener, ContainerOwner {
  private static final Container SESSIONS = new Container(".session");

  private static final int SWEEP_SIZE = 1000;

  /** Covers a node whose clock is behind this one's. */
  private static final long MARGIN_MILLIS = Duration.ofMinutes(5).toMillis();

  private final Documents documents;
  private final Users users;
  private final Clock clock;
  private String sweptUpTo = "";

  public SessionStore(Documents documents, Users users, Clock clock) {
    this.documents = documents;
    this.users = users;
    this.clock = clock;
  }

  /** Lists the oldest first. */
  List<SessionName> namesOf(UserName user) {
    return documents
        .namesUnder(pathOf(user, ""))
        .flatMap(name -> SessionName.parse(name).stream())
        .toList();
  }

  Optional<SessionRecord> read(UserName user, SessionName name) {
    return Documents.unlessDamaged(() -> read(pathOf(user, name.toString()), name));
  }

  void write(UserName user, SessionRecord session) {
    documents.write(pathOf(user, session.name().toString()), session.toJson());
  }

  void delete(UserName user, SessionName name) {
    documents.store().delete(pathOf(user, name.toString()));
  }

  @Override
  public void afterDelete(UserName user) {
    documents
        .namesUnder(pathOf(user, ""))
        .forEach(name -> documents.store().delete(pathOf(user, name)));
  }

  @Override
  public void clearAccount(String account) {
    documents.ownersIn(SESSIONS, account).forEach(this::afterDelete);
  }

  @Override
  public void schedule(BackgroundJobs jobs) {
    jobs.every(Duration.ofMinutes(5), "remove expired sessions", this::sweep);
  }

  /** Looks at the next page of names, and at more while many have expired. It reads no object. */
  public synchronized void sweep() {
    int removed;
    do {
      removed = sweepPage();
    } while (removed > SWEEP_SIZE / 10 && !sweptUpTo.isEmpty());
  }

  private int sweepPage() {
    ContainerPath container = documents.container(SESSIONS);
    List<ObjectInfo> page =
        documents.store().listObjects(container, new Page("", sweptUpTo, SWEEP_SIZE));
    long due = clock.millis() - MARGIN_MILLIS;
    List<ObjectPath> expired =
        page.stream()
            .map(object -> container.object(object.name()))
            .filter(path -> nameOf(path).filter(name -> name.expires() < due).isPresent())
            .toList();
    expired.forEach(documents.store()::delete);
    sweptUpTo = page.size() < SWEEP_SIZE ? "" : page.get(SWEEP_SIZE - 1).name();
    return expired.size();
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(SESSIONS, path -> check(path, findings));
  }

  private void check(ObjectPath path, Findings findings) {
    Finding orphan = findings.deletion(path, "The session " + path.name() + " belongs to no user");
    String account = path.name().split("/", 2)[0];
    Optional<SessionName> name = nameOf(path);
    if (name.isEmpty() || !Names.isAddressable(account)) {
      findings.add(orphan);
    } else if (findings.deleteIfDamaged(path, () -> read(path, name.get())).isPresent()) {
      // Release 0.1.0 leaves these when it deletes a user.
      findings.tidyInAccount(
          account, () -> users.hasOwner(path) ? Optional.empty() : Optional.of(orphan));
    }
  }

  private Optional<SessionRecord> read(ObjectPath path, SessionName name) {
    return documents.read(path, json -> SessionRecord.parse(name, json));
  }

  private static Optional<SessionName> nameOf(ObjectPath path) {
    return SessionName.parse(path.name().substring(path.name().lastIndexOf('/') + 1));
  }

  private ObjectPath pathOf(UserName user, String name) {
    return documents.object(SESSIONS, user.account(), user.user(), name);
  }
}
