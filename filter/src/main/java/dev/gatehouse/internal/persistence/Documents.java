package dev.gatehouse.internal.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and writes the small objects of the auth account. */
public final class Documents {
  private static final Logger log = LoggerFactory.getLogger(Documents.class);
  private static final int MAX_BYTES = 2 << 20;
  private static final String JSON = "application/json";

  private final ObjectStore store;
  private final String authAccount;
  private volatile @Nullable String refusal;

  public Documents(ObjectStore store, String resellerPrefix) {
    this.store = LeasedStore.around(store, this::requireUsable);
    this.authAccount = resellerPrefix + ".auth";
  }

  public ObjectStore store() {
    return store;
  }

  /** Makes every later call fail as in an outage, so that nothing is misread or overwritten. */
  void refuseAllCalls(String cause) {
    refusal = cause;
  }

  private void requireUsable() {
    String cause = refusal;
    if (cause != null) {
      throw new StoreException(StoreException.Kind.UNAVAILABLE, cause);
    }
  }

  public String authAccount() {
    return authAccount;
  }

  public ContainerPath container(Container container) {
    return anyContainer(container.name());
  }

  /** Joins the segments of the object's name with slashes. */
  public ObjectPath object(Container container, String... segments) {
    return container(container).object(String.join("/", segments));
  }

  /** For the containers of accounts, and for export and import. */
  public ContainerPath anyContainer(String name) {
    return new ContainerPath(authAccount, name);
  }

  public void prepare(Container container) {
    store.putContainer(container(container), Map.of());
  }

  /**
   * Reads a JSON object. If {@code parser} throws {@link IllegalArgumentException}, it is damaged.
   */
  public <T> Optional<T> read(ObjectPath path, Function<ObjectNode, T> parser) {
    return readWithMetadata(path, (json, metadata) -> parser.apply(json));
  }

  public <T> Optional<T> readWithMetadata(
      ObjectPath path, BiFunction<ObjectNode, Map<String, String>, T> parser) {
    return fetch(path, (body, metadata) -> parser.apply(Json.parseObject(body), metadata));
  }

  public Optional<String> readText(ObjectPath path) {
    return fetch(path, (body, metadata) -> new String(body, UTF_8));
  }

  private <T> Optional<T> fetch(
      ObjectPath path, BiFunction<byte[], Map<String, String>, T> parser) {
    return store
        .get(path)
        .map(
            download -> {
              try (download) {
                if (download.info().size() > MAX_BYTES) {
                  throw new IllegalArgumentException("it is over 2 MB");
                }
                return parser.apply(download.body().readAllBytes(), download.info().metadata());
              } catch (IllegalArgumentException e) {
                throw damaged(path, String.valueOf(e.getMessage()));
              } catch (IOException e) {
                throw unreadable(path, e);
              }
            });
  }

  public void write(ObjectPath path, JsonNode json) {
    write(path, json, Map.of());
  }

  public void write(ObjectPath path, JsonNode json, Map<String, String> metadata) {
    byte[] body = Json.bytes(json);
    inContainer(path, () -> store.put(path, upload(body, JSON, metadata)));
  }

  /** Writes only if the object is absent, and returns whether it was. */
  public boolean create(ObjectPath path, JsonNode json) {
    return create(path, Json.bytes(json), JSON);
  }

  public boolean createText(ObjectPath path, String text) {
    return create(path, text.getBytes(UTF_8), "text/plain");
  }

  private boolean create(ObjectPath path, byte[] body, String contentType) {
    return inContainer(path, () -> store.create(path, upload(body, contentType, Map.of())))
        .isPresent();
  }

  /** Lists lazily from {@code first} on, one page in memory at a time. */
  public Stream<ObjectInfo> objects(ContainerPath container, Page first) {
    return paged(first, page -> store.listObjects(container, page), ObjectInfo::name);
  }

  public Stream<ObjectInfo> objects(ContainerPath container) {
    return objects(container, Page.first(Page.MAX_LIMIT));
  }

  /** Lists what follows the name of {@code prefix} in each name that starts with it. */
  public Stream<String> namesUnder(ObjectPath prefix) {
    return objects(prefix.container(), new Page(prefix.name(), "", Page.MAX_LIMIT))
        .map(object -> object.name().substring(prefix.name().length()));
  }

  /** Lists the users that have objects named {@code <account>/<user>…} in the container. */
  public List<UserName> ownersIn(Container container, String account) {
    return namesUnder(object(container, account, ""))
        .map(rest -> new UserName(account, rest.replaceFirst("(?s)/.*", "")))
        .distinct()
        .toList();
  }

  public Stream<String> containers(Page first) {
    return containersOf(authAccount, first);
  }

  public Stream<String> containersOf(String account, Page first) {
    return paged(first, page -> store.listContainers(account, page), name -> name);
  }

  public static StoreException damaged(Object what, String why) {
    return new StoreException(
        StoreException.Kind.DAMAGED, "The stored " + what + " is damaged: " + why);
  }

  public static StoreException unreadable(ObjectPath path, IOException cause) {
    return new StoreException(
        StoreException.Kind.UNAVAILABLE, "Reading " + path + " failed: " + cause, cause);
  }

  /** Keeps a mistyped store from passing for an empty one. */
  public void requireAuthAccount() {
    if (store.listContainers(authAccount, Page.first(1)).isEmpty()) {
      throw new IllegalArgumentException(
          "the store holds no " + authAccount + "; check --data, --config or --store");
    }
  }

  /** For objects that can be done without: logs the damage, and goes on as if they were absent. */
  public static <T> Optional<T> unlessDamaged(Supplier<Optional<T>> read) {
    return unlessDamaged(read, damage -> log.error("{}", damage));
  }

  public static <T> Optional<T> unlessDamaged(
      Supplier<Optional<T>> read, Consumer<String> onDamage) {
    try {
      return read.get();
    } catch (StoreException e) {
      onDamage.accept(damageIn(e));
      return Optional.empty();
    }
  }

  /** Runs some work, and returns what it found damaged, if anything. */
  public static Optional<String> damageOf(Runnable work) {
    try {
      work.run();
      return Optional.empty();
    } catch (StoreException e) {
      return Optional.of(damageIn(e));
    }
  }

  /** Any other failure is thrown on. */
  private static String damageIn(StoreException e) {
    if (e.kind() != StoreException.Kind.DAMAGED) {
      throw e;
    }
    return Text.printable(String.valueOf(e.getMessage()));
  }

  private static <T> Stream<T> paged(
      Page first, Function<Page, List<T>> list, Function<T, String> name) {
    return Stream.iterate(
            list.apply(first),
            items -> !items.isEmpty(),
            items ->
                items.size() < first.limit()
                    ? List.of()
                    : list.apply(first.after(name.apply(items.get(items.size() - 1)))))
        .flatMap(List::stream);
  }

  private interface Write<T> {
    T run() throws IOException;
  }

  /**
   * Our own containers appear on first use, so that a new one needs no migration. An account's
   * never does.
   */
  private <T> T inContainer(ObjectPath path, Write<T> write) {
    try {
      try {
        return write.run();
      } catch (StoreException e) {
        if (e.kind() != StoreException.Kind.NO_CONTAINER
            || !path.container().container().startsWith(".")) {
          throw e;
        }
        store.putContainer(path.container(), Map.of());
        return write.run();
      }
    } catch (IOException e) {
      throw new UncheckedIOException("A byte array could not be read", e);
    }
  }

  private static Upload upload(byte[] body, String contentType, Map<String, String> metadata) {
    return new Upload(new ByteArrayInputStream(body), contentType, metadata);
  }
}
