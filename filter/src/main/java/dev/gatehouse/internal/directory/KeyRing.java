package dev.gatehouse.internal.directory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.crypto.SealingKey;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Seals what must be recovered from the store. Each key is an object of its own, wrapped by {@code
 * secret_key}, and each sealed value names its key. So rings can grow and be merged.
 */
final class KeyRing {
  private static final Logger log = LoggerFactory.getLogger(KeyRing.class);
  private static final String CURRENT = "current";
  private static final Pattern SEALED = Pattern.compile("([0-9a-f]{32})\\.([\\w-]+)");

  private final Map<String, SealingKey> keys = new ConcurrentHashMap<>();
  private final Documents documents;
  private final ContainerPath container;
  private final @Nullable String secretKey;
  private volatile @Nullable String currentId;

  KeyRing(Documents documents, @Nullable String secretKey) {
    this.documents = documents;
    this.container = documents.layout().keyRing();
    this.secretKey = secretKey;
  }

  /**
   * Readies the ring for sealing. Throws {@link IllegalArgumentException} unless {@code secret_key}
   * opens it.
   */
  void unlock() {
    String id = readCurrentId().orElseGet(this::createFirstKey);
    if (key(id).isEmpty()) {
      throw new IllegalArgumentException(
          secretKey == null
              ? "the key ring in the store is wrapped; set secret_key to the value that the other nodes have"
              : "secret_key does not open the key ring in the store; every node needs the same one");
    }
    if (secretKey == null) {
      log.warn("secret_key is not set, so anyone with a copy of the store can recover live tokens");
    }
    currentId = id;
  }

  boolean opensAll() {
    return documents
        .objects(container)
        .map(ObjectInfo::name)
        .allMatch(id -> id.equals(CURRENT) || key(id).isPresent());
  }

  /** Seals a value so that it opens only when read from {@code home}. */
  String seal(String value, ObjectPath home) {
    String id = requireNonNull(currentId, "The ring is locked");
    return id + "." + requireNonNull(keys.get(id)).seal(value.getBytes(UTF_8), context(home));
  }

  /** Throws {@link IllegalArgumentException} with a clause, if the value does not open. */
  String open(String sealed, ObjectPath home) {
    Matcher parts = SEALED.matcher(sealed);
    return (parts.matches() ? key(parts.group(1)) : Optional.<SealingKey>empty())
        .flatMap(key -> key.open(parts.group(2), context(home)))
        .map(value -> new String(value, UTF_8))
        .orElseThrow(
            () -> new IllegalArgumentException("the key ring does not open its sealed value"));
  }

  private static String context(ObjectPath home) {
    return home.container().container() + "/" + home.name();
  }

  private Optional<String> readCurrentId() {
    return documents.read(container.object(CURRENT), json -> Json.text(json, "id"));
  }

  /** Of several nodes that start together, one wins, and the others' keys stay unused. */
  private String createFirstKey() {
    String id = Secrets.randomHex();
    SealingKey key = SealingKey.random();
    write(id, key);
    keys.put(id, key);
    return documents.create(container.object(CURRENT), Json.object().put("id", id))
        ? id
        : readCurrentId().orElseThrow();
  }

  private Optional<SealingKey> key(String id) {
    SealingKey known = keys.get(id);
    if (known != null) {
      return Optional.of(known);
    }
    Optional<SealingKey> key =
        documents
            .read(container.object(id), json -> unwrap(id, json))
            .orElseThrow(() -> Documents.damaged(container, "its key " + id + " is missing"));
    key.ifPresent(opened -> keys.put(id, opened));
    return key;
  }

  private Optional<SealingKey> unwrap(String id, JsonNode json) {
    if (json.has("wrapped")) {
      return secretKey == null
          ? Optional.empty()
          : SealingKey.derive(secretKey, id)
              .open(Json.text(json, "wrapped"), id)
              .map(SealingKey::new);
    }
    SealingKey key = new SealingKey(Base64.getDecoder().decode(Json.text(json, "key")));
    if (secretKey != null) {
      // The operator has set a secret_key since this key was made.
      write(id, key);
    }
    return Optional.of(key);
  }

  private void write(String id, SealingKey key) {
    documents.write(
        container.object(id),
        secretKey == null
            ? Json.object().put("key", Base64.getEncoder().encodeToString(key.material()))
            : Json.object()
                .put("wrapped", SealingKey.derive(secretKey, id).seal(key.material(), id)));
  }
}
