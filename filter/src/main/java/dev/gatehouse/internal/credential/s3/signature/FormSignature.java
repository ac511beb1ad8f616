package dev.gatehouse.internal.credential.s3.signature;

import dev.gatehouse.internal.credential.s3.keys.AwsSecret;
import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.protocol.SignatureTimes;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The signature of a form, which is over the text of its policy alone.
 *
 * @param message stands for the form, with only its session token
 * @param scope null for Signature V2, as is {@code time}
 */
public record FormSignature(
    S3Message message,
    String accessKeyId,
    @Nullable String scope,
    @Nullable Instant time,
    String policy,
    String signature)
    implements Signature {
  private static final String V2_KEY = "awsaccesskeyid";
  private static final String V4_KEY = "x-amz-credential";

  /** Takes the fields by lower-case name, and throws an {@link S3Error} unless they are signed. */
  public static FormSignature of(Map<String, String> fields, Instant now) {
    if (fields.containsKey(V2_KEY) && fields.containsKey(V4_KEY)) {
      throw S3Error.invalid("InvalidArgument", "A form can have only one signature");
    }
    String token = fields.get(S3Message.SESSION_TOKEN);
    S3Message message =
        new S3Message(
            "POST",
            "",
            Query.parse(null),
            token == null ? Map.of() : Map.of(S3Message.SESSION_TOKEN, token));
    String policy = field(fields, "policy");
    if (fields.containsKey(V2_KEY)) {
      return new FormSignature(
          message, field(fields, V2_KEY), null, null, policy, field(fields, "signature"));
    }
    String[] credential = field(fields, V4_KEY).split("/", 2);
    if (!field(fields, "x-amz-algorithm").equals(SignatureV4.ALGORITHM)) {
      throw S3Error.invalid("InvalidArgument", "x-amz-algorithm must be " + SignatureV4.ALGORITHM);
    }
    Instant time = SignatureTimes.parse(field(fields, "x-amz-date"));
    // Or a policy's limit on the signature's age would never be reached.
    if (time.isAfter(now.plus(SignatureTimes.MAX_SKEW))) {
      throw S3Error.denied("Request is not valid yet");
    }
    String day = SignatureTimes.COMPACT.format(time).substring(0, 8);
    if (credential.length != 2
        || !credential[1].matches(Pattern.quote(day) + "/[^/]*/s3/aws4_request")) {
      throw S3Error.invalid(
          "InvalidArgument",
          V4_KEY + " must be <access key id>/" + day + "/<region>/s3/aws4_request");
    }
    return new FormSignature(
        message, credential[0], credential[1], time, policy, field(fields, "x-amz-signature"));
  }

  private static String field(Map<String, String> fields, String name) {
    String value = fields.get(name);
    if (value == null) {
      throw S3Error.invalid(
          "InvalidArgument", "The form needs the field " + name + ", before its file");
    }
    return value;
  }

  @Override
  public Optional<ChunkSignatures> verify(AwsSecret secret, @Nullable String hostBucket) {
    boolean made =
        scope == null
            ? secret.madeV2(signature, policy)
            : secret.verifyV4(signature, policy, scope).isPresent();
    if (!made) {
      throw S3Error.mismatch("the form's policy");
    }
    return Optional.empty();
  }

  /** Leaves out what would let a reader of a log post the form. */
  @Override
  public String toString() {
    return "FormSignature[" + accessKeyId + "]";
  }
}
