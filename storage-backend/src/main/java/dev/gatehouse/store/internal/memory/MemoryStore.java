package dev.gatehouse.store.internal.memory;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.Usage;
import dev.gatehouse.store.internal.LegalNames;
import dev.gatehouse.store.internal.MetadataMaps;
import dev.gatehouse.store.internal.UploadBody;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A store on the heap. Each one starts empty, and shares nothing with another. */
public final class MemoryStore implements ObjectStore {
  /** An account, a container, or the store itself. */
  private static final class Parent<T> {
    final NavigableMap<String, T> children = new TreeMap<>(LegalNames::compare);
    Map<String, String> metadata = Map.of();

    Optional<T> find(String name) {
      return Optional.ofNullable(children.get(name));
    }

    void merge(Map<String, String> changes) {
      metadata = Map.copyOf(MetadataMaps.merge(metadata, changes));
    }

    Stream<Map.Entry<String, T>> list(Page page) {
      boolean fromPrefix = LegalNames.compare(page.prefix(), page.marker()) > 0;
      return children
          .tailMap(fromPrefix ? page.prefix() : page.marker(), fromPrefix)
          .entrySet()
          .stream()
          .takeWhile(child -> child.getKey().startsWith(page.prefix()))
          .limit(page.limit());
    }
  }

  private static final class Blob {
    final ObjectInfo info;
    final byte[] bytes;

    Blob(ObjectInfo info, byte[] bytes) {
      this.info = info;
      this.bytes = bytes;
    }

    ObjectInfo labelled(Instant modified, String contentType, Map<String, String> metadata) {
      return new ObjectInfo(info.name(), info.size(), info.etag(), modified, contentType, metadata);
    }

    ObjectInfo listed() {
      return labelled(info.lastModified(), info.contentType(), Map.of());
    }

    Download open(long offset, long length) {
      int start = (int) Math.min(offset, bytes.length);
      int count = (int) Math.min(length, bytes.length - start);
      return new Download(info, new ByteArrayInputStream(bytes, start, count));
    }
  }

  private final Parent<Parent<Parent<Blob>>> accounts = new Parent<>();

  @Override
  public synchronized Optional<Map<String, String>> accountMetadata(String account) {
    return find(account).map(found -> found.metadata);
  }

  @Override
  public synchronized boolean putAccount(String account, Map<String, String> changes) {
    boolean created = find(account).isEmpty();
    findOrAdd(accounts, account).merge(changes);
    return created;
  }

  @Override
  public synchronized Removal deleteAccount(String account) {
    LegalNames.checkSegment("account", account);
    return removeIfEmpty(accounts, account);
  }

  @Override
  public synchronized List<String> listContainers(String account, Page page) {
    return find(account)
        .map(found -> found.list(page).map(Map.Entry::getKey).toList())
        .orElse(List.of());
  }

  @Override
  public synchronized Optional<Map<String, String>> containerMetadata(ContainerPath container) {
    return find(container).map(found -> found.metadata);
  }

  @Override
  public synchronized boolean putContainer(ContainerPath container, Map<String, String> changes) {
    boolean created = find(container).isEmpty();
    findOrAdd(findOrAdd(accounts, container.account()), container.container()).merge(changes);
    return created;
  }

  @Override
  public synchronized Removal deleteContainer(ContainerPath container) {
    return find(container.account())
        .map(account -> removeIfEmpty(account, container.container()))
        .orElse(Removal.ABSENT);
  }

  @Override
  public synchronized Usage usage(ContainerPath container) {
    Collection<Blob> blobs =
        find(container).map(found -> found.children.values()).orElse(List.of());
    return new Usage(blobs.size(), blobs.stream().mapToLong(blob -> blob.bytes.length).sum());
  }

  @Override
  public synchronized List<ObjectInfo> listObjects(ContainerPath container, Page page) {
    return find(container)
        .map(found -> found.list(page).map(child -> child.getValue().listed()).toList())
        .orElse(List.of());
  }

  @Override
  public synchronized Optional<ObjectInfo> head(ObjectPath object) {
    return find(object).map(blob -> blob.info);
  }

  @Override
  public synchronized Optional<Download> get(ObjectPath object, long offset, long length) {
    return find(object).map(blob -> blob.open(offset, length));
  }

  @Override
  public ObjectInfo put(ObjectPath object, Upload upload) throws IOException {
    Blob blob = read(object, upload);
    synchronized (this) {
      objectsBeside(object).put(object.name(), blob);
    }
    return blob.info;
  }

  @Override
  public Optional<ObjectInfo> create(ObjectPath object, Upload upload) throws IOException {
    Blob blob = read(object, upload);
    synchronized (this) {
      return objectsBeside(object).putIfAbsent(object.name(), blob) == null
          ? Optional.of(blob.info)
          : Optional.empty();
    }
  }

  @Override
  public synchronized boolean relabel(
      ObjectPath object, String contentType, Map<String, String> metadata) {
    Blob old = find(object).orElse(null);
    if (old != null) {
      ObjectInfo info =
          old.labelled(Instant.now(), contentType, MetadataMaps.withoutEmpty(metadata));
      objectsBeside(object).put(object.name(), new Blob(info, old.bytes));
    }
    return old != null;
  }

  @Override
  public synchronized boolean delete(ObjectPath object) {
    return find(object.container()).map(found -> found.children.remove(object.name())).isPresent();
  }

  @Override
  public void close() {
    // It holds only memory, which goes with the last reference.
  }

  /** Runs without the lock, since a client can send its body slowly. */
  private static Blob read(ObjectPath object, Upload upload) throws IOException {
    UploadBody body = new UploadBody(upload.body());
    byte[] bytes = body.readAllBytes();
    return new Blob(body.describe(object, upload), bytes);
  }

  private Map<String, Blob> objectsBeside(ObjectPath object) {
    return find(object.container())
        .orElseThrow(
            () ->
                new StoreException(
                    StoreException.Kind.NO_CONTAINER,
                    "There is no container " + object.container()))
        .children;
  }

  private Optional<Parent<Parent<Blob>>> find(String account) {
    LegalNames.checkSegment("account", account);
    return accounts.find(account);
  }

  private Optional<Parent<Blob>> find(ContainerPath container) {
    return accounts.find(container.account()).flatMap(found -> found.find(container.container()));
  }

  private Optional<Blob> find(ObjectPath object) {
    return find(object.container()).flatMap(found -> found.find(object.name()));
  }

  private static <T> Parent<T> findOrAdd(Parent<Parent<T>> parent, String name) {
    return parent.children.computeIfAbsent(name, absent -> new Parent<>());
  }

  private static <T> Removal removeIfEmpty(Parent<Parent<T>> parent, String name) {
    Parent<T> child = parent.children.get(name);
    if (child == null) {
      return Removal.ABSENT;
    }
    if (!child.children.isEmpty()) {
      return Removal.NOT_EMPTY;
    }
    parent.children.remove(name);
    return Removal.DELETED;
  }
}
