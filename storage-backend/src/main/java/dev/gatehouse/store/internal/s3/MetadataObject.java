package dev.gatehouse.store.internal.s3;

import static dev.gatehouse.store.StoreException.Kind.DAMAGED;
import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.MetadataMaps;
import dev.gatehouse.store.internal.remote.Backoff;
import dev.gatehouse.store.internal.remote.RemoteBody;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;

/**
 * The object that stands for an account or a container. Its body is the metadata, as JSON.
 *
 * @param siblings the keys that this object is one of
 * @param children the keys of what the account or container holds
 */
record MetadataObject(Bucket bucket, KeyLayout siblings, String name, KeyLayout children) {
  private static final Logger LOG = LoggerFactory.getLogger(MetadataObject.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  boolean exists() {
    return bucket.head(key()).isPresent();
  }

  Optional<Map<String, String>> metadata() {
    return bucket.get(key(), null).map(this::parse);
  }

  /** Merges by compare-and-swap, and returns whether the object is new. */
  boolean put(Map<String, String> changes, Runnable beforeCreating) {
    Backoff backoff = new Backoff(bucket.timeout());
    do {
      Bucket.Content old = bucket.get(key(), null).orElse(null);
      if (old == null) {
        beforeCreating.run();
        if (swap(null, MetadataMaps.withoutEmpty(changes))) {
          return true;
        }
      } else {
        Map<String, String> merged = MetadataMaps.merge(readable(old), changes);
        if (changes.isEmpty() || swap(old.head().eTag(), merged)) {
          return false;
        }
      }
    } while (backoff.pause());
    throw new StoreException(UNAVAILABLE, "Too many callers are changing " + bucket.url(key()));
  }

  /** Waits for {@code grace}, in which a write that has just seen this object can still land. */
  Removal deleteIfEmpty(Duration grace) {
    Optional<Map<String, String>> metadata = bucket.get(key(), null).map(this::readable);
    if (metadata.isEmpty()) {
      return Removal.ABSENT;
    }
    if (hasChildren()) {
      return Removal.NOT_EMPTY;
    }
    bucket.delete(key());
    // S3 cannot check and delete in one step, so look for a write that came in between.
    if (hasChildren() || (!grace.isZero() && hasChildrenAfter(grace))) {
      swap(null, metadata.orElseThrow());
      return Removal.NOT_EMPTY;
    }
    return Removal.DELETED;
  }

  private String key() {
    return siblings.of(name);
  }

  private boolean hasChildren() {
    return !BucketListing.page(bucket, children, Page.first(1)).isEmpty();
  }

  private boolean hasChildrenAfter(Duration wait) {
    try {
      Thread.sleep(wait.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return hasChildren();
  }

  /** Writes if the object still has this ETag, or for null if there is none. */
  private boolean swap(@Nullable String etag, Map<String, String> metadata) {
    String json = JSON.valueToTree(metadata).toString();
    if (json.getBytes(UTF_8).length > RemoteBody.SMALL_BYTES) {
      throw new StoreException(
          REJECTED, "The metadata is over " + RemoteBody.SMALL_BYTES + " bytes");
    }
    Consumer<PutObjectRequest.Builder> headers =
        request ->
            request
                .contentType("application/json")
                .metadata(S3Metadata.of(name, Map.of()).headers())
                .ifMatch(etag == null ? null : bucket.quirks().condition(etag))
                .ifNoneMatch(etag == null ? "*" : null);
    int[] lostRace = etag == null ? new int[] {409, 412} : new int[] {404, 409, 412};
    return Bucket.attempt(() -> bucket.put(key(), json, headers), lostRace);
  }

  private Map<String, String> parse(Bucket.Content content) {
    String damaged = bucket.url(key()) + " is damaged: it is no JSON object";
    try {
      JsonNode json = JSON.readTree(content.text());
      if (!json.isObject()) {
        throw new StoreException(DAMAGED, damaged);
      }
      Map<String, String> metadata = new HashMap<>();
      json.properties().forEach(field -> metadata.put(field.getKey(), field.getValue().asText()));
      return Map.copyOf(metadata);
    } catch (JacksonException quotesTheMetadata) {
      throw new StoreException(DAMAGED, damaged);
    }
  }

  /** Failing here would leave no way to repair or delete a damaged one. */
  private Map<String, String> readable(Bucket.Content content) {
    try {
      return parse(content);
    } catch (StoreException e) {
      if (e.kind() != DAMAGED) {
        throw e;
      }
      LOG.warn("{}. It is taken as empty.", e.getMessage());
      return Map.of();
    }
  }
}
