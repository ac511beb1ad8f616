package dev.gatehouse.storage.internal.digest;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.BucketMark;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.HiddenContainer;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * Keeps the checksums of objects and parts, in their metadata where it can. A store takes the
 * metadata before the body, so one that is known only at the end of a long body goes into a sidecar
 * object. Both then name the same write, so that a race can lose a checksum but never mix one up.
 */
public final class StoredChecksums {
  private static final int BUFFERED_BYTES = 64 << 10;
  private static final String WRITE = "s3-write";
  private static final BucketMark HAS_SIDECARS = new BucketMark("s3-checksum-sidecars");

  /** Stores an upload. */
  public interface Writer {
    ObjectInfo write(Upload upload) throws IOException;
  }

  /** An object or a part that was just stored. */
  public record Saved(ObjectInfo object, Optional<Checksum> checksum) {}

  private final ObjectStore store;
  private final HiddenContainer sidecars;

  public StoredChecksums(ObjectStore store, String resellerPrefix) {
    this.store = store;
    this.sidecars = new HiddenContainer(store, resellerPrefix, "checksums");
  }

  /** Writes an upload whose checksum is known, and verified by the time that its body ends. */
  public static Saved write(Upload upload, long size, Checksum checksum, Writer writer)
      throws IOException {
    return new Saved(writer.write(noted(upload, size, checksum)), Optional.of(checksum));
  }

  /** Writes an upload to {@code path}, and computes its checksum on the way. */
  public Saved compute(
      ContainerLifecycle lifecycle,
      AuthorizedResource bucket,
      ObjectPath path,
      Upload upload,
      ChecksumAlgorithm algorithm,
      Writer writer)
      throws IOException {
    MessageDigest digest = algorithm.start();
    InputStream body = new DigestInputStream(upload.body(), digest);
    byte[] start = body.readNBytes(BUFFERED_BYTES);
    InputStream buffered = new ByteArrayInputStream(start);
    if (start.length < BUFFERED_BYTES) {
      Upload whole = new Upload(buffered, upload.contentType(), upload.metadata());
      return write(whole, start.length, Checksum.of(algorithm, digest), writer);
    }
    if (path.container().equals(bucket.containerPath())) {
      HAS_SIDECARS.set(lifecycle, bucket);
    }
    String id = UUID.randomUUID().toString();
    Upload rest =
        new Upload(
            new SequenceInputStream(buffered, body), upload.contentType(), upload.metadata());
    ObjectInfo saved = writer.write(BodyNote.with(rest, WRITE, id));
    Checksum checksum = Checksum.of(algorithm, digest);
    Upload sidecar = BodyNote.with(HiddenContainer.empty(), WRITE, id);
    store.put(sidecars.created().object(nameOf(path)), noted(sidecar, saved.size(), checksum));
    return new Saved(saved, Optional.of(checksum));
  }

  public Optional<Checksum> find(ObjectPath path, ObjectInfo object) {
    Optional<String> write = BodyNote.valueOf(object, WRITE);
    Optional<ObjectInfo> holder =
        write.isEmpty()
            ? Optional.of(object)
            : store
                .head(sidecars.path().object(nameOf(path)))
                .filter(sidecar -> BodyNote.valueOf(sidecar, WRITE).equals(write));
    return holder
        .flatMap(found -> BodyNote.CHECKSUM.read(found, object.size()))
        .flatMap(
            note -> ChecksumAlgorithm.named(note.get(0)).map(it -> new Checksum(it, note.get(1))));
  }

  /** Removes the sidecar of a deleted object, if it can have had one. */
  public void remove(AuthorizedResource object) {
    if (HAS_SIDECARS.isOn(object)) {
      remove(object.objectPath());
    }
  }

  public void remove(ObjectPath path) {
    store.delete(sidecars.path().object(nameOf(path)));
  }

  public void removeAll(ContainerPath bucket) {
    sidecars.list(prefixOf(bucket), "").forEach(sidecars::delete);
  }

  /** Removes the sidecars of buckets that are gone, with two reads for each bucket that is not. */
  public void sweep() {
    List<ObjectInfo> next = store.listObjects(sidecars.path(), Page.first(1));
    while (!next.isEmpty()) {
      String name = next.get(0).name();
      String[] names = name.split("/", -1);
      if (names.length == 3) {
        ContainerPath bucket = new ContainerPath(names[0], names[1]);
        if (store.containerMetadata(bucket).isEmpty()) {
          removeAll(bucket);
        }
      }
      String pastBucket = name.replaceFirst("/[0-9a-f]+$", "/~");
      next = store.listObjects(sidecars.path(), Page.first(1).after(pastBucket));
    }
  }

  static Metadata withoutLink(Metadata metadata) {
    return metadata.with(new Metadata(Map.of(), Map.of(WRITE, "")));
  }

  private static Upload noted(Upload upload, long size, Checksum checksum) {
    return BodyNote.CHECKSUM.addTo(upload, size, checksum.algorithm().name(), checksum.value());
  }

  private static String nameOf(ObjectPath path) {
    return prefixOf(path.container()) + HiddenContainer.shortName(path);
  }

  private static String prefixOf(ContainerPath bucket) {
    return bucket.account() + "/" + bucket.container() + "/";
  }
}
