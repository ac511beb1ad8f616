package dev.gatehouse.internal;

import dev.gatehouse.KeyType;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.activity.ActivityRecorder;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.internal.persistence.BackgroundJobs;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.JacksonVersion;
import dev.gatehouse.internal.wiring.AccountWiring;
import dev.gatehouse.internal.wiring.Components;
import dev.gatehouse.internal.wiring.CredentialWiring;
import dev.gatehouse.internal.wiring.MaintenanceWiring;
import dev.gatehouse.internal.wiring.RequestWiring;
import dev.gatehouse.store.ObjectStore;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** One running filter or offline tool: its components, from their start to their end. */
public final class Node implements AutoCloseable {
  private final Components parts = new Components();
  private final List<Runnable> closers = new ArrayList<>();
  private final Config config;

  private Node(Config config, Clock clock) {
    JacksonVersion.check();
    this.config = add(config);
    add(clock);
    add(new Proxies(config));
  }

  /**
   * Starts a node that serves requests, and prepares its store if that is new.
   *
   * @param store the application's, or null to open the one that the settings name
   * @throws IllegalArgumentException if the store and the settings cannot work together
   */
  public static Node start(
      Config config, @Nullable ObjectStore store, List<KeyType> keyTypes, Clock clock) {
    Node node = new Node(config, clock);
    try {
      Monitor monitor = node.add(new Monitor(config, node.get(Proxies.class), clock));
      node.closers.add(monitor::close);
      if (config.isSet(Setting.SWAUTH_REMOTE) || (store == null && !config.hasStore())) {
        new RequestWiring(node.parts).addWithoutStore(monitor);
      } else {
        node.serve(store, new PasswordHasher(config, keyTypes), monitor);
      }
      return node;
    } catch (RuntimeException e) {
      node.close();
      throw e;
    }
  }

  /** Builds a node for the offline tools. That writes nothing, and needs no {@code secret_key}. */
  public static Node attach(Config config, ObjectStore store, Clock clock) {
    Node node = new Node(config, clock);
    node.addComponents(store, new PasswordHasher(config, List.of()));
    return node;
  }

  private void addComponents(ObjectStore store, PasswordHasher hasher) {
    new AccountWiring(parts).addAll(store, hasher);
    new CredentialWiring(parts).addAll();
    new MaintenanceWiring(parts).addAll();
  }

  private void serve(@Nullable ObjectStore given, PasswordHasher hasher, Monitor monitor) {
    ObjectStore store = given == null ? config.openStore() : given;
    if (given == null) {
      closers.add(store::close);
    }
    addComponents(monitor.timed(store), hasher);
    get(StoreFormat.class).prepareIfNew();
    get(KeyRing.class).unlock();
    get(BucketNames.class).start(config, get(StoreFormat.class));

    Router router = new RequestWiring(parts).addAll(monitor);
    ServiceLoader.load(Extension.class, Node.class.getClassLoader())
        .forEach(extension -> extension.register(this, router));

    ActivityRecorder activity = get(ActivityRecorder.class);
    if (activity.days() > 0) {
      monitor.copyAuditTo(activity);
      closers.add(0, activity::flushAll);
    }

    BackgroundJobs jobs = add(new BackgroundJobs());
    closers.add(0, jobs::close);
    parts.all(ContainerOwner.class).forEach(owner -> owner.schedule(jobs));
  }

  public <T> T add(T component) {
    return parts.add(component);
  }

  /** For wiring only: every other class is given what it needs. */
  public <T> T get(Class<T> type) {
    return parts.get(type);
  }

  /** Like {@link #get}, for what a node without a store lacks. */
  public <T> Optional<T> find(Class<T> type) {
    return parts.find(type);
  }

  /** Stops the background jobs, and closes the store if this node opened it. */
  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
