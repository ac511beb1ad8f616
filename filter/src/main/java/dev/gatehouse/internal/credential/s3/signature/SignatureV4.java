package dev.gatehouse.internal.credential.s3.signature;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.credential.s3.keys.AwsSecret;
import dev.gatehouse.internal.credential.s3.protocol.Digest;
import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.protocol.SignatureTimes;
import dev.gatehouse.internal.text.Alphabet;
import dev.gatehouse.internal.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** AWS Signature V4, in a header or a URL, for any service. Any region will do. */
public final class SignatureV4 implements Signature {
  public static final String ALGORITHM = "AWS4-HMAC-SHA256";
  static final String SIGNATURE = "X-Amz-Signature";

  private static final long MAX_EXPIRES = Duration.ofDays(7).toSeconds();

  /** The signature's own parameters are no headers. */
  private static final Set<String> OWN_PARAMETERS =
      Set.of(
          "x-amz-algorithm",
          "x-amz-credential",
          "x-amz-date",
          "x-amz-expires",
          "x-amz-signedheaders",
          "x-amz-signature");

  private final S3Message message;
  private final boolean presigned;
  private final String accessKeyId;
  private final String scope;
  private final String timestamp;
  private final SignedHeaders signedHeaders;
  private final String signature;

  /** The three fields that both forms have. */
  private record Fields(
      @Nullable String credential, @Nullable String signedHeaders, @Nullable String signature) {}

  private SignatureV4(
      S3Message sent, boolean presigned, Fields fields, String timestamp, String service) {
    this.presigned = presigned;
    this.timestamp = timestamp;
    if (fields.credential() == null
        || fields.signedHeaders() == null
        || fields.signature() == null) {
      throw malformed(presigned, "The signature needs Credential, SignedHeaders and Signature");
    }
    String[] credential = fields.credential().split("/", -1);
    if (credential.length != 5) {
      throw S3Error.denied(
          "The credential must be <access key id>/<date>/<region>/<service>/aws4_request");
    }
    if (!credential[1].equals(timestamp.substring(0, 8))
        || !credential[3].equals(service)
        || !credential[4].equals("aws4_request")) {
      throw malformed(
          presigned,
          "The credential must end in "
              + timestamp.substring(0, 8)
              + "/<region>/"
              + service
              + "/aws4_request");
    }
    accessKeyId = Text.fromHeader(credential[0]);
    scope = fields.credential().substring(credential[0].length() + 1);
    signature = fields.signature();
    signedHeaders = SignedHeaders.parse(fields.signedHeaders());
    for (String name : sent.headers().keySet()) {
      if ((name.equals("host")
              || name.equals(S3Message.ROLE)
              || S3Message.hyphenated(name).startsWith(S3Message.AMZ))
          && !signedHeaders.contains(name)) {
        throw S3Error.denied("The header " + name + " is not signed")
            .with("HeadersNotSigned", name);
      }
    }
    message = presigned ? sent.withDefaults(headersIn(sent.query())) : sent;
  }

  private static Map<String, String> headersIn(Query query) {
    Map<String, String> headers = query.asHeaders(SignatureV4::isHoisted);
    // Some SDKs put a checksum into every URL, although they have no body yet.
    headers.entrySet().removeIf(header -> Digest.isOfNothing(header.getKey(), header.getValue()));
    return headers;
  }

  private static boolean isHoisted(String name) {
    return name.startsWith(S3Message.AMZ)
        && name.length() > S3Message.AMZ.length()
        && !OWN_PARAMETERS.contains(name);
  }

  public static boolean isPresigned(S3Message message) {
    Query query = message.query();
    return query.single("X-Amz-Algorithm") != null
        || query.single("X-Amz-Credential") != null
        || query.single(SIGNATURE) != null;
  }

  /**
   * Throws an {@link S3Error} unless the signature is well formed, in date and for this service.
   */
  public static SignatureV4 parse(S3Message message, String service, Instant now) {
    return isPresigned(message)
        ? fromQuery(message, service, now)
        : fromHeader(message, service, now);
  }

  private static SignatureV4 fromHeader(S3Message message, String service, Instant now) {
    String authorization = message.headers().getOrDefault("authorization", "");
    int end = Text.indexOrEnd(authorization, ' ', 0);
    requireAlgorithm(authorization.substring(0, end));
    Map<String, String> fields = new HashMap<>();
    do {
      int start = end + 1;
      int equals = Text.indexOrEnd(authorization, '=', start);
      end = Text.indexOrEnd(authorization, ',', start);
      if (equals >= end
          || fields.put(
                  authorization.substring(start, equals).trim(),
                  authorization.substring(equals + 1, end).trim())
              != null) {
        throw malformed(
            false, "Authorization must have Credential, SignedHeaders and Signature, once each");
      }
    } while (end < authorization.length());
    String date = message.headers().getOrDefault("x-amz-date", message.header("date"));
    Instant time = SignatureTimes.parse(date);
    SignatureTimes.requireNear(time, now);
    return new SignatureV4(
        message,
        false,
        new Fields(fields.get("Credential"), fields.get("SignedHeaders"), fields.get("Signature")),
        compact(requireNonNull(date), time),
        service);
  }

