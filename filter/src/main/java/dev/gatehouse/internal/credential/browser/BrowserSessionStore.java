package dev.gatehouse.internal.credential.browser;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.BackgroundJobs;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * Keeps each browser session in one object that never changes, and its last use in another. So a
 * use that is written late cannot bring back a session that has ended.
 */
public final class BrowserSessionStore implements ContainerOwner {
  /**
   * A session's object.
   *
   * @param binding to the state of the user that signed in
   */
  record Stored(UserName user, String binding, SignIn signIn) {
    static Stored parse(JsonNode json) {
      return new Stored(
          new UserName(Json.text(json, "account"), Json.text(json, "user")),
          Json.text(json, "binding"),
          new SignIn(Json.time(json, "signed_in"), Json.texts(json, "methods")));
    }

    ObjectNode toJson() {
      ObjectNode json =
          Json.object()
              .put("account", user.account())
              .put("user", user.user())
              .put("binding", binding)
              .put("signed_in", signIn.time().toString());
      signIn.methods().forEach(json.putArray("methods")::add);
      return json;
    }
  }

  private static final Container SESSIONS = new Container(".browser_session");
  private static final String USED = ".used";
  private static final int SWEEP_SIZE = 1000;

  /** Covers a node whose clock is behind this one's. */
  private static final long MARGIN_MILLIS = Duration.ofMinutes(5).toMillis();

  private final Documents documents;
  private final Users users;
  private final Journal journal;
  private final Clock clock;

  public BrowserSessionStore(Documents documents, Users users, Journal journal, Clock clock) {
    this.documents = documents;
    this.users = users;
    this.journal = journal;
    this.clock = clock;
  }

  <V> TrustedCache<Token, V> newCache() {
    return journal.newCache();
  }

  /** A damaged session is as good as none, since its user need only sign in again. */
  Optional<Stamped<Stored>> read(String reference) {
    CacheFreshness.Stamp stamp = journal.stamp(tagOf(reference));
    return Documents.unlessDamaged(() -> documents.read(pathOf(reference), Stored::parse))
        .map(stored -> new Stamped<>(stored, stamp));
  }

  void write(String reference, Stored session) {
    documents.write(pathOf(reference), session.toJson());
  }

  /** Ends the session on every node. */
  void revoke(String reference) {
    journal.change(tagOf(reference), () -> delete(reference));
  }

  /** Tells no node, so it is for a session that ends with its user. */
  void delete(String reference) {
    documents.store().delete(pathOf(reference));
    documents.store().delete(pathOf(reference + USED));
  }

  Optional<Instant> readUse(String reference) {
    return Documents.unlessDamaged(() -> readUse(pathOf(reference + USED)));
  }

  private Optional<Instant> readUse(ObjectPath path) {
    return documents.read(path, json -> Json.time(json, "used"));
  }

  void writeUse(String reference, Instant used) {
    documents.write(pathOf(reference + USED), Json.object().put("used", used.toString()));
  }

  @Override
  public void schedule(BackgroundJobs jobs) {
    jobs.every(Duration.ofMinutes(5), "remove expired browser sessions", this::sweep);
  }

  /** Names start with the expiry, so those that are due come first. */
  public void sweep() {
    long due = clock.millis() - MARGIN_MILLIS;
    documents
        .objects(documents.container(SESSIONS), Page.first(SWEEP_SIZE))
        .map(ObjectInfo::name)
        .takeWhile(name -> SessionSecret.expiryOf(name.replace(USED, "")) < due)
        .forEach(name -> documents.store().delete(pathOf(name)));
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(SESSIONS, path -> check(path, findings));
  }

  private void check(ObjectPath path, Findings findings) {
    if (path.name().endsWith(USED)) {
      findings.deleteIfDamaged(path, () -> readUse(path));
      return;
    }
    findings
        .deleteIfDamaged(path, () -> documents.read(path, Stored::parse))
        .map(Stored::user)
        .filter(user -> Names.isAddressable(user.account()))
        .ifPresent(user -> tidyIfOrphaned(path, user, findings));
  }

  /** Release 0.1.0 leaves these when it deletes a user. They let nobody in. */
  private void tidyIfOrphaned(ObjectPath path, UserName user, Findings findings) {
    Findings.Finding orphan =
        findings.deletion(path, "A browser session belongs to " + user + ", who does not exist");
    findings.tidyInAccount(
        user.account(), () -> users.exists(user) ? Optional.empty() : Optional.of(orphan));
  }

  private ObjectPath pathOf(String name) {
    return documents.object(SESSIONS, name);
  }

  private static CacheTag tagOf(String reference) {
    return CacheTag.of("browser-session", reference);
  }
}
