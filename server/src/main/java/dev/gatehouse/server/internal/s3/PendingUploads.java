package dev.gatehouse.server.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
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
 */
final class PendingUploads {
  private static final Duration LIFE = Duration.ofDays(7);
  private static final Pattern ID = Pattern.compile("([0-9]{12})-[0-9a-f-]{36}");

  /** An upload of {@code key}, whose record has the type and labels that the object will get. */
  record Pending(String id, String key, ObjectInfo record) {}

  private final ObjectStore store;
  private final ContainerPath records;
  private final ContainerPath parts;
  private final Clock clock;

  PendingUploads(ObjectStore store, String resellerPrefix, Clock clock) {
    // No account's id can have a colon.
    String account = resellerPrefix + ":multipart";
    this.store = store;
    this.records = new ContainerPath(account, "uploads");
    this.parts = new ContainerPath(account, "parts");
    this.clock = clock;
  }

  String start(ObjectPath target, Upload labels) throws IOException {
    String id =
        String.format(Locale.ROOT, "%012d-%s", clock.instant().getEpochSecond(), UUID.randomUUID());
    for (ContainerPath container : List.of(parts, records)) {
      if (store.containerMetadata(container).isEmpty()) {
        store.putContainer(container, Map.of());
      }
    }
    InputStream key = new ByteArrayInputStream(target.name().getBytes(UTF_8));
    store.put(
        recordOf(target.container(), id), new Upload(key, labels.contentType(), labels.metadata()));
    return id;
  }

  /** An id is good only with the object that it was given for, which is what was authorized. */
  Pending require(ObjectPath target, String id) {
    return read(target.container(), id)
        .filter(upload -> upload.key().equals(target.name()))
        .orElseThrow(
            () ->
                new Fault(
                    404,
                    "NoSuchUpload",
                    "The upload is unknown, finished, aborted or over 7 days old"));
  }

  Stream<Pending> in(ContainerPath bucket) {
    return list(records, recordOf(bucket, "").name(), "")
        .flatMap(record -> read(bucket, idOfRecord(record)).stream());
  }

  ObjectPath part(Pending upload, int number) {
    return parts.object(String.format(Locale.ROOT, "%s/%05d", upload.id(), number));
  }

  Stream<ObjectInfo> partsAfter(Pending upload, int number) {
    return list(parts, upload.id() + "/", part(upload, number).name());
  }

  static int numberOf(ObjectInfo part) {
    return Integer.parseInt(part.name().substring(part.name().indexOf('/') + 1));
  }

  void remove(ContainerPath bucket, Pending upload) {
    store.delete(recordOf(bucket, upload.id()));
    partsAfter(upload, 0).forEach(part -> store.delete(parts.object(part.name())));
  }

  /** For a bucket that is gone, so that a new one of the same name starts empty. */
  void removeAll(ContainerPath bucket) {
    in(bucket).forEach(upload -> remove(bucket, upload));
  }

  void sweep() {
    list(records, "", "")
        .filter(record -> !isLive(idOfRecord(record)))
        .forEach(record -> store.delete(records.object(record.name())));
    list(parts, "", "")
        .takeWhile(part -> !isLive(part.name().split("/", 2)[0]))
        .forEach(part -> store.delete(parts.object(part.name())));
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
    Matcher parsed = ID.matcher(id);
    return parsed.matches()
        && clock
            .instant()
            .isBefore(Instant.ofEpochSecond(Long.parseLong(parsed.group(1))).plus(LIFE));
  }

  private ObjectPath recordOf(ContainerPath bucket, String id) {
    return records.object(bucket.account() + "/" + bucket.container() + "/" + id);
  }

  private static String idOfRecord(ObjectInfo record) {
    return record.name().substring(record.name().lastIndexOf('/') + 1);
  }

  private Stream<ObjectInfo> list(ContainerPath container, String prefix, String marker) {
    Page first = new Page(prefix, marker, 1000);
    return Stream.iterate(
            store.listObjects(container, first),
            page -> !page.isEmpty(),
            page -> store.listObjects(container, first.after(page.get(page.size() - 1).name())))
        .flatMap(List::stream);
  }
}
