package dev.gatehouse.storage.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.ContainerIdentity;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.HiddenContainer;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.digest.StoredChecksums;
import dev.gatehouse.storage.internal.s3.ChecksumHeaders.Plan;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The multipart uploads that have begun and not ended, and their parts. They are kept in an account
 * that nobody can own, so no listing or ACL of a bucket shows them.
 *
 * <p>An upload's id starts with the time of its start. So whatever a client or a crash leaves
 * behind can be told by its name alone, and is swept away after a week.
 *
 * <p>An upload's record names the {@linkplain ContainerIdentity identity} of its bucket. So it ends
 * when that bucket does, even before it is removed.
 */
final class PendingUploads {
  private static final Duration LIFETIME = Duration.ofDays(7);
  private static final String NO_SUCH_UPLOAD =
      "The upload is unknown, finished, aborted or over 7 days old";
  private static final String BUCKET = "bucket";
  private static final String CHECKSUM_PLAN = "checksum-plan";
  private static final Pattern ID = Pattern.compile("([0-9]{12})-[0-9a-f-]{36}");

  /** An upload of {@code key}, whose record has the type and metadata that the object will get. */
  record Pending(String id, String key, ObjectInfo record) {
    Upload object(InputStream body) {
      Metadata metadata = Metadata.fromStore(record.metadata()).with(recordOnly("", ""));
      return new Upload(body, record.contentType(), metadata.toStore());
    }

    Optional<Plan> plan() {
      return systemValue(CHECKSUM_PLAN).flatMap(Plan::parse);
    }

    /** 0.1.0 took parts of any size. */
    boolean isOfFirstRelease() {
      return systemValue(BUCKET).isEmpty();
    }

    /** A record of 0.1.0 names no bucket, but cannot be older than its own. */
    boolean belongsTo(ContainerIdentity bucket) {
      return systemValue(BUCKET)
          .map(bucket::matches)
          .orElseGet(
              () -> startOf(id).filter(start -> !start.isBefore(bucket.created())).isPresent());
    }

    private Optional<String> systemValue(String name) {
      return Optional.ofNullable(Metadata.fromStore(record.metadata()).system().get(name));
    }
  }

  private final ObjectStore store;
  private final HiddenContainer records;
  private final HiddenContainer parts;
  private final StoredChecksums checksums;
  private final Clock clock;

  PendingUploads(ObjectStore store, String resellerPrefix, StoredChecksums checksums, Clock clock) {
    this.store = store;
    this.records = new HiddenContainer(store, resellerPrefix, "uploads");
    this.parts = new HiddenContainer(store, resellerPrefix, "parts");
    this.checksums = checksums;
    this.clock = clock;
  }

  String start(AuthorizedResource target, Upload like, Optional<Plan> plan) throws IOException {
    ObjectPath object = target.objectPath();
    String id =
        String.format(Locale.ROOT, "%012d-%s", clock.instant().getEpochSecond(), UUID.randomUUID());
    parts.created();
    records.created();
    InputStream key = new ByteArrayInputStream(object.name().getBytes(UTF_8));
    Metadata bound =
        Metadata.fromStore(like.metadata())
            .with(
                recordOnly(
                    target.containerIdentity().reference(), plan.map(Plan::toStore).orElse("")));
    store.put(
        recordOf(object.container(), id), new Upload(key, like.contentType(), bound.toStore()));
    return id;
  }

  /** An id is good only with the object that it was given for, which is what was authorized. */
  Optional<Pending> find(AuthorizedResource target, String id) {
    return read(target.containerPath(), id)
        .filter(upload -> upload.key().equals(target.objectPath().name()))
        .filter(upload -> upload.belongsTo(target.containerIdentity()));
  }

  static S3Refusal noSuchUpload() {
    return new S3Refusal(404, "NoSuchUpload", NO_SUCH_UPLOAD);
  }

  Stream<Pending> in(AuthorizedResource bucket) {
    ContainerIdentity identity = bucket.containerIdentity();
    return namedFor(bucket.containerPath()).filter(upload -> upload.belongsTo(identity));
  }

  private Stream<Pending> namedFor(ContainerPath bucket) {
    return records
        .list(recordOf(bucket, "").name(), "")
        .flatMap(record -> read(bucket, idOfRecord(record)).stream());
  }

  ObjectPath part(Pending upload, int number) {
    return parts.path().object(String.format(Locale.ROOT, "%s/%05d", upload.id(), number));
  }

  Stream<ObjectInfo> partsAfter(Pending upload, int number) {
    return parts.list(upload.id() + "/", part(upload, number).name());
  }

  static int numberOf(ObjectInfo part) {
    return Integer.parseInt(part.name().substring(part.name().indexOf('/') + 1));
  }

  void remove(ContainerPath bucket, Pending upload) {
    store.delete(recordOf(bucket, upload.id()));
    removeParts(upload);
  }

  /** Removes the uploads of the deleted buckets that had this name. */
  void removeOrphans(ContainerPath bucket) {
    namedFor(bucket).forEach(upload -> removeIfOrphan(bucket, upload));
  }

  void sweep() {
    records.list("", "").forEach(this::sweep);
    parts
        .list("", "")
        .takeWhile(part -> !isLive(part.name().split("/", 2)[0]))
        .forEach(this::removePart);
  }

  private void sweep(ObjectInfo record) {
    String[] names = record.name().split("/", -1);
    if (names.length == 3 && isLive(names[2])) {
      ContainerPath bucket = new ContainerPath(names[0], names[1]);
      read(bucket, names[2]).ifPresent(upload -> removeIfOrphan(bucket, upload));
    } else {
      records.delete(record);
    }
  }

  /** The bucket is read after the record, so that it cannot be older than the upload's own. */
  private void removeIfOrphan(ContainerPath bucket, Pending upload) {
    if (ContainerLifecycle.identify(store, bucket).filter(upload::belongsTo).isEmpty()) {
      // The record goes last, since it is how the next sweep finds the parts.
      removeParts(upload);
      store.delete(recordOf(bucket, upload.id()));
    }
  }

  private void removeParts(Pending upload) {
    partsAfter(upload, 0).forEach(this::removePart);
  }

  private void removePart(ObjectInfo part) {
    checksums.remove(parts.path().object(part.name()));
    parts.delete(part);
  }

  private Optional<Pending> read(ContainerPath bucket, String id) {
    Optional<Download> record = isLive(id) ? store.get(recordOf(bucket, id)) : Optional.empty();
    return record.map(
        download -> {
          try (download) {
            return new Pending(
                id, new String(download.body().readAllBytes(), UTF_8), download.info());
          } catch (IOException e) {
            throw new StoreException(
                StoreException.Kind.UNAVAILABLE, "Reading the upload " + id + " failed", e);
          }
        });
  }

  private boolean isLive(String id) {
    return startOf(id).filter(start -> clock.instant().isBefore(start.plus(LIFETIME))).isPresent();
  }

  private static Optional<Instant> startOf(String id) {
    return Optional.of(ID.matcher(id))
        .filter(Matcher::matches)
        .map(parsed -> Instant.ofEpochSecond(Long.parseLong(parsed.group(1))));
  }

  private static Metadata recordOnly(String bucket, String checksumPlan) {
    return new Metadata(Map.of(), Map.of(BUCKET, bucket, CHECKSUM_PLAN, checksumPlan));
  }

  private ObjectPath recordOf(ContainerPath bucket, String id) {
    return records.path().object(bucket.account() + "/" + bucket.container() + "/" + id);
  }

  private static String idOfRecord(ObjectInfo record) {
    return record.name().substring(record.name().lastIndexOf('/') + 1);
  }
}
