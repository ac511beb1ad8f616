package dev.gatehouse.internal.persistence;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.StoreException;
import java.time.Duration;
import java.util.Optional;

/**
 * The version of the stored layout. Format 1 is what 0.1.0 and Swauth can share. Format 2 may also
 * hold what they would misread, such as a suspension.
 */
public final class StoreFormat implements ContainerOwner {
  public static final int OLDEST = 1;
  public static final int LATEST = 2;

  /** Ends each refusal of something that needs format 2. */
  public static final String HOW_TO_UPGRADE =
      "Stop every 0.1.0 node and Swauth, then run: gatehouse upgrade";

  private static final Container FORMAT = new Container(".format");
  private static final CacheTag TAG = CacheTag.of("format", "version");

  /** With the journal's poll, this stays within the 2 s of a revocation. */
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(500);

  private final Documents documents;
  private final ObjectPath path;
  private final Journal journal;
  private final Iterable<ContainerOwner> owners;
  private volatile CacheFreshness.Stamp lastWatched;

  public StoreFormat(Documents documents, Journal journal, Iterable<ContainerOwner> owners) {
    this.documents = documents;
    this.path = documents.object(FORMAT, "version");
    this.journal = journal;
    this.owners = owners;
    this.lastWatched = journal.stamp(TAG);
  }

  /** Returns whether the container means something only to the nodes that are running now. */
  public static boolean isTransient(ContainerPath container) {
    return isIn(Journal.EVENTS, container)
        || isIn(JournalMarker.MARKER, container)
        || isIn(Leases.LEASES, container);
  }

  /** Returns whether running nodes depend on the object, so that no import may replace it. */
  public static boolean isIrreplaceable(ObjectPath object) {
    return isIn(KeyRing.KEYS, object.container()) || isIn(FORMAT, object.container());
  }

  private static boolean isIn(Container container, ContainerPath path) {
    return container.name().equals(path.container());
  }

  /** Throws {@link IllegalArgumentException} for a store that this release must not open. */
  public void requireKnown() {
    int version = stored().orElse(OLDEST);
    require(version <= LATEST, tooNew(version));
  }

  /**
   * Reads the format from the store, so it is never out of date, and is not for a warm request. A
   * format that this release does not know closes the store to this node for good.
   */
  public int version() {
    int version = stored().orElse(OLDEST);
    if (version > LATEST) {
      documents.refuseAllCalls(tooNew(version));
      journal.invalidateLocally(CacheTag.EVERYTHING);
      throw new StoreException(StoreException.Kind.UNAVAILABLE, tooNew(version));
    }
    journal.relyOnMarker(version == LATEST);
    return version;
  }

  /** Returns whether the store may hold what 0.1.0 would misread. It costs one read. */
  public boolean isUpgraded() {
    return version() == LATEST;
  }

  /**
   * Refuses with 409 on a store that 0.1.0 may share.
   *
   * @param what starts the message, such as "Suspending a user"
   */
  public void requireUpgraded(String what) {
    if (!isUpgraded()) {
      throw Refusal.conflict(
          what + " needs store format 2, and this store has format 1. " + HOW_TO_UPGRADE);
    }
  }

  /**
   * Raises the format, and returns the one before. All of format 1 is valid in format 2, so one
   * write decides it, and a crash before that leaves format 1.
   */
  public int upgrade() {
    int before = version();
    if (before < LATEST) {
      owners.forEach(ContainerOwner::beforeUpgrade);
    }
    // Announced in any case, since an earlier try may have ended between its write and its event.
    journal.change(
        TAG,
        () -> {
          if (before < LATEST) {
            documents.write(path, json(LATEST));
          }
        });
    return before;
  }

  @Override
  public void schedule(BackgroundJobs jobs) {
    jobs.every(WATCH_INTERVAL, "read the stored format", this::watch);
  }

  /** Notices a later release's upgrade. Like a cache, it reads only after an event or with age. */
  public void watch() {
    CacheFreshness.Stamp now = journal.stamp(TAG);
    if (now.version() != lastWatched.version()
        || now.takenAt() - lastWatched.takenAt() >= CacheFreshness.ENTRY_LIFETIME.toMillis()) {
      version();
      lastWatched = now;
    }
  }

  /** Returns whether nothing has been stored yet, by Gatehouse or by Swauth. */
  public boolean isNewStore() {
    return documents.containers(Page.first(2)).allMatch(FORMAT.name()::equals)
        && stored().isEmpty();
  }

  public void prepareIfNew() {
    if (stored().isEmpty()) {
      prepareStore();
    }
    require(
        !documents.create(path, json(version())),
        "the store ignores create-if-absent (If-None-Match: *), which leases need");
  }

  public void prepareStore() {
    // First, since a store with containers and no version is Swauth's.
    if (isNewStore()) {
      documents.create(path, json(LATEST));
    }
    owners.forEach(ContainerOwner::prepare);
    // Last, so that after a crash the next start gives Swauth its containers.
    if (stored().isEmpty()) {
      documents.create(path, json(OLDEST));
    }
  }

  private Optional<Integer> stored() {
    return documents.read(
        path,
        json -> {
          require(json.path("version").isInt(), "it has no number \"version\"");
          return json.path("version").asInt();
        });
  }

  private static JsonNode json(int version) {
    return Json.object().put("version", version);
  }

  private static String tooNew(int version) {
    return "the store has format %d, and this release reads up to %d; run a newer Gatehouse"
        .formatted(version, LATEST);
  }
}
