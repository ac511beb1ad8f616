package dev.gatehouse.internal.credential.s3.signature;

import dev.gatehouse.internal.credential.s3.keys.AwsSecret;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The signature on an S3 request: well formed and in date, but not yet checked. */
public sealed interface Signature permits FormSignature, SignatureV2, SignatureV4 {
  String SERVICE = "s3";

  /** Throws an {@link S3Error} unless the message has exactly one such signature. */
  static Signature of(S3Message message, Instant now) {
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
  S3Message message();

  /**
   * Throws an {@link S3Error} unless the secret made the signature.
   *
   * @param hostBucket the bucket that the host name stands for, if any
   * @return the means to check a body in signed chunks, if this kind of signature can have one
   */
  Optional<ChunkSignatures> verify(AwsSecret secret, @Nullable String hostBucket);
}
