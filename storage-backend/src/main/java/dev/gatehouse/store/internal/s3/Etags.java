package dev.gatehouse.store.internal.s3;

import dev.gatehouse.store.StoreException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * Knows each body's MD5. It is usually a label. An upload in parts must state its labels before the
 * MD5 is known, so that goes into a note, named after the write, before the object appears.
 */
record Etags(Bucket bucket, String root) {
  private static final Logger LOG = LoggerFactory.getLogger(Etags.class);

  /** Falls back on S3's own ETag for an object that another program wrote. */
  String of(Labels labels, String s3Etag) {
    return labels
        .get(Labels.MD5)
        .or(() -> noteOf(labels).flatMap(key -> bucket.get(key, null)).map(Bucket.Content::text))
        .orElse(unquoted(s3Etag));
  }

  /** A listing has no labels, but the ETag of an upload in parts shows itself by a hyphen. */
  String of(S3Object entry) {
    return Optional.of(entry)
        .filter(it -> unquoted(it.eTag()).contains("-"))
        .flatMap(it -> bucket.head(it.key()))
        .map(head -> of(new Labels(head.metadata()), head.eTag()))
        .orElse(unquoted(entry.eTag()));
  }

  void note(Labels labels, String md5) {
    bucket.put(noteOf(labels).orElseThrow(), md5, request -> {});
  }

  /** Removes the note, if any, of a version that is gone. */
  void forget(Labels labels) {
    try {
      noteOf(labels).ifPresent(bucket::delete);
    } catch (StoreException e) {
      LOG.warn("An unused note of an MD5 is left behind. {}", e.getMessage());
    }
  }

  private Optional<String> noteOf(Labels labels) {
    return labels.get(Labels.MD5).isPresent()
        ? Optional.empty()
        : labels.get(Labels.WRITE).map(write -> root + "etags/" + write);
  }

  private static String unquoted(@Nullable String etag) {
    if (etag == null) {
      throw new StoreException(StoreException.Kind.UNAVAILABLE, "S3's answer has no ETag");
    }
    return etag.replace("\"", "");
  }
}
