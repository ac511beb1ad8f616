package dev.gatehouse.store.internal.s3;

import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;

import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.internal.UploadBody;
import dev.gatehouse.store.internal.remote.RemoteBody;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.CreateMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;

/** One write of an object: in one call if it fits a part, and otherwise in parts. */
final class S3Upload {
  private static final Logger LOG = LoggerFactory.getLogger(S3Upload.class);
  private static final int MAX_PARTS = 10_000;

  private final Bucket bucket;
  private final Etags etags;
  private final String key;
  private final ObjectPath object;
  private final Upload upload;
  private final UploadBody body;
  private final String type;
  private final S3Metadata meta;
  private final @Nullable String ifNoneMatch;

  S3Upload(Etags etags, String key, ObjectPath object, Upload upload, boolean onlyIfAbsent) {
    this.bucket = etags.bucket();
    this.etags = etags;
    this.key = key;
    this.object = object;
    this.upload = upload;
    body = new UploadBody(upload.body());
    type = S3Metadata.contentType(upload.contentType());
    meta =
        S3Metadata.of(object.name(), upload.metadata())
            .withType(upload.contentType(), type)
            .with(S3Metadata.WRITE, UUID.randomUUID().toString());
    ifNoneMatch = onlyIfAbsent ? "*" : null;
  }

  /** Returns the new object, or nothing if one was in the way. */
  Optional<ObjectInfo> run(Runnable requireContainer) throws IOException {
    try {
      return send(requireContainer) ? Optional.of(body.describe(object, upload)) : Optional.empty();
    } catch (IOException e) {
      body.rethrowFailure();
      throw new StoreException(
          UNAVAILABLE, "Cannot use the temporary folder for an upload: " + e, e);
    }
  }

  private boolean send(Runnable requireContainer) throws IOException {
    byte[] start = body.readNBytes(RemoteBody.SMALL_BYTES + 1);
    if (body.ended()) {
      requireContainer.run();
      return ifNoneMatch == null ? sendSmall(start) : sendWhole(RequestBody.fromBytes(start));
    }
    try (PartFile part = new PartFile()) {
      part.fill(start, body);
      requireContainer.run();
      return body.ended() ? sendWhole(part.body()) : sendInParts(part, requireContainer);
    }
  }

  private boolean sendSmall(byte[] bytes) {
    DirectCalls.Fallback<Boolean> sdk =
        limits -> {
          bucket
              .client()
              .putObject(
                  wholeWrite().overrideConfiguration(limits).build(), RequestBody.fromBytes(bytes));
          return true;
        };
    return commit(s3 -> bucket.direct().put(wholeWrite().build(), bytes, sdk));
  }

  private boolean sendWhole(RequestBody content) {
    PutObjectRequest request =
        wholeWrite().overrideConfiguration(bucket.timeFor(body.size())).build();
    return commit(s3 -> s3.putObject(request, content));
  }

  private PutObjectRequest.Builder wholeWrite() {
    return PutObjectRequest.builder()
        .bucket(bucket.name())
        .key(key)
        .contentType(type)
        .contentMD5(base64(body.etag()))
        .metadata(meta.with(S3Metadata.MD5, body.etag()).headers())
        .ifNoneMatch(ifNoneMatch);
  }

  private boolean sendInParts(PartFile part, Runnable requireContainer) throws IOException {
    CreateMultipartUploadRequest request =
        CreateMultipartUploadRequest.builder()
            .bucket(bucket.name())
            .key(key)
            .contentType(type)
            .metadata(meta.headers())
            .build();
    String uploadId = bucket.call(key, s3 -> s3.createMultipartUpload(request)).uploadId();
    boolean completed = false;
    try {
      List<CompletedPart> parts = new ArrayList<>();
      while (part.size() > 0) {
        parts.add(sendPart(uploadId, parts.size() + 1, part));
        part.fill(new byte[0], body);
      }
      requireContainer.run();
      completed = complete(uploadId, parts);
      return completed;
    } finally {
      if (!completed) {
        abort(uploadId);
      }
    }
  }

  private CompletedPart sendPart(String uploadId, int number, PartFile part) {
    if (number > MAX_PARTS) {
      long limit = (long) MAX_PARTS * PartFile.PART_BYTES;
      throw new StoreException(REJECTED, "The S3 store takes objects of up to " + limit + " bytes");
    }
    UploadPartRequest request =
        UploadPartRequest.builder()
            .bucket(bucket.name())
            .key(key)
            .uploadId(uploadId)
            .partNumber(number)
            .contentMD5(base64(part.md5()))
            .overrideConfiguration(bucket.timeFor(part.size()))
            .build();
    String etag = bucket.call(key, s3 -> s3.uploadPart(request, part.body())).eTag();
    return CompletedPart.builder().partNumber(number).eTag(etag).build();
  }

  private boolean complete(String uploadId, List<CompletedPart> parts) {
    CompleteMultipartUploadRequest request =
        CompleteMultipartUploadRequest.builder()
            .bucket(bucket.name())
            .key(key)
            .uploadId(uploadId)
            .multipartUpload(all -> all.parts(parts))
            .ifNoneMatch(ifNoneMatch)
            .overrideConfiguration(bucket.timeFor(body.size()))
            .build();
    Optional<S3Metadata> replaced = storedMetadata();
    // Ceph ignores the condition on a multipart upload.
    if (ifNoneMatch != null && replaced.isPresent()) {
      return false;
    }
    etags.writeSidecar(meta, body.etag());
    if (!commit(s3 -> s3.completeMultipartUpload(request))) {
      etags.deleteSidecar(meta);
      return false;
    }
    replaced.ifPresent(etags::deleteSidecar);
    return true;
  }

  /** Makes the call after which the object is visible, and returns whether this write made it. */
  private boolean commit(Function<S3Client, ?> call) {
    try {
      bucket.call(key, call);
      return true;
    } catch (StoreException e) {
      // What refused this attempt may be the success of an earlier one, whose answer was lost.
      if (Bucket.status(e) / 100 == 4 && Bucket.wasRepeated(e) && isStored()) {
        return true;
      }
      if (Bucket.status(e) == 412) {
        return false;
      }
      throw e;
    }
  }

  private boolean isStored() {
    return storedMetadata()
        .flatMap(it -> it.get(S3Metadata.WRITE))
        .equals(meta.get(S3Metadata.WRITE));
  }

  private Optional<S3Metadata> storedMetadata() {
    return bucket.head(key).map(head -> new S3Metadata(head.metadata()));
  }

  private void abort(String uploadId) {
    try {
      bucket.find(
          key,
          s3 ->
              s3.abortMultipartUpload(it -> it.bucket(bucket.name()).key(key).uploadId(uploadId)));
    } catch (StoreException e) {
      LOG.warn("The parts of a failed upload are left behind. {}", e.getMessage());
    }
  }

  private static String base64(String hex) {
    return Base64.getEncoder().encodeToString(HexFormat.of().parseHex(hex));
  }
}
