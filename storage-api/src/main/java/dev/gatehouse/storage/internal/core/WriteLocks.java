package dev.gatehouse.storage.internal.core;

import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps conditional writes of one object apart on all nodes, since a store has only
 * create-if-absent. A lock is an object for this period of time and one for the next. So the lock
 * of a node that died expires by its name, and nobody has to take it over.
 */
public final class WriteLocks {
  private static final Logger LOG = LoggerFactory.getLogger(WriteLocks.class);
  private static final Duration PERIOD = Duration.ofMinutes(5);

  private final ObjectStore store;
  private final HiddenContainer locks;
  private final Clock clock;

  public WriteLocks(ObjectStore store, String resellerPrefix, Clock clock) {
    this.store = store;
    this.locks = new HiddenContainer(store, resellerPrefix, "locks");
    this.clock = clock;
  }

  /** Returns the object's lock, not yet taken. */
  public Lock on(ObjectPath object) {
    return new Lock(HiddenContainer.shortName(object));
  }

  /** Removes expired locks, but not one that a node with a slow clock may still hold. */
  public void sweep() {
    String oldest = prefixOf(period() - 1);
    locks.list("", "").takeWhile(lock -> lock.name().compareTo(oldest) < 0).forEach(locks::delete);
  }

  private long period() {
    return clock.instant().getEpochSecond() / PERIOD.toSeconds();
  }

  private static String prefixOf(long period) {
    return String.format(Locale.ROOT, "%012d/", period);
  }

  /** One request's claim to an object. */
  public final class Lock implements AutoCloseable {
    private final String name;
    private final List<ObjectPath> held = new ArrayList<>();

    private Lock(String name) {
      this.name = name;
    }

    /** Returns false if another request holds the lock. */
    public boolean tryTake() {
      long now = period();
      locks.created();
      return tryTake(now) && tryTake(now + 1);
    }

    private boolean tryTake(long period) {
      ObjectPath path = locks.path().object(prefixOf(period) + name);
      try {
        return store.create(path, HiddenContainer.empty()).isPresent() && held.add(path);
      } catch (IOException e) {
        throw new IllegalStateException("An empty body cannot fail", e);
      }
    }

    @Override
    public void close() {
      try {
        held.forEach(store::delete);
      } catch (StoreException e) {
        LOG.warn(
            "Cannot release the lock of a conditional write, which will expire: {}", e.toString());
      }
    }
  }
}
