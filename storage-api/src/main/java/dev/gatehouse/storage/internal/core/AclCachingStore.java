package dev.gatehouse.storage.internal.core;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.Usage;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Passes every call on, and keeps {@link RecentMetadata} for {@link
 * AclAuthorizer#authorizeTransfer}. The filter and both faces must share one, so that it sees each
 * change that the node makes.
 */
public final class AclCachingStore implements ObjectStore {
  private final ObjectStore store;
  private final RecentMetadata<String> accounts;
  private final RecentMetadata<ContainerPath> containers;

  public AclCachingStore(ObjectStore store, Clock clock) {
    this.store = store;
    accounts = new RecentMetadata<>(store::accountMetadata, clock);
    containers = new RecentMetadata<>(store::containerMetadata, clock);
  }

  Optional<Map<String, String>> recentMetadata(String account) {
    return accounts.get(account);
  }

  Optional<Map<String, String>> recentMetadata(ContainerPath container) {
    return containers.get(container);
  }

  @Override
  public Optional<Map<String, String>> accountMetadata(String account) {
    return accounts.read(account);
  }

  @Override
  public boolean putAccount(String account, Map<String, String> changes) {
    return accounts.change(account, () -> store.putAccount(account, changes));
  }

  @Override
  public Removal deleteAccount(String account) {
    return accounts.change(account, () -> store.deleteAccount(account));
  }

  @Override
  public List<String> listContainers(String account, Page page) {
    return store.listContainers(account, page);
  }

  @Override
  public Optional<Map<String, String>> containerMetadata(ContainerPath container) {
    return containers.read(container);
  }

  @Override
  public boolean putContainer(ContainerPath container, Map<String, String> changes) {
    return containers.change(container, () -> store.putContainer(container, changes));
  }

  @Override
  public Removal deleteContainer(ContainerPath container) {
    return containers.change(container, () -> store.deleteContainer(container));
  }

  @Override
  public Usage usage(ContainerPath container) {
    return store.usage(container);
  }

  @Override
  public List<ObjectInfo> listObjects(ContainerPath container, Page page) {
    return store.listObjects(container, page);
  }

  @Override
  public Optional<ObjectInfo> head(ObjectPath object) {
    return store.head(object);
  }

  @Override
  public Optional<Download> get(ObjectPath object, long offset, long length) {
    return store.get(object, offset, length);
  }

  @Override
  public ObjectInfo put(ObjectPath object, Upload upload) throws IOException {
    return store.put(object, upload);
  }

  @Override
  public Optional<ObjectInfo> create(ObjectPath object, Upload upload) throws IOException {
    return store.create(object, upload);
  }

  @Override
  public boolean relabel(ObjectPath object, String contentType, Map<String, String> metadata) {
    return store.relabel(object, contentType, metadata);
  }

  @Override
  public boolean delete(ObjectPath object) {
    return store.delete(object);
  }

  @Override
  public void close() {
    store.close();
  }
}
