package dev.gatehouse.ldap.internal.sync;

import dev.gatehouse.internal.persistence.Report;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.StoreException;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One sync run. Every write goes through here, so that a dry run can skip it. */
public final class SyncRun {
  private static final String MARKERS = "made/";

  public enum Change {
    ADD("Added", "Would add"),
    UPDATE("Updated", "Would update"),
    REMOVE("Removed", "Would remove");

    final String done;
    final String planned;

    Change(String done, String planned) {
      this.done = done;
      this.planned = planned;
    }
  }

  private final Replica replica;
  private final SyncState syncState;
  private final Report report;
  private final boolean dryRun;
  private final Runnable keepLock;
  private boolean written;
  private @Nullable Set<String> storedGroups;

  public SyncRun(
      Replica replica, SyncState syncState, Report report, boolean dryRun, Runnable keepLock) {
    this.replica = replica;
    this.syncState = syncState;
    this.report = report;
    this.dryRun = dryRun;
    this.keepLock = keepLock;
  }

  Replica replica() {
    return replica;
  }

  public SyncState syncState() {
    return syncState;
  }

  public Report report() {
    return report;
  }

  boolean isDryRun() {
    return dryRun;
  }

  /** At format 1, a 0.1.0 node that shares the store would let a suspended user in. */
  public boolean canSuspend() {
    return replica.format().isUpgraded();
  }

  public boolean hasWritten() {
    return written;
  }

  /** Renews the lock during a long stretch of reading. */
  public void keepLock() {
    keepLock.run();
  }

  public void write(Runnable write) {
    if (!dryRun) {
      keepLock.run();
      written = true;
      write.run();
    }
  }

  void reportChange(Change change, Object what) {
    report.info((dryRun ? change.planned : change.done) + " " + what + ".");
    report.progress();
  }

  /** Reports something in the directory that cannot be copied. */
  public void leaveOut(Object what, String why) {
    report.error("Left out " + what + ": " + why);
  }

  /** Returns the markers of everything that was made in one account. */
  public Set<Marker> markersOf(UUID account) {
    keepLock();
    return markers(account + "/").collect(Collectors.toSet());
  }

  /** Returns the groups that the replicated users have. The first call reads each user. */
  public Set<String> storedGroups() {
    if (storedGroups == null) {
      storedGroups =
          markers("")
              .filter(marker -> marker.kind() == Marker.Kind.USER)
              .flatMap(this::groupsOf)
              .collect(Collectors.toSet());
    }
    return storedGroups;
  }

  /** Returns the custom groups that a user has in the store. */
  public Stream<String> groupsOf(Marker user) {
    keepLock();
    try {
      return replica.users().read(user.user()).stream()
          .flatMap(found -> found.customGroups().stream());
    } catch (StoreException e) {
      // The reconciler reports a damaged user, which must not hold up the others.
      if (e.kind() != StoreException.Kind.DAMAGED) {
        throw e;
      }
      return Stream.empty();
    }
  }

  public Set<UUID> markedAccounts() {
    return markers("").map(Marker::accountUuid).collect(Collectors.toSet());
  }

  private Stream<Marker> markers(String prefix) {
    return syncState
        .names(MARKERS + prefix)
        .flatMap(name -> Marker.parse(name.substring(MARKERS.length())).stream());
  }

  /** Comes before the thing is made, so that a crash leaves nothing that has no marker. */
  void addMarker(Marker marker) {
    write(() -> syncState.write(MARKERS + marker.path(), Json.object()));
  }

  void removeMarker(Marker marker) {
    write(() -> syncState.delete(MARKERS + marker.path()));
  }
}
