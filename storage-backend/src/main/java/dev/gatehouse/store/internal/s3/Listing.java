package dev.gatehouse.store.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.Page;
import dev.gatehouse.store.StoreException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Lists names from S3's listings of keys, with one more call for each key that is cut. */
final class Listing {
  private static final int MAX_KEYS = 1000;
  private static final Comparator<String> UTF8_ORDER =
      Comparator.comparing(name -> name.getBytes(UTF_8), Arrays::compareUnsigned);

  private final Bucket bucket;
  private final Keys keys;
  private final Page page;
  private final NavigableMap<String, S3Object> found = new TreeMap<>(UTF8_ORDER);
  private Optional<String> lastStem = Optional.empty();

  private Listing(Bucket bucket, Keys keys, Page page) {
    this.bucket = bucket;
    this.keys = keys;
    this.page = page;
  }

  /** Returns one page of names in order, each with S3's entry. */
  static NavigableMap<String, S3Object> page(Bucket bucket, Keys keys, Page page) {
    Listing listing = new Listing(bucket, keys, page);
    String after = page.marker().isEmpty() ? null : keys.below(page.marker());
    scan(bucket, keys.startOf(page.prefix()), after, page.limit(), listing::take);
    return listing.found;
  }

  /** Hands entries to {@code visitor} for as long as it returns true. */
  static void scan(
      Bucket bucket,
      String prefix,
      @Nullable String after,
      int expected,
      Predicate<S3Object> visitor) {
    ListObjectsV2Request.Builder request =
        ListObjectsV2Request.builder().bucket(bucket.name()).prefix(prefix).startAfter(after);
    request.maxKeys(Math.min(expected, MAX_KEYS));
    while (true) {
      ListObjectsV2Response reply = bucket.call(prefix, s3 -> s3.listObjectsV2(request.build()));
      for (S3Object entry : reply.contents()) {
        if (!visitor.test(entry)) {
          return;
        }
      }
      // S3 may send fewer keys than asked for, even none, before the end.
      if (!Boolean.TRUE.equals(reply.isTruncated())) {
        return;
      }
      if (reply.nextContinuationToken() == null) {
        throw new StoreException(
            StoreException.Kind.UNAVAILABLE,
            "The listing of "
                + bucket.url(prefix)
                + " has no way to its next page. Does this server lack ListObjectsV2?");
      }
      request.startAfter(null).continuationToken(reply.nextContinuationToken()).maxKeys(MAX_KEYS);
    }
  }

  /** Keys with one stem come in the order of their hashes, so all of them must be seen. */
  private boolean take(S3Object entry) {
    Optional<String> stem = keys.stem(entry.key());
    if (isFull() && !stem.equals(lastStem)) {
      return false;
    }
    lastStem = stem;
    (stem.isPresent() ? fullName(entry) : keys.name(entry.key()))
        .filter(name -> name.startsWith(page.prefix()))
        .filter(name -> UTF8_ORDER.compare(name, page.marker()) > 0)
        .ifPresent(name -> found.put(name, entry));
    if (found.size() > page.limit()) {
      found.pollLastEntry();
    }
    return !isFull() || stem.isPresent();
  }

  private boolean isFull() {
    return found.size() == page.limit();
  }

  private Optional<String> fullName(S3Object entry) {
    return bucket.head(entry.key()).flatMap(head -> new Labels(head.metadata()).get(Labels.NAME));
  }
}
