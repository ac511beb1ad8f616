package dev.gatehouse.internal.s3;

import dev.gatehouse.internal.crypto.AwsSecret;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The signature on an S3 request: well formed and in date, but not yet checked. */
sealed interface Signature permits SignatureV2, SignatureV4 {
  String SERVICE = "s3";

  /** Throws an {@link S3Error} unless the message has exactly one such signature. */
  static Signature of(Message message, Instant now) {
    String authorization = message.header("authorization");
    boolean inHeader = authorization != null && authorization.startsWith("AWS");
    boolean v2InQuery = message.query().single(SignatureV2.KEY_ID) != null;
    boolean v4InQuery = SignatureV4.isPresigned(message);
    if (inHeader ? v2InQuery || v4InQuery : v2InQuery && v4InQuery) {
      throw S3Error.invalid("InvalidArgument", "A request can have only one signature");
    }
    return v2InQuery || (authorization != null && authorization.startsWith(SignatureV2.PREFIX))
        ? SignatureV2.parse(message, now)
        : SignatureV4.parse(message, SERVICE, now);
  }

  String accessKeyId();

  /** Returns the message, with the headers that its presigned URL stands in for. */
  Message message();

  /**
   * Throws an {@link S3Error} unless the secret made the signature.
   *
   * @param hostBucket the bucket that the host name stands for, if any
   * @return the means to check a body in signed chunks, if this kind of signature can have one
   */
  Optional<ChunkSignatures> verify(AwsSecret secret, @Nullable String hostBucket);
}
