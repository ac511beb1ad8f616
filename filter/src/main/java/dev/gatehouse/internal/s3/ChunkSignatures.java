package dev.gatehouse.internal.s3;

import dev.gatehouse.internal.crypto.AwsSecret;
import dev.gatehouse.internal.crypto.Secrets;

/** Checks the signatures in a body. Each covers the one before, so none can be moved or dropped. */
final class ChunkSignatures {
  private final AwsSecret.SigningKey key;
  private final String timestamp;
  private final String scope;
  private String previous;

  ChunkSignatures(AwsSecret.SigningKey key, String timestamp, String scope, String seed) {
    this.key = key;
    this.timestamp = timestamp;
    this.scope = scope;
    this.previous = seed;
  }

  void checkChunk(String signature, byte[] sha256) {
    check("a chunk", signature, "-PAYLOAD", Digest.SHA256_OF_NOTHING + "\n" + Secrets.hex(sha256));
  }

  void checkTrailer(String signature, String name, String value) {
    check("the trailer", signature, "-TRAILER", Digest.sha256Hex(name + ":" + value + "\n"));
  }

  private void check(String what, String signature, String kind, String hashes) {
    if (!key.made(
        signature,
        String.join("\n", SignatureV4.ALGORITHM + kind, timestamp, scope, previous, hashes))) {
      throw S3Error.mismatch(what);
    }
    previous = signature;
  }
}
