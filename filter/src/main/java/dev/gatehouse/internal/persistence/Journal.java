package dev.gatehouse.internal.persistence;

import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.cache.MonotonicClock;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * Tells the other nodes what changed. An invalidation event is an object whose name says it all, so
 * a poll is one listing however many tokens exist, or one read of the {@link JournalMarker} while
 * nothing changes. Events age by monotonic time from when this node first saw them, so the nodes'
 * clocks may disagree or jump.
 */
public final class Journal implements ContainerOwner {
  static final Container EVENTS = new Container(".journal");
  static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
  private static final Duration PRUNE_INTERVAL = Duration.ofSeconds(5);

  /** An event stays at least this long. Its writer removes it then, and anyone at twice the age. */
  private static final long EVENT_LIFETIME_MILLIS = 30_000;

  /** Finds an event that came without the marker, before its writer removes it. */
  private static final long LONGEST_UNLISTED_MILLIS = 25_000;

  private final String ownPrefix = Secrets.randomHex() + "-";
  private final AtomicLong written = new AtomicLong();
  private final Map<String, Long> firstSeen = new ConcurrentHashMap<>();
  private final Set<CacheTag> owed = ConcurrentHashMap.newKeySet();
  private final Object announcing = new Object();
  private final Documents documents;
  private final ContainerPath container;
  private final JournalMarker marker;
  private final CacheFreshness freshness;
  private final Clock clock;
  private final MonotonicClock monotonic;
  private long lastPollByClock;
  private long lastListing;
  private volatile boolean lastPollFailed;
  private volatile boolean everyWriterMarks;

  public Journal(Documents documents, CacheFreshness freshness, Clock clock) {
    this.documents = documents;
    this.container = documents.container(EVENTS);
    this.marker = new JournalMarker(documents, clock);
    this.freshness = freshness;
    this.clock = clock;
    this.monotonic = MonotonicClock.beside(clock);
    this.lastPollByClock = clock.millis();
    this.lastListing = monotonic.millis();
  }

  @Override
  public void prepare() {
    documents.prepare(EVENTS);
    marker.prepare();
  }

  /**
   * Release 0.1.0 does not write the marker, so polls rely on it only in format 2. This release
   * writes it in either, and so need not have heard of an upgrade yet.
   */
  void relyOnMarker(boolean upgraded) {
    everyWriterMarks = upgraded;
  }

  @Override
  public void schedule(BackgroundJobs jobs) {
    jobs.every(POLL_INTERVAL, "read the journal", this::poll);
    jobs.every(POLL_INTERVAL, "tell other nodes of a change", this::announceOwed);
    jobs.every(PRUNE_INTERVAL, "prune the journal", this::prune);
  }

  /** Returns a cache whose entries end with the changes that pass through this journal. */
  public <K, V> TrustedCache<K, V> newCache() {
    return new TrustedCache<>(freshness);
  }

  /** For a change that another node has announced, and that this one may not have heard of. */
  public void invalidateLocally(CacheTag tag) {
    freshness.changed(tag);
  }

  /** Take this before reading the tag from the store. */
  public CacheFreshness.Stamp stamp(CacheTag tag) {
    return freshness.stamp(tag);
  }

  /** Makes a change hold here at once and on every other node at its next poll. */
  public void change(CacheTag tag, Runnable write) {
    try {
      write.run();
      announce(tag);
    } catch (RuntimeException | Error e) {
      // A write that failed may still have happened, so the event is owed in any case.
      freshness.changed(tag);
      owed.add(tag);
      throw e;
    }
  }

  /** Deletes an object as a {@link #change}, and returns whether it was there. */
  public boolean delete(CacheTag tag, ObjectPath path) {
    AtomicBoolean existed = new AtomicBoolean();
    change(tag, () -> existed.set(documents.store().delete(path)));
    return existed.get();
  }

  private void announce(CacheTag tag) {
    freshness.changed(tag);
    ObjectPath event = container.object(ownPrefix + written.incrementAndGet() + "-" + tag.hex());
    marker.around(() -> documents.write(event, Json.object()));
  }

  /** Applies the other nodes' events. It only reads, so it works on a full disk too. */
  public synchronized void poll() {
    long start = monotonic.millis();
    long startByClock = clock.millis();
    try {
      if (!everyWriterMarks
          || marker.callsForListing(lastListing)
          || start - lastListing >= LONGEST_UNLISTED_MILLIS) {
        apply(documents.objects(container).map(ObjectInfo::name).collect(Collectors.toSet()));
        lastListing = start;
      }
    } catch (RuntimeException | Error e) {
      lastPollFailed = true;
      throw e;
    }
    lastPollFailed = false;
    // Monotonic time can stand still while a machine is suspended, so either clock counts here.
    if (Math.max(freshness.millisSinceContact(), clock.millis() - lastPollByClock)
        > EVENT_LIFETIME_MILLIS) {
      // Events may have come and gone unseen.
      freshness.changed(CacheTag.EVERYTHING);
    }
    lastPollByClock = startByClock;
    freshness.caughtUpTo(start);
  }

  /** Writes the events of the changes that failed halfway. */
  public void announceOwed() {
    // Not the poll's lock: a write that hangs must not hold up the other nodes' revocations.
    synchronized (announcing) {
      for (CacheTag tag : List.copyOf(owed)) {
        owed.remove(tag);
        change(tag, () -> {});
      }
    }
  }

  private void apply(Set<String> events) {
    firstSeen.keySet().retainAll(events);
    for (String event : events) {
      if (!firstSeen.containsKey(event) && !event.startsWith(ownPrefix)) {
        freshness.changed(CacheTag.ofEvent(event));
      }
      // Last, so that a poll that fails halfway skips nothing the next time.
      firstSeen.putIfAbsent(event, monotonic.millis());
    }
  }

  /** Removes the events that every connected node has seen. */
  public void prune() {
    long now = monotonic.millis();
    firstSeen.forEach(
        (event, seen) -> {
          if (now - seen > (event.startsWith(ownPrefix) ? 1 : 2) * EVENT_LIFETIME_MILLIS) {
            documents.store().delete(container.object(event));
            // It is forgotten only at the next listing, and need not be deleted again until then.
            firstSeen.replace(event, now);
          }
        });
  }

  /** Returns whether the last poll succeeded, and the next has not hung for long. */
  public boolean isReachable() {
    return !lastPollFailed && freshness.millisSinceContact() <= 5 * POLL_INTERVAL.toMillis();
  }

  /** Only tokens outlast an outage in the cache. Passwords match there only while this is true. */
  public boolean isInTouch() {
    return !lastPollFailed && freshness.millisSinceContact() <= 2 * POLL_INTERVAL.toMillis();
  }
}
