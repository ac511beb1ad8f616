package dev.gatehouse.internal.authz.role;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.Entity;
import dev.gatehouse.internal.accounts.UuidIndex;
import dev.gatehouse.internal.cache.CacheTag;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Page;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores roles, or policies: one object each, named {@code <account>/<name>}. */
public final class AccountDocuments<T> {
  private static final Logger log = LoggerFactory.getLogger(AccountDocuments.class);
  private static final int MAX_PER_ACCOUNT = 1000;

  /** A request waits for these reads, and each is a round trip to a remote store. */
  private static final int READERS = 16;

  private final String kind;
  private final ContainerPath container;
  private final BiFunction<String, JsonNode, T> parser;
  private final Documents documents;
  private final Journal journal;
  private final UuidIndex index;

  AccountDocuments(
      String kind,
      Container container,
      BiFunction<String, JsonNode, T> parser,
      Documents documents,
      UuidIndex index,
      Journal journal) {
    this.kind = kind;
    this.container = documents.container(container);
    this.parser = parser;
    this.documents = documents;
    this.journal = journal;
    this.index = index;
  }

  static CacheTag tagOf(String account) {
    return CacheTag.of("rulebook", account).in(account);
  }

  Stream<String> names(String account, Page first) {
    return objects(account, first).map(object -> nameOf(account, object));
  }

  List<String> names(String account) {
    return names(account, Page.first(Page.MAX_LIMIT)).toList();
  }

  /** Returns the account's other objects by name, or refuses if this one does not fit. */
  Map<String, ObjectInfo> othersIfRoom(String account, String name) {
    Map<String, ObjectInfo> others = new HashMap<>();
    objects(account, Page.first(Page.MAX_LIMIT))
        .forEach(object -> others.put(nameOf(account, object), object));
    others.remove(name);
    if (others.size() >= MAX_PER_ACCOUNT) {
      throw Refusal.conflict(
          "An account can have 1,000 of these; delete another " + kind + " first");
    }
    return others;
  }

  private Stream<ObjectInfo> objects(String account, Page first) {
    String prefix = Names.addressable("account", account) + "/";
    String marker = first.marker().isEmpty() ? "" : prefix + first.marker();
    return documents.objects(container, new Page(prefix, marker, first.limit()));
  }

  private static String nameOf(String account, ObjectInfo object) {
    return object.name().substring(account.length() + 1);
  }

  public Optional<T> read(String account, String name) {
    return documents.read(path(account, name), json -> parser.apply(name, json));
  }

  /** For a change that must be able to replace or get past a damaged object. */
  Optional<T> readUnlessDamaged(String account, String name) {
    return Documents.unlessDamaged(() -> read(account, name));
  }

  Optional<T> readUnlessDamaged(String account, String name, Runnable onDamage) {
    return Documents.unlessDamaged(
        () -> read(account, name),
        damage -> {
          log.error("{}", damage);
          onDamage.run();
        });
  }

  void requireAbsent(String account, String name) {
    if (documents.store().head(path(account, name)).isPresent()) {
      throw new Refusal(412, "The " + kind + " exists");
    }
  }

  T require(String account, String name) {
    return read(account, name).orElseThrow(this::noSuch);
  }

  /** Applies {@code read} to each of the account's names, several at a time. */
  List<T> readEach(String account, Function<String, Optional<T>> read) {
    List<String> names = names(account);
    if (names.size() < 4) {
      return names.stream().flatMap(name -> read.apply(name).stream()).toList();
    }
    ExecutorService readers = Executors.newFixedThreadPool(Math.min(READERS, names.size() / 2));
    try {
      List<CompletableFuture<Optional<T>>> reads =
          names.stream()
              .map(name -> CompletableFuture.supplyAsync(() -> read.apply(name), readers))
              .toList();
      return reads.stream().flatMap(pending -> pending.join().stream()).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      readers.shutdownNow();
    }
  }

  void write(String account, String name, JsonNode json) {
    index.ensure(Json.uuid(json, "uuid"), entity(account, name));
    journal.change(tagOf(account), () -> documents.write(path(account, name), json));
  }

  /** Returns whether the object was there. */
  boolean delete(String account, String name) {
    ObjectPath path = path(account, name);
    Optional<UUID> uuid =
        Documents.unlessDamaged(() -> documents.read(path, json -> Json.uuid(json, "uuid")));
    boolean existed = journal.delete(tagOf(account), path);
    uuid.ifPresent(gone -> index.remove(gone, entity(account, name)));
    return existed;
  }

  void clear(String account) {
    names(account).forEach(name -> delete(account, name));
  }

  Refusal noSuch() {
    return Refusal.notFound("No such " + kind);
  }

  private Entity entity(String account, String name) {
    return new Entity(Entity.Kind.of(kind).orElseThrow(), account, name);
  }

  private ObjectPath path(String account, String name) {
    return container.object(
        Names.addressable("account", account) + "/" + Names.addressable(kind, name));
  }
}
