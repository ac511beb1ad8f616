package dev.gatehouse.storage.internal.core;

import static java.util.stream.Collectors.toMap;

import dev.gatehouse.Access;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates, changes and deletes containers for both faces. A request is authorized for one
 * container, and must not reach a later one of that name, which may be another tenant's.
 */
public final class ContainerLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(ContainerLifecycle.class);

  /**
   * The S3 store's deletion of a container waits longer than this for a write that is under way.
   */
  private static final long PROMPT_WRITE_MILLIS = 200;

  private final ObjectStore store;
  private final Clock clock;
  private final Consumer<ContainerPath> onDeleted;
  private final Consumer<AuthorizedResource> onObjectDeleted;

  /** Has the listeners remove what is kept elsewhere for a container, and for an object. */
  public ContainerLifecycle(
      ObjectStore store,
      Clock clock,
      Consumer<ContainerPath> onDeleted,
      Consumer<AuthorizedResource> onObjectDeleted) {
    this.store = store;
    this.clock = clock;
    this.onDeleted = onDeleted;
    this.onObjectDeleted = onObjectDeleted;
  }

  public static Optional<ContainerIdentity> identify(ObjectStore store, ContainerPath container) {
    return store.containerMetadata(container).map(Metadata::fromStore).map(ContainerIdentity::of);
  }

  /** Returns the metadata that makes a container a new one. */
  public Metadata newIdentity() {
    String id = ContainerIdentity.ID_PREFIX + UUID.randomUUID();
    return new Metadata(
        Map.of(), Map.of(Metadata.CREATED, HttpText.timestamp(clock.instant()), id, "1"));
  }

  /** Removes the keys that a failure has left of an earlier container, before another is made. */
  public void removeOrphanKeys(Access access, ContainerPath absent) {
    access.storageKeys().ifPresent(keys -> keys.deleted(resourceOf(absent)));
  }

  /**
   * Returns whether the container was created, which it is not if another request was quicker.
   * Throws {@link GatehouseException} if another account has claimed its name.
   */
  public boolean create(
      Access access, ContainerPath container, Metadata identity, Metadata changes) {
    Map<String, String> metadata = new HashMap<>(changes.toStore());
    metadata.putAll(identity.toStore());
    BooleanSupplier creation = () -> store.putContainer(container, metadata);
    return access
        .buckets()
        .map(buckets -> buckets.create(resourceOf(container), creation))
        .orElseGet(creation::getAsBoolean);
  }

  /**
   * Changes the container that the request was authorized for. A store has no conditional write, so
   * a change that has hit another container, or has brought this one back, is undone.
   */
  public void update(AuthorizedResource target, Metadata changes) {
    ContainerPath container = target.containerPath();
    Map<String, String> metadata = changes.toStore();
    if (metadata.isEmpty()) {
      return;
    }
    boolean revived = store.putContainer(container, metadata);
    if (revived && store.deleteContainer(container) != Removal.NOT_EMPTY) {
      throw deleted();
    }
    Optional<ContainerIdentity> current = identify(store, container);
    if (current.isPresent() && (revived || !isSame(target, current))) {
      store.putContainer(
          container, metadata.keySet().stream().collect(toMap(key -> key, key -> "")));
      throw deleted();
    }
  }

  public Removal delete(Access access, ContainerPath container) {
    Removal removal = store.deleteContainer(container);
    if (removal != Removal.NOT_EMPTY) {
      try {
        access.storageKeys().ifPresent(keys -> keys.deleted(resourceOf(container)));
      } catch (StoreException e) {
        LOG.warn(
            "Cannot remove a deleted container's keys, as its next creation will: {}",
            e.toString());
      }
      onDeleted.accept(container);
    }
    if (removal == Removal.DELETED) {
      access.buckets().ifPresent(buckets -> buckets.deleted(resourceOf(container)));
    }
    return removal;
  }

  /** Returns whether the object was there. */
  public boolean deleteObject(AuthorizedResource target) {
    boolean existed = store.delete(target.objectPath());
    onObjectDeleted.accept(target);
    return existed;
  }

  /** Throws unless the container that the request was authorized for is still there. */
  public void requireUnchanged(AuthorizedResource target) {
    if (target.container().isEmpty()) {
      throw deleted();
    }
    Optional<ContainerIdentity> current = identify(store, target.containerPath());
    if (!isSame(target, current)) {
      throw gone(current);
    }
  }

  /**
   * Stores an upload, provided that the container of {@code target} is still there when its body
   * ends. A client can hold back the end for as long as it likes, so that is when to look.
   */
  public ObjectInfo save(
      AuthorizedResource target, ObjectPath path, Upload upload, boolean onlyIfAbsent)
      throws IOException {
    Stopwatch watch = Stopwatch.start(clock);
    AtomicLong checkedAt = new AtomicLong();
    InputStream body =
        new EndCheckedBody(
            upload.body(),
            () -> {
              checkedAt.set(watch.millis());
              requireUnchanged(target);
            });
    Upload bound = new Upload(body, upload.contentType(), upload.metadata());
    ObjectInfo saved =
        onlyIfAbsent
            ? store.create(path, bound).orElseThrow(StorageRefusal::objectExists)
            : store.put(path, bound);
    if (watch.millis() - checkedAt.get() > PROMPT_WRITE_MILLIS) {
      undoIfGone(target, path, saved);
    }
    return saved;
  }

  /** A deletion may have come and gone between the check and a slow write. */
  private void undoIfGone(AuthorizedResource target, ObjectPath path, ObjectInfo saved) {
    Optional<ContainerIdentity> current = identify(store, target.containerPath());
    if (!isSame(target, current)) {
      if (store.head(path).filter(found -> found.etag().equals(saved.etag())).isPresent()) {
        store.delete(path);
      }
      throw gone(current);
    }
  }

  /** With cached ACLs, the client may well have meant the container that has the name now. */
  private RuntimeException gone(Optional<ContainerIdentity> current) {
    return current.isPresent() && store instanceof AclCachingStore
        ? new StorageRefusal(503, "The container was just replaced, and nothing was stored")
            .with("Retry-After", "1")
        : deleted();
  }

  private static Resource resourceOf(ContainerPath container) {
    return new Resource(container.account(), container.container(), null);
  }

  private static boolean isSame(AuthorizedResource target, Optional<ContainerIdentity> current) {
    return current.isPresent() && current.get().matches(target.containerIdentity().reference());
  }

  private static StoreException deleted() {
    return new StoreException(
        StoreException.Kind.NO_CONTAINER, "The container was deleted during the request");
  }
}
