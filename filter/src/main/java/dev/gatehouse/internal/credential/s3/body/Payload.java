package dev.gatehouse.internal.credential.s3.body;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.credential.s3.protocol.Digest;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.signature.ChunkSignatures;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.body.BodyCheck;
import dev.gatehouse.internal.text.Alphabet;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a request's headers promise of its body, and the check of that as the body goes by. */
public final class Payload implements BodyCheck {
  static final String DECODED_LENGTH = "x-amz-decoded-content-length";

  private static final String CHECKSUM = "x-amz-checksum-";
  private static final String CONTENT_MD5 = "content-md5";
  private static final Alphabet HEX = Alphabet.LOWER_HEX.with("ABCDEF");

  /** These start like a checksum's header, and only say which to use. */
  private static final Set<String> CHECKSUM_OPTIONS =
      Set.of(CHECKSUM + "algorithm", CHECKSUM + "mode", CHECKSUM + "type");

  /**
   * One digest that the body must have.
   *
   * @param expected in base64, or null if a trailer brings it
   */
  private record Promise(String header, Digest digest, @Nullable String expected) {}

  private final List<Promise> promises = new ArrayList<>();
  private final boolean anonymous;
  private final @Nullable ChunkDecoder chunks;

  /**
   * Throws an {@link S3Error} if the headers promise what cannot be checked.
   *
   * @param signatures nothing if the request's signature cannot go with a body in chunks
   * @param bodiless whether HTTP's own framing shows that there is no body
   */
  public Payload(S3Message message, Optional<ChunkSignatures> signatures, boolean bodiless) {
    this(message, signatures, bodiless, false);
  }

  /** For a request without a signature, whose body can still come in chunks that have none. */
  public static Payload ofAnonymous(S3Message message, boolean bodiless) {
    return new Payload(message, Optional.empty(), bodiless, true);
  }

  private Payload(
      S3Message message,
      Optional<ChunkSignatures> signatures,
      boolean bodiless,
      boolean anonymous) {
    this.anonymous = anonymous;
    String mode =
        requireNonNullElse(message.header(S3Message.PAYLOAD_MODE), S3Message.UNSIGNED_PAYLOAD);
    chunks =
        switch (mode) {
          case "STREAMING-AWS4-HMAC-SHA256-PAYLOAD" -> chunked(message, signatures, true, false);
          case "STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER" ->
              chunked(message, signatures, true, true);
          case "STREAMING-UNSIGNED-PAYLOAD-TRAILER" -> chunked(message, signatures, false, true);
          default -> null;
        };
    if (chunks == null) {
      promisePlain(message, mode, bodiless);
    }
    for (Map.Entry<String, String> header : message.headers().entrySet()) {
      if (isChecksumOfBody(header.getKey(), message)) {
        promiseChecksum(header.getKey(), header.getValue());
      }
    }
  }

  public boolean needsChecking() {
    return chunks != null || !promises.isEmpty();
  }

  /** Returns the length of the data, if the body has framing around it. */
  public Optional<Long> decodedLength() {
    return Optional.ofNullable(chunks).map(ChunkDecoder::length);
  }

  @Override
  public int accept(byte[] buffer, int from, int to) {
    int end = chunks == null ? to : chunks.decode(buffer, from, to);
    for (Promise promise : promises) {
      promise.digest().update(buffer, from, end - from);
    }
    return end;
  }

  /** Throws an {@link S3Error} unless the body, which has ended, kept every promise. */
  @Override
  public void finish() {
    String trailer = chunks == null ? "" : chunks.finish().orElse("");
    for (Promise promise : promises) {
      String actual = Base64.getEncoder().encodeToString(promise.digest().finish());
      if (!actual.equals(requireNonNullElse(promise.expected(), trailer))) {
        throw S3Error.invalid(
            promise.header().equals(S3Message.PAYLOAD_MODE)
                ? "XAmzContentSHA256Mismatch"
                : "BadDigest",
            "The body does not match its " + promise.header());
      }
    }
  }

