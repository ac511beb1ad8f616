package dev.gatehouse.internal.persistence;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.cache.MonotonicClock;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.StoreException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One small object that tells the nodes when the journal is worth a listing, which on S3 costs
 * twelve reads.
 *
 * <p>A writer sees to it that the marker got a new random value at most {@link #RENEWAL_MILLIS}
 * before its event was stored. A reader that finds a new value lists at each poll until {@link
 * #LISTING_MILLIS} later. So it does not matter which of two writers wins, a burst of events needs
 * few writes to the one key, and the difference of the two times is left for a listing that lags.
 * Each node measures only durations, on its own clock.
 */
final class JournalMarker {
  static final Container MARKER = new Container(".journal_marker");

  private static final long RENEWAL_MILLIS = 5_000;
  private static final long LISTING_MILLIS = 15_000;

  /** Cloudflare R2 and Google Cloud Storage take one write a second for a key. */
  private static final Duration WRITE_SPACING = Duration.ofMillis(1_100);

  private record Moment(long monotonic, long byClock) {}

  private final Documents documents;
  private final ObjectPath path;
  private final Clock clock;
  private final MonotonicClock monotonic;
  private volatile @Nullable Moment renewed;
  private Optional<String> seen = Optional.empty();
  private long listUntil;

  JournalMarker(Documents documents, Clock clock) {
    this.documents = documents;
    this.path = documents.object(MARKER, "latest");
    this.clock = clock;
    this.monotonic = MonotonicClock.beside(clock);
    this.listUntil = monotonic.millis() + LISTING_MILLIS;
  }

  void prepare() {
    documents.create(path, newValue());
  }

  /**
   * Returns whether the journal may hold an event that was not in the listing which began at the
   * monotonic time {@code lastListing}. One thread at a time may ask.
   */
  boolean callsForListing(long lastListing) {
    if (lastListing < listUntil) {
      return true;
    }
    Optional<String> value = read();
    // A marker that is missing or damaged vouches for nothing.
    if (value.isPresent() && value.equals(seen)) {
      return false;
    }
    seen = value;
    listUntil = monotonic.millis() + LISTING_MILLIS;
    return true;
  }

  /** Writes an event so that the other nodes list it. */
  void around(Runnable writeEvent) {
    // Before, so that the event of a writer that dies at once is found too.
    tryToRenew();
    writeEvent.run();
    // Again, in case that failed or the event took long.
    if (!tryToRenew()) {
      renewAfterRefusal();
    }
  }

  private boolean tryToRenew() {
    try {
      if (!isRecent()) {
        write();
      }
      return true;
    } catch (StoreException e) {
      return false;
    }
  }

  /** A store that refuses again for its rate has taken another node's write, which does as well. */
  private void renewAfterRefusal() {
    Moment start = now();
    Optional<String> before = read();
    try {
      Thread.sleep(WRITE_SPACING.toMillis());
      write();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(StoreException.Kind.UNAVAILABLE, "Writing " + path + " stopped", e);
    } catch (StoreException e) {
      if (read().equals(before)) {
        throw e;
      }
      renewed = start;
    }
  }

  private boolean isRecent() {
    Moment last = renewed;
    Moment now = now();
    // Monotonic time can stand still while a machine is suspended, so either clock counts here.
    return last != null
        && now.monotonic() - last.monotonic() <= RENEWAL_MILLIS
        && now.byClock() - last.byClock() <= RENEWAL_MILLIS;
  }

  private void write() {
    Moment start = now();
    documents.write(path, newValue());
    renewed = start;
  }

  private static JsonNode newValue() {
    return Json.object().put("id", Secrets.randomHex());
  }

  private Optional<String> read() {
    return Documents.unlessDamaged(() -> documents.readText(path), damage -> {});
  }

  private Moment now() {
    return new Moment(monotonic.millis(), clock.millis());
  }
}
