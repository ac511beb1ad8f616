package dev.gatehouse.internal.credential.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.s3.body.DecodedRequest;
import dev.gatehouse.internal.credential.s3.body.Payload;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.signature.ChunkSignatures;
import dev.gatehouse.internal.credential.s3.signature.Signature;
import dev.gatehouse.internal.credential.s3.signature.SignatureV4;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.body.VerifiedBody;
import dev.gatehouse.internal.http.body.VerifiedRequest;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lets S3 clients in. Whatever the payload mode, this is the one place that names the caller. */
public final class S3Authenticator {
  /**
   * What a request with a good signature, or with none, means.
   *
   * @param caller null for an unsigned request
   * @param copySource what the request reads beside its own resource
   * @param namedByHost whether the host name, and not the path, names the bucket
   * @param request to pass on in place of the original
   */
  public record Verified(
      @Nullable Caller caller,
      Resource resource,
      @Nullable Resource copySource,
      boolean namedByHost,
      HttpServletRequest request) {}

  static final Set<String> METHODS = Set.of("GET", "HEAD", "PUT", "POST", "DELETE");
  private static final List<String> PRESIGNING =
      List.of("X-Amz-Algorithm=", "X-Amz-Credential=", "X-Amz-Signature=", "AWSAccessKeyId=");

  /**
   * With these, a servlet that also speaks Swift would read, write or share more than was signed.
   */
  private static final List<String> SWIFT_HEADERS =
      List.of(
          "x-copy-from",
          "destination",
          "x-symlink-",
          "x-object-manifest",
          "x-static-large-object",
          "x-container-",
          "x-account-",
          "x-remove-");

  private final SignatureVerifier verifier;
  private final S3Addresses addresses;
  private final BucketNames names;
  private final Proxies proxies;
  private final Clock clock;
  private final S3Forms forms;
  private final ClaimedBuckets claimed;

  public S3Authenticator(
      Config config, Proxies proxies, SignatureVerifier verifier, BucketNames names, Clock clock) {
    this.names = names;
    this.verifier = verifier;
    this.addresses = new S3Addresses(config);
    this.proxies = proxies;
    this.clock = clock;
    forms = new S3Forms(verifier, addresses, names, proxies, clock);
    claimed = new ClaimedBuckets(verifier, addresses, names);
  }

  public S3Forms forms() {
    return forms;
  }

  public ClaimedBuckets claimedBuckets() {
    return claimed;
  }

  /** Returns whether the request carries an S3 signature, good or bad. */
  public static boolean isSigned(HttpServletRequest request) {
    String authorization = request.getHeader("Authorization");
    String query = request.getQueryString();
    // A browser's preflight repeats the URL of a request that was signed for another method.
    return ((authorization != null && authorization.startsWith("AWS"))
            || (query != null && isPresigned(query)))
        && !request.getMethod().equals("OPTIONS");
  }

