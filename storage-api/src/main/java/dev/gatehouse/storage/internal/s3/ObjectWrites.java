package dev.gatehouse.storage.internal.s3;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.CheckedBody;
import dev.gatehouse.storage.internal.core.ContainerIdentity;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.EndCheckedBody;
import dev.gatehouse.storage.internal.core.WriteLocks;
import dev.gatehouse.storage.internal.digest.BodyNote;
import dev.gatehouse.storage.internal.digest.Checksum;
import dev.gatehouse.storage.internal.digest.ChecksumAlgorithm;
import dev.gatehouse.storage.internal.digest.StoredChecksums;
import dev.gatehouse.storage.internal.digest.StoredChecksums.Saved;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Changes to objects. All that can be refused without the body is refused before it is read. */
record ObjectWrites(
    ObjectStore store,
    ObjectReads reads,
    ContainerLifecycle lifecycle,
    StoredChecksums checksums,
    WriteLocks locks) {
  private static final int MAX_DELETIONS = 1000;

  /** The object that a request may write, and the one that it may copy from. */
  record Authorized(AuthorizedResource target, Optional<ObjectReads.Source> source) {}

  /** The target comes last, because allowing it is audited as a write. */
  Authorized authorize(
      Exchange exchange,
      AclAuthorizer authorizer,
      Resource target,
      Supplier<AuthorizedResource> asWriter) {
    Optional<ObjectReads.Source> source =
        exchange
            .header(ObjectReads.COPY_SOURCE)
            .map(header -> reads.findSource(exchange, authorizer, target.account()));
    if (exchange.header(WriteCondition.IF_MATCH).isPresent()) {
      // The answer tells the object's ETag.
      authorizer.authorize("GET", target);
    }
    return new Authorized(asWriter.get(), source);
  }

  void put(Exchange exchange, Authorized write) throws IOException {
    Upload like = ObjectHeaders.read(exchange);
    receive(
        exchange, write, write.target().objectPath(), like, ChecksumHeaders.requested(exchange));
  }

  /** Stores the request's body, or the source of its copy, with the metadata of {@code like}. */
  void receive(
      Exchange exchange,
      Authorized write,
      ObjectPath path,
      Upload like,
      Optional<ChecksumAlgorithm> wanted)
      throws IOException {
    WriteCondition condition = WriteCondition.of(exchange);
    condition.requireMatch(reads, write.target());
    StoredChecksums.Writer writer = upload -> save(write.target(), path, upload, condition);
    if (write.source().isPresent()) {
      copy(exchange, write, path, like, wanted, writer).send(exchange.response());
      return;
    }
    long length = checkLength(exchange);
    Upload upload =
        limited(exchange.request().getInputStream(), like.contentType(), like.metadata());
    Optional<ChecksumAlgorithm> algorithm = wanted.or(() -> ChecksumHeaders.ofBody(exchange));
    Optional<Checksum> given =
        ChecksumHeaders.given(exchange).filter(it -> it.algorithm() == algorithm.orElseThrow());
    Saved saved =
        given.isPresent() && length >= 0
            ? StoredChecksums.write(upload, length, given.get(), writer)
            : compute(write.target(), path, upload, algorithm, writer);
    exchange.set("ETag", XmlReply.quoted(saved.object().etag()));
    saved.checksum().ifPresent(checksum -> ChecksumHeaders.describe(exchange, checksum));
  }

  /**
   * As at Amazon, a copy has the MD5 and the checksum of its whole body, whatever its source has.
   */
  private XmlReply copy(
      Exchange exchange,
      Authorized write,
      ObjectPath path,
      Upload like,
      Optional<ChecksumAlgorithm> wanted,
      StoredChecksums.Writer writer)
      throws IOException {
    boolean replacesMetadata = replacesMetadata(exchange);
    boolean isPart = !path.equals(write.target().objectPath());
    ObjectReads.Source from = write.source().orElseThrow();
    try (Download source = from.view().open(from.range())) {
      ObjectInfo original = source.info();
      Upload upload =
          replacesMetadata || isPart
              ? limited(source.body(), like.contentType(), like.metadata())
              : limited(
                  source.body(), original.contentType(), BodyNote.withoutAny(original.metadata()));
      Optional<ChecksumAlgorithm> algorithm =
          isPart
              ? wanted
              : wanted.or(() -> checksums.find(from.path(), original).map(Checksum::algorithm));
      Saved saved = compute(write.target(), path, upload, algorithm, writer);
      return isPart
          ? XmlReply.result("CopyPartResult")
              .addVersion(saved.object())
              .addChecksum(saved.checksum())
          : XmlReply.result("CopyObjectResult")
              .addVersion(saved.object())
              .addChecksumAndType(saved.checksum());
    }
  }

  Saved compute(
      AuthorizedResource target,
      ObjectPath path,
      Upload upload,
      Optional<ChecksumAlgorithm> algorithm,
      StoredChecksums.Writer writer)
      throws IOException {
    return algorithm.isPresent()
        ? checksums.compute(lifecycle, target, path, upload, algorithm.get(), writer)
        : new Saved(writer.write(upload), Optional.empty());
  }

  /** The lock is taken when the body ends, so that a slow client holds up no other. */
  ObjectInfo save(
      AuthorizedResource target, ObjectPath path, Upload upload, WriteCondition condition)
      throws IOException {
    if (condition.ifMatch().isEmpty()) {
      return save(target, path, upload, condition.onlyIfAbsent());
    }
    try (WriteLocks.Lock lock = locks.on(path)) {
      Runnable check =
          () -> {
            lifecycle.requireUnchanged(target);
            if (!lock.tryTake()) {
              throw new S3Refusal(
                  409,
                  "ConditionalRequestConflict",
                  "Another conditional write is under way; try again");
            }
            condition.requireMatch(reads, target);
          };
      Upload checked =
          new Upload(
              new EndCheckedBody(upload.body(), check), upload.contentType(), upload.metadata());
      return save(target, path, checked, condition.onlyIfAbsent());
    }
  }

  ObjectInfo save(AuthorizedResource target, ObjectPath path, Upload upload, boolean onlyIfAbsent)
      throws IOException {
    try {
      return lifecycle.save(target, path, upload, onlyIfAbsent);
    } catch (CheckedBody.TooLargeException e) {
      throw tooLarge();
    }
  }

  /** To S3, an object that was never there has been deleted. */
  void delete(Exchange exchange, AuthorizedResource target) {
    WriteCondition condition = WriteCondition.of(exchange);
    if (condition.onlyIfAbsent() || condition.ifMatch().isPresent()) {
      throw S3Refusal.notImplemented("conditions on a deletion");
    }
    lifecycle.deleteObject(target);
    exchange.status(204);
  }

  /** Each key is authorized by itself, and one that is refused does not stop the others. */
  XmlReply deleteMany(Exchange exchange, AclAuthorizer authorizer, Resource bucket)
      throws IOException {
    // Read before the body, whose end the client can hold back until the bucket is another's.
    Optional<String> addressed =
        ContainerLifecycle.identify(
                store, new ContainerPath(bucket.account(), requireNonNull(bucket.container())))
            .map(ContainerIdentity::reference);
    XmlListBody list = XmlListBody.read(exchange, "Delete", "Object", MAX_DELETIONS);
    Function<Resource, AuthorizedResource> authorize = authorizer.authorizeEach("DELETE", bucket);
    List<String> keys = list.items().stream().map(ObjectWrites::keyToDelete).toList();
    boolean quiet = Exchange.isTrue(list.options().getOrDefault("Quiet", "").strip());
    XmlReply reply = XmlReply.result("DeleteResult");
    for (String key : keys) {
      Optional<S3Refusal> refusal =
          tryDelete(authorize, addressed, new Resource(bucket.account(), bucket.container(), key));
      if (refusal.isPresent()) {
        refusal.get().describeIn(reply.open("Error").add("Key", key)).close();
      } else if (!quiet) {
        reply.open("Deleted").add("Key", key).close();
      }
    }
    return reply;
  }

  private Optional<S3Refusal> tryDelete(
      Function<Resource, AuthorizedResource> authorize,
      Optional<String> addressed,
      Resource object) {
    try {
      SwiftLimits.checkNames(object);
      AuthorizedResource target = S3Refusal.requireBucket(authorize.apply(object));
      if (addressed.filter(target.containerIdentity()::matches).isEmpty()) {
        throw S3Refusal.noBucket();
      }
      lifecycle.deleteObject(target);
      return Optional.empty();
    } catch (AclAuthorizer.DeniedException denied) {
      return Optional.of(S3Refusal.denied(denied));
    } catch (StorageRefusal badName) {
      return Optional.of(S3Refusal.of(badName));
    }
  }

  private static String keyToDelete(Map<String, String> item) {
    String key = XmlListBody.field(item, "Key");
    if (item.size() > 1) {
      throw S3Refusal.notImplemented("versions or conditions on a deletion");
    }
    return key;
  }

  private static boolean replacesMetadata(Exchange exchange) {
    return switch (exchange.header("x-amz-metadata-directive").orElse("COPY")) {
      case "COPY" -> false;
      case "REPLACE" -> true;
      default -> throw S3Refusal.invalid("x-amz-metadata-directive must be COPY or REPLACE");
    };
  }

  private static Upload limited(
      InputStream body, String contentType, Map<String, String> metadata) {
    return new Upload(new CheckedBody(body, SwiftLimits.OBJECT_SIZE, null), contentType, metadata);
  }

  /** Returns the body's length, or -1 if it is not known. */
  private static long checkLength(Exchange exchange) {
    long length = exchange.request().getContentLengthLong();
    if (length > SwiftLimits.OBJECT_SIZE) {
      throw tooLarge();
    }
    if (length < 0 && !exchange.isChunked()) {
      throw new S3Refusal(411, "MissingContentLength", "An upload needs Content-Length");
    }
    return length;
  }

  private static S3Refusal tooLarge() {
    return new S3Refusal(
        400,
        "EntityTooLarge",
        "One request can store " + SwiftLimits.OBJECT_SIZE + " bytes; use a multipart upload");
  }
}
