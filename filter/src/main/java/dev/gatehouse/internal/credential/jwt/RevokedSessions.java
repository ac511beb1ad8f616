package dev.gatehouse.internal.credential.jwt;

import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.persistence.BackgroundJobs;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.time.Clock;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/**
 * The JWT sessions that were logged out. A name starts with the time at which the session would
 * have ended anyway, so those that can be pruned are at the head of the listing.
 */
public final class RevokedSessions implements ContainerOwner {
  private static final Container REVOKED = new Container(".revoked");

  /** Covers a node whose clock is behind this one's. */
  private static final long MARGIN_SECONDS = 300;

  private static final long LAST_SECOND = 999_999_999_999L;
  private static final String ANNOUNCED = "announced";

  private final Documents documents;
  private final ContainerPath container;
  private final Journal journal;
  private final Clock clock;

  public RevokedSessions(Documents documents, Journal journal, Clock clock) {
    this.documents = documents;
    this.container = documents.container(REVOKED);
    this.journal = journal;
    this.clock = clock;
  }

  /**
   * Ends a session that would last until {@code ends}, in seconds since the epoch. A repeat writes
   * nothing, unless the first attempt broke off before the other nodes were told.
   */
  public void revoke(String session, long ends) {
    ObjectPath path = pathOf(session, ends);
    if (Documents.unlessDamaged(() -> documents.read(path, json -> json.has(ANNOUNCED)))
        .orElse(false)) {
      // This node may not have polled since.
      journal.invalidateLocally(tagOf(session));
      return;
    }
    journal.change(tagOf(session), () -> documents.write(path, Json.object()));
    documents.write(path, Json.object().put(ANNOUNCED, true));
  }

  /** Returns nothing if the session is revoked, or else a stamp that revoking invalidates. */
  public Optional<CacheFreshness.Stamp> check(String session, long ends) {
    CacheFreshness.Stamp stamp = journal.stamp(tagOf(session));
    return documents.store().head(pathOf(session, ends)).isPresent()
        ? Optional.empty()
        : Optional.of(stamp);
  }

  @Override
  public void schedule(BackgroundJobs jobs) {
    jobs.every(Duration.ofMinutes(5), "prune revoked sessions", this::prune);
  }

  public void prune() {
    String due = sortable(clock.instant().getEpochSecond() - MARGIN_SECONDS);
    documents
        .objects(container, Page.first(100))
        .map(ObjectInfo::name)
        .takeWhile(name -> name.compareTo(due) < 0)
        .forEach(name -> documents.store().delete(container.object(name)));
  }

  private ObjectPath pathOf(String session, long ends) {
    return container.object(sortable(ends) + "-" + session);
  }

  private static String sortable(long seconds) {
    return String.format(Locale.ROOT, "%012d", Math.min(seconds, LAST_SECOND));
  }

  private static CacheTag tagOf(String session) {
    return CacheTag.of("session", session);
  }
}
