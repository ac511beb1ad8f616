package dev.gatehouse.internal.credential.s3;

import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.credential.s3.keys.AwsSecret;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.s3.keys.TemporaryKey;
import dev.gatehouse.internal.credential.s3.keys.TemporaryKeys;
import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.signature.Signature;
import dev.gatehouse.internal.credential.s3.signature.SignatureV4;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.throttle.LookupLimit;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds who holds the key that a signature names, whether that key is lasting or temporary. */
public final class SignatureVerifier {
  /** Stands in for a user that cannot sign, so that the refusal is the same as for a wrong key. */
  private final AwsSecret decoy = new AwsSecret(Secrets.randomHex());

  private final SignerLookup signers;
  private final TemporaryKeys temporaryKeys;
  private final Roles roles;
  private final Clock clock;

  /** Whose signature it is, and what checking it gave. */
  public record Verified<T>(SignerLookup.Signer signer, T result) {}

  public SignatureVerifier(
      SignerLookup signers, TemporaryKeys temporaryKeys, Roles roles, Clock clock) {
    this.signers = signers;
    this.temporaryKeys = temporaryKeys;
    this.roles = roles;
    this.clock = clock;
  }

  /** Returns a request's headers as {@link #verifyHeader} takes them. */
  public static Map<String, String> headersOf(HttpServletRequest request) {
    return S3Message.of(request).headers();
  }

  /**
   * Verifies the Signature V4 in the header of an S3 request that another front end has received,
   * or throws an {@link S3Error}. The body is that front end's to check. The signer's caller is
   * restricted if the key is temporary, and must not be reported as its whole user.
   *
   * @param target the path and the query, as they were sent
   * @param headers by lower-case name, trimmed, repeats joined by commas, one character for each
   *     byte
   */
  public SignerLookup.Signer verifyHeader(
      String method, String target, Map<String, String> headers, RequestTrace trace) {
    String[] parts = target.split("\\?", 2);
    S3Message message =
        new S3Message(method, parts[0], Query.parse(parts.length == 2 ? parts[1] : null), headers);
    if (SignatureV4.isPresigned(message) || message.header("authorization") == null) {
      throw S3Error.denied("The signature must be in the Authorization header");
    }
    SignatureV4 signature = SignatureV4.parse(message, Signature.SERVICE, clock.instant());
    String payloadLine = headers.getOrDefault(S3Message.PAYLOAD_MODE, S3Message.UNSIGNED_PAYLOAD);
    return verify(signature, () -> trace, secret -> signature.verifyLiteral(secret, payloadLine))
        .signer();
  }

  /** Hands the key's secret to {@code check}, which throws unless that made the signature. */
  public <T> Verified<T> verify(
      Signature signature, Supplier<RequestTrace> trace, Function<AwsSecret, T> check) {
    try {
      Verified<T> verified =
          signers
              .throttled(
                  signature.accessKeyId(), trace, () -> Optional.of(verified(signature, check)))
              .orElseThrow();
      verified.signer().admit();
      return verified;
    } catch (Suspended suspended) {
      trace.get().setClaimedUser(suspended.user().toString());
      throw S3Error.denied(suspended.reason());
    }
  }

  /** Returns the id of the account whose key this would be. Nothing has been proved. */
  Optional<String> accountOf(String id, @Nullable String sessionToken) {
    Optional<SignerLookup.Signer> signer;
    if (TemporaryKey.isId(id)) {
      signer = Optional.ofNullable(sessionToken).flatMap(t -> temporaryKeys.find(id, new Token(t)));
    } else {
      // No login throttle stands before this look-up of a user's name.
      signer = signers.isUserName(id) ? LookupLimit.run(() -> signers.find(id)) : signers.find(id);
    }
    return signer.flatMap(found -> found.owner().accountId());
  }

  private <T> Verified<T> verified(Signature signature, Function<AwsSecret, T> check) {
    Optional<SignerLookup.Signer> signer = signerOf(signature);
    T result = check.apply(signer.map(SignerLookup.Signer::secret).orElse(decoy));

    return new Verified<>(signer.orElseThrow(), result);
  }

  private Optional<SignerLookup.Signer> signerOf(Signature signature) {
    String id = signature.accessKeyId();
    String sessionToken = signature.message().header(S3Message.SESSION_TOKEN);
    if (TemporaryKey.isId(id)) {
      return Optional.of(temporary(id, sessionToken));
    }
    if (sessionToken != null) {
      throw S3Error.invalid("InvalidToken", "This access key takes no session token");
    }
    Optional<SignerLookup.Signer> signer = signers.find(id);
    if (signer.isEmpty() && !signers.isUserName(id)) {
      throw new S3Error(
          403, "InvalidAccessKeyId", "The access key is unknown, expired, switched off or deleted");
    }
    return signer;
  }

  private SignerLookup.Signer temporary(String id, @Nullable String sessionToken) {
    if (sessionToken == null) {
      throw new S3Error(
          403, "InvalidAccessKeyId", "A temporary access key needs its session token");
    }
    SignerLookup.Signer signer =
        temporaryKeys
            .find(id, new Token(sessionToken))
            .orElseThrow(
                () ->
                    S3Error.invalid(
                        "InvalidToken",
                        "The session token is not this key's, or has been revoked"));
    if (clock.millis() >= signer.expires()) {
      throw S3Error.invalid("ExpiredToken", "The session token has expired");
    }
    // The Authorizer asks this too, but another front end that has a key verified does not.
    Caller caller = signer.caller();
    if (signer.role() != null
        && roles.accountRules(caller.account()).heldBy(caller).all().isEmpty()) {
      throw S3Error.denied("The key's role is gone, or no longer has its user or its trust");
    }
    return signer;
  }
}
