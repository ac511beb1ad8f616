package dev.gatehouse.storage.internal.digest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.BucketMark;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * The ETag that S3's clients expect of an object from a multipart upload: the MD5 of the parts'
 * MD5s, and their count. The store's own ETag stays the MD5 of the body, which Swift's verify.
 */
public record MultipartEtag(String etag, String uploadId) {
  /** The least that a part may have, unless it is the last. */
  public static final long MIN_PART_SIZE = 5 << 20;

  public static MultipartEtag of(List<String> partEtags, String uploadId) {
    MessageDigest md5 = ChecksumAlgorithm.hash("MD5");
    for (String part : partEtags) {
      // What is not an MD5 matches no part, and so need only give another result.
      md5.update(
          part.matches("[0-9a-f]{32}") ? HexFormat.of().parseHex(part) : part.getBytes(UTF_8));
    }
    return new MultipartEtag(
        HexFormat.of().formatHex(md5.digest()) + "-" + partEtags.size(), uploadId);
  }

  public static Optional<MultipartEtag> of(ObjectInfo object) {
    return BodyNote.MULTIPART.read(object).map(note -> new MultipartEtag(note.get(0), note.get(1)));
  }

  /** Returns the object with the ETag that S3's clients see. */
  public static ObjectInfo shown(ObjectInfo object) {
    return of(object).map(multipart -> multipart.replaceIn(object)).orElse(object);
  }

  private ObjectInfo replaceIn(ObjectInfo object) {
    return new ObjectInfo(
        object.name(),
        object.size(),
        etag,
        object.lastModified(),
        object.contentType(),
        object.metadata());
  }

  /** Returns whether {@link #listed} calls the store. */
  public static boolean mayBeOn(AuthorizedResource bucket, ObjectInfo entry) {
    return markFor(entry.size()).isOn(bucket);
  }

  /** Like {@link #shown} for an entry of a listing, which has no metadata. */
  public static ObjectInfo listed(ObjectStore store, AuthorizedResource bucket, ObjectInfo entry) {
    return mayBeOn(bucket, entry)
        ? store
            .head(bucket.containerPath().object(entry.name()))
            .filter(object -> object.etag().equals(entry.etag()))
            .map(MultipartEtag::shown)
            .orElse(entry)
        : entry;
  }

  /** Returns the mark of a bucket whose listings must look up the objects of about this size. */
  public static BucketMark markFor(long size) {
    return new BucketMark(size < MIN_PART_SIZE ? "s3-small-multipart" : "s3-large-multipart");
  }

  public Upload addTo(Upload upload, long size) {
    return BodyNote.MULTIPART.addTo(upload, size, etag, uploadId);
  }
}
