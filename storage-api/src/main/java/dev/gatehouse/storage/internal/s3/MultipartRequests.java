package dev.gatehouse.storage.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.HiddenContainer;
import dev.gatehouse.storage.internal.digest.MultipartEtag;
import dev.gatehouse.storage.internal.digest.StoredChecksums.Saved;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.s3.ChecksumHeaders.Plan;
import dev.gatehouse.storage.internal.s3.ObjectWrites.Authorized;
import dev.gatehouse.storage.internal.s3.PendingUploads.Pending;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Multipart uploads. Each ends as one plain object, which Swift's clients can read too. */
record MultipartRequests(PendingUploads pending, ObjectWrites writes) {
  static final int MAX_PARTS = 10_000;
  private static final Comparator<String> BY_BYTES =
      Comparator.comparing(text -> text.getBytes(UTF_8), Arrays::compareUnsigned);

  XmlReply start(Exchange exchange, AuthorizedResource target) throws IOException {
    Optional<Plan> plan = ChecksumHeaders.plan(exchange);
    String id = pending.start(target, ObjectHeaders.read(exchange), plan);
    plan.ifPresent(it -> it.describe(exchange));
    return about("InitiateMultipartUploadResult", target).add("UploadId", id);
  }

  void putPart(Exchange exchange, Authorized write) throws IOException {
    if (exchange.header(WriteCondition.IF_MATCH).isPresent()) {
      throw S3Refusal.notImplemented("If-Match on a part");
    }
    int number = partNumber(Paging.text(exchange, "partNumber"));
    Pending upload = upload(exchange, write.target());
    ObjectPath part = pending.part(upload, number);
    writes.receive(
        exchange, write, part, HiddenContainer.empty(), upload.plan().map(Plan::algorithm));
  }

  XmlReply complete(Exchange exchange, AuthorizedResource target) throws IOException {
    Saved saved =
        new Completion(pending, writes, exchange, target).run(Paging.text(exchange, "uploadId"));
    return about("CompleteMultipartUploadResult", target)
        .add("Location", exchange.request().getRequestURL())
        .add("ETag", XmlReply.quoted(MultipartEtag.shown(saved.object()).etag()))
        .addChecksumAndType(saved.checksum());
  }

  void abort(Exchange exchange, AuthorizedResource target) {
    pending.remove(target.containerPath(), upload(exchange, target));
    exchange.status(204);
  }

  XmlReply listParts(Exchange exchange, AuthorizedResource target) {
    Pending upload = upload(exchange, target);
    int limit = Paging.limit(exchange, "max-parts");
    String after = exchange.parameter("part-number-marker").orElse("0");
    int marker = Math.min(MAX_PARTS, Paging.number("part-number-marker", after));
    List<ObjectInfo> parts = pending.partsAfter(upload, marker).limit(limit + 1L).toList();
    boolean truncated = limit > 0 && parts.size() > limit;
    XmlReply reply = about("ListPartsResult", target).add("UploadId", upload.id());
    reply.add("PartNumberMarker", marker).add("MaxParts", limit).add("IsTruncated", truncated);
    upload
        .plan()
        .ifPresent(
            it -> reply.add("ChecksumAlgorithm", it.algorithm()).add("ChecksumType", it.type()));
    if (truncated) {
      reply.add("NextPartNumberMarker", PendingUploads.numberOf(parts.get(limit - 1)));
    }
    for (ObjectInfo part : parts.subList(0, Math.min(limit, parts.size()))) {
      ObjectPath path = pending.part(upload, PendingUploads.numberOf(part));
      reply
          .open("Part")
          .add("PartNumber", PendingUploads.numberOf(part))
          .addVersion(part)
          .add("Size", part.size())
          .addChecksum(
              upload
                  .plan()
                  .flatMap(plan -> writes.store().head(path))
                  .flatMap(head -> writes.checksums().find(path, head)))
          .close();
    }
    return reply;
  }

  XmlReply listUploads(Exchange exchange, AuthorizedResource target) {
    int limit = Paging.limit(exchange, "max-uploads");
    List<Pending> uploads = firstUploads(exchange, target, limit + 1);
    boolean truncated = limit > 0 && uploads.size() > limit;
    XmlReply reply =
        XmlReply.result("ListMultipartUploadsResult")
            .add("Bucket", target.containerPath().container());
    UnaryOperator<String> encode = Paging.encoding(exchange, reply);
    reply.add("MaxUploads", limit).add("IsTruncated", truncated);
    if (truncated) {
      Pending last = uploads.get(limit - 1);
      reply.add("NextKeyMarker", encode.apply(last.key())).add("NextUploadIdMarker", last.id());
    }
    for (Pending upload : uploads.subList(0, Math.min(limit, uploads.size()))) {
      reply.open("Upload").add("Key", encode.apply(upload.key())).add("UploadId", upload.id());
      reply.addTime("Initiated", upload.record().lastModified()).close();
    }
    return reply;
  }

  /** Uploads are stored by id and listed by key, so all are read and only the first are kept. */
  private List<Pending> firstUploads(Exchange exchange, AuthorizedResource bucket, int count) {
    String prefix = Paging.text(exchange, "prefix");
    String idMarker = Paging.text(exchange, "upload-id-marker");
    String marker =
        Paging.text(exchange, "key-marker") + (idMarker.isEmpty() ? "\1" : "\0" + idMarker);
    TreeMap<String, Pending> first = new TreeMap<>(BY_BYTES);
    pending
        .in(bucket)
        .forEach(
            upload -> {
              String place = upload.key() + "\0" + upload.id();
              if (upload.key().startsWith(prefix) && BY_BYTES.compare(place, marker) > 0) {
                first.put(place, upload);
              }
              if (first.size() > count) {
                first.pollLastEntry();
              }
            });
    return List.copyOf(first.values());
  }

  private Pending upload(Exchange exchange, AuthorizedResource target) {
    return pending
        .find(target, Paging.text(exchange, "uploadId"))
        .orElseThrow(PendingUploads::noSuchUpload);
  }

  static int partNumber(String text) {
    int number = Paging.number("A part's number", text);
    if (number < 1 || number > MAX_PARTS) {
      throw S3Refusal.invalid("A part's number must be from 1 to " + MAX_PARTS);
    }
    return number;
  }

  private static XmlReply about(String root, AuthorizedResource target) {
    return XmlReply.result(root)
        .add("Bucket", target.containerPath().container())
        .add("Key", target.objectPath().name());
  }
}