  private static boolean isPresigned(String query) {
    for (int start = 0; start < query.length(); start = Text.indexOrEnd(query, '&', start) + 1) {
      for (String parameter : PRESIGNING) {
        if (query.startsWith(parameter, start)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Throws a {@link Refusal} unless the signature is good. */
  public Verified verify(HttpServletRequest request, RequestPath path) {
    S3Message sent = S3Message.of(request);
    refuseSwift(sent);
    Signature signature = Signature.of(sent, clock.instant());
    S3Message message = signature.message();
    String hostBucket = addresses.bucketIn(requireNonNull(message.header("host")));
    SignatureVerifier.Verified<Optional<ChunkSignatures>> verified =
        verifier.verify(
            signature,
            () -> RequestTrace.of(request, proxies),
            secret -> signature.verify(secret, hostBucket));
    Payload payload = new Payload(message, verified.result(), VerifiedRequest.isBodiless(request));
    return admit(verified.signer().caller(), request, path, sent, message, payload);
  }

  /** Throws a {@link Refusal} unless the request names a bucket that anyone could be let into. */
  public Verified admitUnsigned(HttpServletRequest request, RequestPath path) {
    if (!names.areGlobal()) {
      throw S3Error.denied(
          "An S3 request must be signed, unless bucket_names = global. Swift's API is under /v1/");
    }
    S3Message sent = S3Message.of(request);
    refuseSwift(sent);
    if (sent.query().parameters().stream()
        .anyMatch(given -> given.name().startsWith("response-"))) {
      throw S3Error.invalid("InvalidRequest", "An unsigned request cannot choose response headers");
    }
    Payload payload = Payload.ofAnonymous(sent, VerifiedRequest.isBodiless(request));
    return admit(null, request, path, sent, sent, payload);
  }

  /** Takes the message as it was sent, and with the headers that its URL stands for. */
  private Verified admit(
      @Nullable Caller caller,
      HttpServletRequest request,
      RequestPath path,
      S3Message sent,
      S3Message message,
      Payload payload) {
    String account = caller == null ? "" : caller.accountId().orElseThrow();
    String hostBucket = addresses.bucketIn(requireNonNull(message.header("host")));
    boolean bodiless = VerifiedRequest.isBodiless(request);
    VerifiedBody body = payload.needsChecking() ? new VerifiedBody(request, payload) : null;
    if (body != null
        && (bodiless || payload.decodedLength().equals(Optional.of(0L)))
        && !body.verifyNow()) {
      throw body.refusal()
          .orElseGet(() -> S3Error.invalid("IncompleteBody", "The body was cut short"));
    }
    Resource named = addresses.resource(account, hostBucket, path);
    boolean inOwnAccount = named.container() == null || S3Addresses.createsBucket(named, message);
    if (inOwnAccount && caller == null) {
      throw S3Error.denied("An unsigned request cannot list or create buckets");
    }
    Resource source = S3Addresses.copySource(account, message);
    return new Verified(
        caller,
        inOwnAccount ? named : locate(named, caller),
        source == null ? null : locate(source, caller),
        hostBucket != null,
        body == null && message.headers().size() == sent.headers().size()
            ? request
            : new DecodedRequest(request, message, payload, body));
  }

  /**
   * For a front end that has built the string to sign itself, and has checked its time and the
   * body. Returns whose signature it is, if it is good. A temporary key never is, since that front
   * end knows only whole users.
   */
  public static Optional<SignerLookup.Signer> verify(
      SignerLookup signers, String accessKeyId, String signature, byte[] stringToSign) {
    String text = new String(stringToSign, ISO_8859_1);
    String[] lines = text.split("\n", -1);
    boolean v4 = lines[0].equals(SignatureV4.ALGORITHM);
    if (v4 && !(lines.length == 4 && lines[2].matches("[0-9]{8}/[^/]*/s3/aws4_request"))) {
      return Optional.empty();
    }
    return signers
        .find(accessKeyId)
        .filter(
            signer ->
                v4
                    ? signer.secret().verifyV4(signature, text, lines[2]).isPresent()
                    : signer.secret().madeV2(signature, text));
  }

  private Resource locate(Resource named, @Nullable Caller caller) {
    return names
        .locate(named, caller)
        .orElseThrow(() -> new S3Error(404, "NoSuchBucket", "There is no such bucket"));
  }

  private static void refuseSwift(S3Message message) {
    if (!METHODS.contains(message.method())) {
      throw new S3Error(405, "MethodNotAllowed", "S3 has no such method");
    }
    for (String sent : message.headers().keySet()) {
      String name = S3Message.hyphenated(sent);
      // Most headers are these, and none of them is Swift's.
      if (name.startsWith(S3Message.AMZ)) {
        continue;
      }
      for (String prefix : SWIFT_HEADERS) {
        if (name.startsWith(prefix)) {
          throw S3Error.invalid(
              "InvalidRequest", "An S3 request cannot have Swift's header " + sent);
        }
      }
    }
  }
}