  private static SignatureV4 fromQuery(S3Message message, String service, Instant now) {
    Query query = message.query();
    requireAlgorithm(query.single("X-Amz-Algorithm"));
    String expires = query.single("X-Amz-Expires");
    if (expires == null) {
      throw malformed(true, "The URL has no X-Amz-Expires; it may have been cut at an ampersand");
    }
    if (expires.isEmpty()
        || expires.length() > 9
        || !Alphabet.DIGITS.spells(expires)
        || Long.parseLong(expires) > MAX_EXPIRES) {
      throw malformed(true, "X-Amz-Expires must be 0 to " + MAX_EXPIRES + " seconds");
    }
    String date = query.single("X-Amz-Date");
    Instant time = SignatureTimes.parse(date);
    // Or a URL dated next year would outlast the limit.
    if (time.isAfter(now.plus(SignatureTimes.MAX_SKEW))) {
      throw S3Error.denied("Request is not valid yet");
    }
    SignatureTimes.requireUnexpired(time.plusSeconds(Long.parseLong(expires)), now);
    return new SignatureV4(
        message,
        true,
        new Fields(
            query.single("X-Amz-Credential"),
            query.single("X-Amz-SignedHeaders"),
            query.single(SIGNATURE)),
        compact(requireNonNull(date), time),
        service);
  }

  @Override
  public String accessKeyId() {
    return accessKeyId;
  }

  @Override
  public S3Message message() {
    return message;
  }

  @Override
  public Optional<ChunkSignatures> verify(AwsSecret secret, @Nullable String hostBucket) {
    String payloadLine = message.header(S3Message.PAYLOAD_MODE);
    if (payloadLine == null && !presigned) {
      throw S3Error.invalid("InvalidRequest", "A signed request needs " + S3Message.PAYLOAD_MODE);
    }
    AwsSecret.SigningKey key =
        verifyLiteral(secret, requireNonNullElse(payloadLine, S3Message.UNSIGNED_PAYLOAD));
    return presigned
        ? Optional.empty()
        : Optional.of(new ChunkSignatures(key, timestamp, scope, signature));
  }

  /** Verifies by S3's rule. Clients sign the path as they sent it, or as AWS would encode it. */
  public AwsSecret.SigningKey verifyLiteral(AwsSecret secret, String payloadLine) {
    String sent = message.path();
    Optional<AwsSecret.SigningKey> key =
        Text.isAscii(sent) ? check(secret, message, sent, payloadLine) : Optional.empty();
    return key.orElseGet(() -> require(secret, Respellings.ofPath(sent), payloadLine));
  }

  /** Verifies by the rule of every other service, given the body's SHA-256 in hex. */
  public AwsSecret.SigningKey verifyNormalized(AwsSecret secret, String bodyHash) {
    return require(secret, List.of(CanonicalRequest.normalized(message.path())), bodyHash);
  }

  private AwsSecret.SigningKey require(AwsSecret secret, List<String> paths, String payloadLine) {
    Respellings respellings = new Respellings(message, paths, signedHeaders.names());
    return respellings
        .all()
        .flatMap(spelling -> check(secret, spelling, spelling.path(), payloadLine).stream())
        .findFirst()
        .orElseThrow(() -> mismatch(respellings.likeliest(), payloadLine));
  }

  private Optional<AwsSecret.SigningKey> check(
      AwsSecret secret, S3Message spelling, String path, String payloadLine) {
    String canonical = CanonicalRequest.of(spelling, path, signedHeaders, payloadLine);
    return canonical == null
        ? Optional.empty()
        : secret.verifyV4(signature, stringToSign(canonical), scope);
  }

  private String stringToSign(String canonical) {
    return ALGORITHM + "\n" + timestamp + "\n" + scope + "\n" + Digest.sha256Hex(canonical);
  }

  private S3Error mismatch(S3Message spelling, String payloadLine) {
    String canonical = CanonicalRequest.of(spelling, spelling.path(), signedHeaders, payloadLine);
    if (canonical == null) {
      String missing =
          signedHeaders.names().stream()
              .filter(name -> spelling.header(name) == null)
              .findFirst()
              .orElseThrow();
      return new S3Error(
          403,
          "SignatureDoesNotMatch",
          "The signed header " + missing + " did not arrive; a proxy may have dropped it");
    }
    S3Error error = S3Error.mismatch("the request").with("StringToSign", stringToSign(canonical));
    return message.header(S3Message.SESSION_TOKEN) == null
        ? error.with("CanonicalRequest", canonical)
        : error;
  }

  private static String compact(String sent, Instant time) {
    return sent.endsWith("Z") ? sent : SignatureTimes.COMPACT.format(time);
  }

  private static void requireAlgorithm(@Nullable String algorithm) {
    if (!ALGORITHM.equals(algorithm)) {
      throw S3Error.invalid("InvalidArgument", "The signing algorithm must be " + ALGORITHM);
    }
  }

  private static S3Error malformed(boolean presigned, String cause) {
    return S3Error.invalid(
        presigned ? "AuthorizationQueryParametersError" : "AuthorizationHeaderMalformed", cause);
  }
}
