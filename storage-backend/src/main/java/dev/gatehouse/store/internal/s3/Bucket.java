package dev.gatehouse.store.internal.s3;

import static dev.gatehouse.store.StoreException.Kind.FORBIDDEN;
import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.remote.Backoff;
import dev.gatehouse.store.internal.remote.RemoteBody;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.exception.RetryableException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.core.sync.ResponseTransformer;
import software.amazon.awssdk.http.AbortableInputStream;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CopyObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.MetadataDirective;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** One bucket. Its calls fail with a {@link StoreException} in plain words. */
record Bucket(S3Client client, DirectCalls direct, String name, Duration timeout, Quirks quirks)
    implements AutoCloseable {
  /** Servers that keep keys as files, such as MinIO and SeaweedFS, take no longer part of a key. */
  private static final Pattern LONG_SEGMENT = Pattern.compile("(?:^|/)[^/]{256}");

  /** An object's headers, and the bytes that were asked for. */
  record Content(GetObjectResponse head, InputStream body) {
    String text() {
      try (body) {
        return new String(body.readNBytes(RemoteBody.SMALL_BYTES), UTF_8);
      } catch (IOException e) {
        throw new StoreException(UNAVAILABLE, "A download from S3 broke off: " + e, e);
      }
    }
  }

  Bucket with(Quirks found) {
    return new Bucket(client, direct, name, timeout, found);
  }

  /** Waits out a rate limit, such as R2's of one write a second to a key, for the time limit. */
  <T> T call(String key, Function<S3Client, T> call) {
    if (quirks.misreads(key)) {
      throw new StoreException(
          REJECTED,
          "This S3 server takes a backslash for a slash, so it cannot keep this name apart from"
              + " others. Leave the backslash out");
    }
    Backoff backoff = new Backoff(timeout);
    for (boolean repeated = false; ; repeated = true) {
      try {
        return call.apply(client);
      } catch (S3Exception e) {
        if (e.statusCode() != 429 || !backoff.pause()) {
          throw refusal(key, repeated ? (S3Exception) e.toBuilder().numAttempts(2).build() : e);
        }
      } catch (SdkException e) {
        throw new StoreException(
            UNAVAILABLE, "Cannot reach " + url(key) + ": " + e.getMessage(), e);
      }
    }
  }

  /** Makes a call, and returns nothing if the key does not exist, or cannot on this server. */
  <T> Optional<T> find(String key, Function<S3Client, T> call) {
    if (quirks.misreads(key)) {
      return Optional.empty();
    }
    try {
      return Optional.of(call(key, call));
    } catch (StoreException e) {
      if (e.getCause() instanceof S3Exception s3 && (isMissingKey(s3) || isTooLong(key, s3))) {
        return Optional.empty();
      }
      throw e;
    }
  }

  Optional<HeadObjectResponse> head(String key) {
    Optional<HeadObjectResponse> head =
        find(key, s3 -> s3.headObject(request -> request.bucket(name).key(key)));
    if (head.isEmpty()) {
      requireBucket(key);
    }
    return head;
  }

  /** A HEAD's 404 has no body, so only a GET tells a missing key from a missing bucket. */
  private void requireBucket(String key) {
    // A 416 means that an empty object has come meanwhile.
    attempt(() -> get(key, "bytes=0-0").ifPresent(Content::text), 416);
  }

  Optional<Content> get(String key, @Nullable String range) {
    DirectCalls.Fallback<Optional<Content>> sdk =
        limits ->
            Optional.of(
                client.getObject(
                    it -> it.bucket(name).key(key).range(range).overrideConfiguration(limits),
                    new Opener()));
    return find(key, s3 -> direct.get(key, range, sdk)).flatMap(found -> found);
  }

  void put(String key, String text, Consumer<PutObjectRequest.Builder> extras) {
    call(
        key,
        s3 ->
            s3.putObject(
                it -> extras.accept(it.bucket(name).key(key)), RequestBody.fromString(text)));
  }

  /** Starts a copy of an object onto itself, which is how S3 replaces metadata. */
  CopyObjectRequest.Builder copyInPlace(String key, String etag) {
    return CopyObjectRequest.builder()
        .sourceBucket(name)
        .sourceKey(key)
        .copySourceIfMatch(quirks.condition(etag))
        .destinationBucket(name)
        .destinationKey(key)
        .metadataDirective(MetadataDirective.REPLACE);
  }

  void delete(String key) {
    find(key, s3 -> s3.deleteObject(request -> request.bucket(name).key(key)));
  }

  /** Gives a call that moves {@code bytes} one more time limit for each full MiB. */
  Consumer<AwsRequestOverrideConfiguration.Builder> timeFor(long bytes) {
    Duration limit = timeout.multipliedBy(1 + (bytes >> 20));
    return call -> call.apiCallAttemptTimeout(limit).apiCallTimeout(limit.plus(timeout));
  }

  @Override
  public void close() {
    client.close();
    direct.close();
  }

  String url(String key) {
    return "s3://" + name + "/" + key;
  }

  /** Returns false, and does not throw, if S3 answers with an {@code expected} status. */
  static boolean attempt(Runnable call, int... expected) {
    try {
      call.run();
      return true;
    } catch (StoreException e) {
      if (IntStream.of(expected).noneMatch(status -> status == status(e))) {
        throw e;
      }
      return false;
    }
  }

  /** Returns the HTTP status behind a failure, or 0 if there was no answer. */
  static int status(StoreException failure) {
    return failure.getCause() instanceof S3Exception s3 ? s3.statusCode() : 0;
  }

  /** Returns whether an earlier attempt at the call may have succeeded unseen. */
  static boolean wasRepeated(StoreException failure) {
    return failure.getCause() instanceof S3Exception s3
        && Objects.requireNonNullElse(s3.numAttempts(), 2) > 1;
  }

  private static boolean isMissingKey(S3Exception e) {
    return e.statusCode() == 404 && !code(e).equals("NoSuchBucket");
  }

  /** The answer to a HEAD has no error code. */
  private static boolean isTooLong(String key, S3Exception e) {
    return e.statusCode() == 400
        && Set.of("XMinioInvalidObjectName", "KeyTooLongError", "").contains(code(e))
        && LONG_SEGMENT.matcher(key).find();
  }

  private static String code(S3Exception e) {
    return e.awsErrorDetails() == null
        ? ""
        : Objects.requireNonNullElse(e.awsErrorDetails().errorCode(), "");
  }

  private static String kmsHint(S3Exception e) {
    return String.valueOf(e.getMessage()).contains("kms:")
        ? ". The bucket's KMS key needs kms:GenerateDataKey and kms:Decrypt"
        : "";
  }

  private StoreException refusal(String key, S3Exception e) {
    if (isTooLong(key, e)) {
      return new StoreException(
          REJECTED,
          "The name is too long for this S3 server, which takes 253 characters between slashes."
              + " A space, most punctuation and each byte outside ASCII count as three",
          e);
    }
    String code = code(e);
    String answer = "S3 answered %d %s for %s".formatted(e.statusCode(), code, url(key));
    return switch (code) {
      case "NoSuchBucket" ->
          new StoreException(UNAVAILABLE, "The S3 bucket " + name + " does not exist", e);
      case "InvalidAccessKeyId", "SignatureDoesNotMatch", "ExpiredToken", "InvalidToken" ->
          new StoreException(FORBIDDEN, "The S3 credentials are wrong or expired. " + answer, e);
      case "PermanentRedirect", "AuthorizationHeaderMalformed" ->
          new StoreException(UNAVAILABLE, "Is s3_region the bucket's region? " + answer, e);
      case "EntityTooLarge", "KeyTooLongError", "MetadataTooLarge", "XMinioInvalidObjectName" ->
          new StoreException(REJECTED, answer, e);
      default ->
          switch (e.statusCode()) {
            case 401, 403 ->
                new StoreException(
                    FORBIDDEN, "The S3 credentials are refused. " + answer + kmsHint(e), e);
            case 501 ->
                new StoreException(
                    REJECTED,
                    "This S3 server lacks a feature that is needed, most likely create-if-absent"
                        + " (If-None-Match) or If-Match. "
                        + answer,
                    e);
            default -> new StoreException(UNAVAILABLE, answer, e);
          };
    };
  }

  /** Runs inside the SDK's time limits and retries, which thus cover a small body too. */
  private static final class Opener implements ResponseTransformer<GetObjectResponse, Content> {
    @Override
    public Content transform(GetObjectResponse head, AbortableInputStream body) {
      try {
        if (head.contentLength() == null || head.eTag() == null) {
          throw new IOException("The answer has no Content-Length or no ETag");
        }
        return new Content(head, RemoteBody.of(body, head.contentLength(), body::abort));
      } catch (IOException e) {
        body.abort();
        throw RetryableException.create("The download broke off: " + e, e);
      }
    }

    @Override
    public boolean needsConnectionLeftOpen() {
      return true;
    }
  }
}
