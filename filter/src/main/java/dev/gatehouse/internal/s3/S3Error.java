package dev.gatehouse.internal.s3;

import dev.gatehouse.internal.Refusal;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;

/** A refusal with one of S3's codes, which SDKs act on. */
public final class S3Error extends Refusal {

  private final String code;
  private final Map<String, String> details = new LinkedHashMap<>();

  S3Error(int status, String code, String cause) {
    super(status, cause);
    this.code = code;
  }

  /** Gives a code to a refusal from the parts of the filter that know nothing of S3. */
  static S3Error of(Refusal refusal) {
    if (refusal instanceof S3Error error) {
      return error;
    }
    return switch (refusal.status()) {
      case 401, 403 -> denied(refusal.reason());
      case 429 -> new S3Error(429, "SlowDown", refusal.reason());
      case 500 -> new S3Error(500, "InternalError", refusal.reason());
      case 503 -> new S3Error(503, "ServiceUnavailable", refusal.reason());
      default -> new S3Error(refusal.status(), "InvalidRequest", refusal.reason());
    };
  }

  static S3Error denied(String cause) {
    return new S3Error(403, "AccessDenied", cause);
  }

  static S3Error invalid(String code, String cause) {
    return new S3Error(400, code, cause);
  }

  static S3Error mismatch(String what) {
    return new S3Error(
        403,
        "SignatureDoesNotMatch",
        "The signature of " + what + " does not match; check the secret key");
  }

  public String code() {
    return code;
  }

  /** Adds what the client needs to find its mistake, given as header bytes. */
  S3Error with(String element, String bytes) {
    details.put(element, Text.fromHeader(bytes));
    return this;
  }

  Reply toReply() {
    String requestId = Secrets.randomHex();
    StringBuilder fields =
        new StringBuilder(Xml.text("Code", code) + Xml.text("Message", reason()));
    details.forEach((element, text) -> fields.append(Xml.text(element, text)));
    String error = Xml.parent("Error", fields.toString(), Xml.text("RequestId", requestId));
    return Xml.reply(status(), "application/xml", error).with("x-amz-request-id", requestId);
  }
}
