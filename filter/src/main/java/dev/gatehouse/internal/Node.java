package dev.gatehouse.internal;

import dev.gatehouse.KeyType;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.crypto.Keys;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.scheme.RemoteTokens;
import dev.gatehouse.internal.scheme.Scheme;
import dev.gatehouse.internal.scheme.TokenScheme;
import dev.gatehouse.store.ObjectStore;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** A running filter: its parts, wired together from the settings. */
public final class Node implements AutoCloseable {
  private final Gate gate;
  private final @Nullable Directory directory;
  private final @Nullable ObjectStore ownStore;

  private Node(Gate gate, @Nullable Directory directory, @Nullable ObjectStore ownStore) {
    this.gate = gate;
    this.directory = directory;
    this.ownStore = ownStore;
  }

  /**
   * Starts a node.
   *
   * @param givenStore the application's store, or null to open the one that the settings name
   */
  public static Node start(
      Config config, @Nullable ObjectStore givenStore, List<KeyType> keyTypes, Clock clock) {
    Authorizer authorizer = new Authorizer(config);
    if (config.isSet(Setting.SWAUTH_REMOTE)) {
      Scheme tokens = new TokenScheme(config, new RemoteTokens(config, clock));
      return new Node(new Gate(config, null, List.of(tokens), List.of(), authorizer), null, null);
    }
    Keys keys = new Keys(config, keyTypes);
    ObjectStore store = givenStore == null ? config.openStore() : givenStore;
    ObjectStore ownStore = givenStore == null ? store : null;
    try {
      Directory directory = Directory.open(config, store, keys, clock);
      Scheme tokens = new TokenScheme(config, directory.tokens());
      Gate gate =
          new Gate(
              config,
              router(config, directory, authorizer),
              List.of(tokens),
              List.of(),
              authorizer);
      directory.startUpkeep();
      return new Node(gate, directory, ownStore);
    } catch (RuntimeException e) {
      if (ownStore != null) {
        ownStore.close();
      }
      throw e;
    }
  }

  private static Router router(Config config, Directory directory, Authorizer authorizer) {
    Router router = new Router(config);
    new LoginRoutes(directory, config).addTo(router);
    for (RouteProvider provider :
        ServiceLoader.load(RouteProvider.class, Node.class.getClassLoader())) {
      provider.register(router, directory, config, authorizer);
    }
    return router;
  }

  public Gate gate() {
    return gate;
  }

  /** Returns the directory, which a node with {@code swauth_remote} lacks. */
  public Optional<Directory> directory() {
    return Optional.ofNullable(directory);
  }

  @Override
  public void close() {
    directory().ifPresent(Directory::close);
    if (ownStore != null) {
      ownStore.close();
    }
  }
}