  @Override
  public String describe(Refusal refusal) {
    return S3Error.of(refusal).code() + ": " + refusal.reason();
  }

  private void promisePlain(S3Message message, String mode, boolean bodiless) {
    if (!mode.equals(S3Message.UNSIGNED_PAYLOAD)
        && !(bodiless && mode.equals(Digest.SHA256_OF_NOTHING))) {
      if (mode.length() != 64 || !HEX.spells(mode)) {
        throw mode.startsWith("STREAMING-AWS4-ECDSA-")
            ? new S3Error(501, "NotImplemented", "Signature V4A is not supported")
            : S3Error.invalid(
                "InvalidArgument",
                S3Message.PAYLOAD_MODE + " is neither a SHA-256 in hex nor a known mode");
      }
      promises.add(
          new Promise(
              S3Message.PAYLOAD_MODE,
              Digest.sha256(),
              Base64.getEncoder().encodeToString(HexFormat.of().parseHex(mode))));
    }
    // Either would have the servlet store the framing as data, or skip a check that was asked for.
    if (message.header("x-amz-trailer") != null
        || (!bodiless && message.header(DECODED_LENGTH) != null)) {
      throw S3Error.invalid(
          "InvalidRequest",
          "A body in chunks needs a STREAMING- mode in " + S3Message.PAYLOAD_MODE);
    }
  }

  private ChunkDecoder chunked(
      S3Message message, Optional<ChunkSignatures> signatures, boolean signed, boolean trailed) {
    if (signatures.isEmpty() && (signed || !anonymous)) {
      throw S3Error.invalid(
          "InvalidRequest", "A body in chunks needs Signature V4 in the Authorization header");
    }
    String length = message.header(DECODED_LENGTH);
    if (length == null) {
      throw new S3Error(411, "MissingContentLength", "A body in chunks needs " + DECODED_LENGTH);
    }
    if (!length.matches("[0-9]{1,18}")) {
      throw S3Error.invalid("InvalidArgument", DECODED_LENGTH + " must be a whole number");
    }
    String trailer =
        Optional.ofNullable(message.header("x-amz-trailer"))
            .map(name -> name.toLowerCase(Locale.ROOT))
            .orElse(null);
    if (trailer != null) {
      if (!trailed) {
        throw S3Error.invalid(
            "InvalidRequest", "x-amz-trailer needs a -TRAILER mode in " + S3Message.PAYLOAD_MODE);
      }
      promises.add(new Promise(trailer, digestFor(trailer), null));
    }
    return new ChunkDecoder(
        Long.parseLong(length), signed ? signatures.orElseThrow() : null, trailer);
  }

  private void promiseChecksum(String header, String value) {
    Digest digest = digestFor(header);
    if (!isBase64Of(digest.size(), value)) {
      throw S3Error.invalid(
          header.equals(CONTENT_MD5) ? "InvalidDigest" : "InvalidRequest",
          header + " must be " + digest.size() + " bytes in base64");
    }
    promises.add(new Promise(header, digest, value));
  }

  /** On the request that completes a multipart upload, a checksum is of the whole object. */
  private static boolean isChecksumOfBody(String header, S3Message message) {
    return header.equals(CONTENT_MD5)
        || (header.startsWith(CHECKSUM)
            && !CHECKSUM_OPTIONS.contains(header)
            && !(message.method().equals("POST") && message.query().single("uploadId") != null));
  }

  private static Digest digestFor(String header) {
    Supplier<Digest> digest = Digest.BY_HEADER.get(header);
    if (digest == null) {
      throw S3Error.invalid("InvalidRequest", header + " is not a checksum that this server knows");
    }
    return digest.get();
  }

  private static boolean isBase64Of(int size, String value) {
    try {
      return Base64.getDecoder().decode(value).length == size;
    } catch (IllegalArgumentException notBase64) {
      return false;
    }
  }
}
