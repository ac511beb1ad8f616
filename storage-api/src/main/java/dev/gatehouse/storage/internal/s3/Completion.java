package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.digest.Checksum;
import dev.gatehouse.storage.internal.digest.ChecksumAlgorithm;
import dev.gatehouse.storage.internal.digest.MultipartEtag;
import dev.gatehouse.storage.internal.digest.StoredChecksums;
import dev.gatehouse.storage.internal.digest.StoredChecksums.Saved;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.s3.ChecksumHeaders.Plan;
import dev.gatehouse.storage.internal.s3.JoinedParts.KeepAlive;
import dev.gatehouse.storage.internal.s3.JoinedParts.Part;
import dev.gatehouse.storage.internal.s3.PendingUploads.Pending;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One request to complete a multipart upload, which joins its parts into a plain object. */
record Completion(
    PendingUploads pending, ObjectWrites writes, Exchange exchange, AuthorizedResource target) {
  private static final String OBJECT_SIZE = "x-amz-mp-object-size";

  private record Listed(int number, String etag, List<Checksum> checksums) {}

  /** A client whose answer was lost asks again, perhaps while its first request still runs. */
  Saved run(String id) throws IOException {
    WriteCondition condition = WriteCondition.of(exchange);
    Optional<Pending> upload = pending.find(target, id);
    if (upload.isEmpty() && madeBy(id).isEmpty()) {
      throw PendingUploads.noSuchUpload();
    }
    List<Listed> listed = readList();
    MultipartEtag etag = MultipartEtag.of(listed.stream().map(Listed::etag).toList(), id);
    Saved saved;
    try {
      saved = join(upload.orElseThrow(PendingUploads::noSuchUpload), listed, etag, condition);
    } catch (S3Refusal | StorageRefusal refusal) {
      ObjectInfo object =
          madeBy(id)
              .filter(made -> MultipartEtag.of(made).equals(Optional.of(etag)))
              .orElseThrow(() -> refusal);
      saved = new Saved(object, writes.checksums().find(target.objectPath(), object));
    }
    upload.ifPresent(done -> pending.remove(target.containerPath(), done));
    return saved;
  }

  private Optional<ObjectInfo> madeBy(String id) {
    return writes
        .store()
        .head(target.objectPath())
        .filter(
            object -> MultipartEtag.of(object).filter(it -> it.uploadId().equals(id)).isPresent());
  }

  private List<Listed> readList() throws IOException {
    List<Listed> parts = new ArrayList<>();
    int previous = 0;
    for (Map<String, String> item :
        XmlListBody.read(exchange, "CompleteMultipartUpload", "Part", MultipartRequests.MAX_PARTS)
            .items()) {
      int number = MultipartRequests.partNumber(XmlListBody.field(item, "PartNumber").strip());
      if (number <= previous) {
        throw new S3Refusal(400, "InvalidPartOrder", "The parts must be listed in ascending order");
      }
      List<Checksum> checksums =
          Arrays.stream(ChecksumAlgorithm.values())
              .map(it -> new Checksum(it, item.getOrDefault(it.element(), "").strip()))
              .filter(checksum -> !checksum.value().isEmpty())
              .toList();
      parts.add(new Listed(number, HttpText.bareEtag(XmlListBody.field(item, "ETag")), checksums));
      previous = number;
    }
    return parts;
  }

  private Saved join(
      Pending upload, List<Listed> listed, MultipartEtag etag, WriteCondition condition)
      throws IOException {
    KeepAlive keepAlive = new KeepAlive(exchange.response());
    List<Part> parts = new ArrayList<>();
    for (Listed part : listed) {
      keepAlive.sendIfDue();
      parts.add(find(upload, part));
    }
    long size = checkSizes(upload, parts);
    ObjectPath path = target.objectPath();
    condition.requireMatch(writes.reads(), target);
    MultipartEtag.markFor(size).set(writes.lifecycle(), target);
    StoredChecksums.Writer writer =
        whole -> writes.save(target, path, etag.addTo(whole, size), condition);
    Optional<Checksum> given = ChecksumHeaders.given(exchange);
    Optional<Plan> plan = plan(upload, given);
    try (InputStream body = new JoinedParts(writes.store(), parts, keepAlive)) {
      if (plan.isEmpty()) {
        return new Saved(writer.write(upload.object(body)), Optional.empty());
      }
      ChecksumAlgorithm algorithm = plan.get().algorithm();
      if (plan.get().type().equals(Checksum.COMPOSITE)) {
        Optional<Checksum> composite = composite(algorithm, parts);
        if (given.isPresent() && composite.filter(it -> it.isGivenAs(given.get())).isEmpty()) {
          throw badDigest();
        }
        return composite.isPresent()
            ? StoredChecksums.write(upload.object(body), size, composite.get(), writer)
            : new Saved(writer.write(upload.object(body)), Optional.empty());
      }
      if (given.isPresent()) {
        Upload checked = upload.object(given.get().require(body, Completion::badDigest));
        return StoredChecksums.write(checked, size, given.get(), writer);
      }
      return writes.compute(target, path, upload.object(body), Optional.of(algorithm), writer);
    }
  }

  private Part find(Pending upload, Listed listed) {
    ObjectPath path = pending.part(upload, listed.number());
    ObjectInfo part =
        writes
            .store()
            .head(path)
            .filter(found -> found.etag().equals(listed.etag()))
            .orElseThrow(JoinedParts::invalidPart);
    Optional<Checksum> kept = writes.checksums().find(path, part);
    if (kept.isPresent()
        && !listed.checksums().isEmpty()
        && !listed.checksums().contains(kept.get())) {
      throw new S3Refusal(400, "InvalidPart", "Part " + listed.number() + " has another checksum");
    }
    return new Part(path, part.etag(), part.size(), kept);
  }

  /** Returns the size of the whole. */
  private long checkSizes(Pending upload, List<Part> parts) {
    long least = upload.isOfFirstRelease() ? 0 : MultipartEtag.MIN_PART_SIZE;
    if (parts.stream().limit(parts.size() - 1L).anyMatch(part -> part.size() < least)) {
      throw new S3Refusal(400, "EntityTooSmall", "Only the last part may be under 5 MB");
    }
    long size = parts.stream().mapToLong(Part::size).sum();
    if (exchange.header(OBJECT_SIZE).filter(it -> !it.equals(Long.toString(size))).isPresent()) {
      throw new S3Refusal(
          400, "InvalidRequest", "The parts have " + size + " bytes, which is not " + OBJECT_SIZE);
    }
    return size;
  }

  /** An upload that began without an algorithm can still be given a checksum at its end. */
  private Optional<Plan> plan(Pending upload, Optional<Checksum> given) {
    Optional<String> type = ChecksumHeaders.type(exchange);
    Optional<Plan> plan =
        upload.plan().or(() -> given.map(it -> new Plan(it.algorithm(), type.orElse(it.type()))));
    if (plan.isPresent() && type.isPresent() && !type.get().equals(plan.get().type())) {
      throw new S3Refusal(400, "InvalidRequest", "The upload began with another type of checksum");
    }
    return plan;
  }

  /** A part that went through a node of 0.1.0 has no checksum, and so the whole has none. */
  private static Optional<Checksum> composite(ChecksumAlgorithm algorithm, List<Part> parts) {
    List<Checksum> kept =
        parts.stream()
            .flatMap(part -> part.checksum().stream())
            .filter(checksum -> checksum.algorithm() == algorithm)
            .toList();
    return kept.size() == parts.size()
        ? Optional.of(Checksum.composite(algorithm, kept))
        : Optional.empty();
  }

  private static S3Refusal badDigest() {
    return new S3Refusal(400, "BadDigest", "The parts do not add up to the object's checksum");
  }
}
