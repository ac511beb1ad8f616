package dev.gatehouse.internal.credential.s3.signature;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.credential.s3.keys.AwsSecret;
import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.protocol.SignatureTimes;
import dev.gatehouse.internal.text.Text;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * S3's Signature V2, in a header or a URL.
 *
 * @param dateLine what stands for the time in the string to sign
 */
record SignatureV2(S3Message message, String accessKeyId, String signature, String dateLine)
    implements Signature {
  static final String PREFIX = "AWS ";
  static final String KEY_ID = "AWSAccessKeyId";

  /** The only parameters that this signature covers. */
  private static final Set<String> SUB_RESOURCES =
      Set.of(
          """
          accelerate acl analytics cors defaultObjectAcl delete inventory lifecycle location logging
          metrics notification object-lock partNumber policy replication requestPayment restore
          response-cache-control response-content-disposition response-content-encoding
          response-content-language response-content-type response-expires select select-type
          storageClass tagging torrent uploadId uploads versionId versioning versions website\
          """
              .split("\\s"));

  /**
   * Whoever holds a URL, or saw a request, could add one of these, and so make it another
   * operation's.
   */
  private static final List<String> UNSIGNED_OPERATIONS =
      List.of("ownershipControls", "policyStatus", "publicAccessBlock");

  static SignatureV2 parse(S3Message message, Instant now) {
    if (message.header(S3Message.ROLE) != null) {
      throw S3Error.denied("Signature V2 cannot sign the header role; use V4");
    }
    for (String name : message.headers().keySet()) {
      if (!name.startsWith(S3Message.AMZ) && S3Message.hyphenated(name).startsWith(S3Message.AMZ)) {
        throw S3Error.denied("The header " + name + " is not signed");
      }
    }
    String keyId = message.query().single(KEY_ID);
    return keyId == null ? fromHeader(message, now) : fromQuery(message, keyId, now);
  }

  private static SignatureV2 fromHeader(S3Message message, Instant now) {
    String authorization = requireNonNull(message.header("authorization"));
    int colon = authorization.lastIndexOf(':');
    if (colon < 0) {
      throw S3Error.invalid(
          "InvalidArgument", "Authorization must be AWS <access key id>:<signature>");
    }
    if (!message.method().equals("GET")) {
      refuseUnsignedOperation(message);
    }
    String amzDate = message.header("x-amz-date");
    String date = message.header("date");
    SignatureTimes.requireNear(SignatureTimes.parse(amzDate == null ? date : amzDate), now);
    return new SignatureV2(
        message,
        Text.fromHeader(authorization.substring(PREFIX.length(), colon)),
        authorization.substring(colon + 1),
        amzDate == null ? requireNonNull(date) : "");
  }

  private static SignatureV2 fromQuery(S3Message message, String keyId, Instant now) {
    String expires = message.query().single("Expires");
    String signature = message.query().single("Signature");
    if (signature == null || expires == null || !expires.matches("[0-9]{1,12}")) {
      throw S3Error.denied("The URL needs Signature, and Expires in seconds since 1970");
    }
    refuseUnsignedOperation(message);
    SignatureTimes.requireUnexpired(Instant.ofEpochSecond(Long.parseLong(expires)), now);
    Map<String, String> hoisted =
        message
            .query()
            .asHeaders(
                name ->
                    name.startsWith(S3Message.AMZ)
                        || name.equals("content-type")
                        || name.equals("content-md5"));
    // Base64 has no spaces, so each is a plus that the client did not encode.
    return new SignatureV2(
        message.withDefaults(hoisted), keyId, signature.replace(' ', '+'), expires);
  }

  private static void refuseUnsignedOperation(S3Message message) {
    for (String name : UNSIGNED_OPERATIONS) {
      if (message.query().single(name) != null) {
        throw S3Error.denied("Signature V2 cannot sign ?" + name + "; use V4");
      }
    }
  }

  @Override
  public Optional<ChunkSignatures> verify(AwsSecret secret, @Nullable String hostBucket) {
    if (signs(secret, message, hostBucket)
        || new Respellings(message, Respellings.ofPath(message.path()), List.of("content-type"))
            .all()
            .anyMatch(spelling -> signs(secret, spelling, hostBucket))) {
      return Optional.empty();
    }
    S3Error mismatch = S3Error.mismatch("the request");
    throw message.header(S3Message.SESSION_TOKEN) == null
        ? mismatch.with("StringToSign", stringToSign(message, pathOf(message, hostBucket)))
        : mismatch;
  }

  private boolean signs(AwsSecret secret, S3Message spelling, @Nullable String hostBucket) {
    String path = pathOf(spelling, hostBucket);
    // Boto asks for /bucket but signs /bucket/.
    return secret.madeV2(signature, stringToSign(spelling, path))
        || (path.lastIndexOf('/') == 0
            && path.length() > 1
            && secret.madeV2(signature, stringToSign(spelling, path + "/")));
  }

  private static String pathOf(S3Message spelling, @Nullable String hostBucket) {
    return hostBucket == null ? spelling.path() : "/" + hostBucket + spelling.path();
  }

  private String stringToSign(S3Message spelling, String path) {
    StringBuilder text = new StringBuilder(spelling.method()).append('\n');
    text.append(spelling.headers().getOrDefault("content-md5", "")).append('\n');
    text.append(spelling.headers().getOrDefault("content-type", "")).append('\n');
    text.append(dateLine).append('\n');
    new TreeMap<>(spelling.headers())
        .forEach(
            (name, value) -> {
              if (name.startsWith(S3Message.AMZ)) {
                text.append(name).append(':').append(value).append('\n');
              }
            });
    String subResources =
        spelling.query().parameters().stream()
            .filter(parameter -> SUB_RESOURCES.contains(parameter.name()))
            .sorted(Comparator.comparing(Query.Parameter::name))
            .map(
                parameter ->
                    parameter.name() + (parameter.value().isEmpty() ? "" : "=" + parameter.value()))
            .collect(joining("&"));
    String resource = subResources.isEmpty() ? path : path + "?" + subResources;
    return text.append(new String(resource.getBytes(UTF_8), ISO_8859_1)).toString();
  }
}
