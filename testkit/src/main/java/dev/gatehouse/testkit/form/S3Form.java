package dev.gatehouse.testkit.form;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** S3's upload form, signed for an hour. Conditions are JSON in single quotes. */
public final class S3Form {
  public static final String TYPE = "multipart/form-data; boundary=b0undary";
  public static final String END = "\r\n--b0undary--\r\n";

  private final S3Key key;
  private final String bucket;
  private final Map<String, String> fields = new LinkedHashMap<>();
  private final List<String> conditions = new ArrayList<>();
  private final Map<String, String> afterSigning = new LinkedHashMap<>();
  private final Instant signed;
  private boolean v2;
  private String filename = "photo.png";

  /** Takes the bucket as a path. The policy names it, and nothing else yet. */
  public S3Form(S3Key key, String bucket) {
    this.key = key;
    this.bucket = bucket;
    signed = key.clock().instant();
    condition("{'bucket':'" + bucket.substring(1) + "'}");
  }

  /** Adds a field, with the condition that it has this value. */
  public S3Form fixed(String name, String value) {
    return field(name, value).condition("{'" + name + "':'" + value + "'}");
  }

  /** Adds a field, with the condition that it starts with the prefix. */
  public S3Form prefixed(String name, String prefix, String value) {
    return field(name, value).condition("['starts-with','$" + name + "','" + prefix + "']");
  }

  /** Adds or replaces a field, as whoever fills in the form can. */
  public S3Form field(String name, String value) {
    afterSigning.put(name, value);
    return this;
  }

  public S3Form condition(String json) {
    conditions.add(json);
    return this;
  }

  public S3Form withoutBucketCondition() {
    conditions.remove(0);
    return this;
  }

  public S3Form v2() {
    v2 = true;
    return this;
  }

  public S3Form filename(String name) {
    filename = name;
    return this;
  }

  public Http.Request request(String file) {
    return post(bucket, head() + file + END);
  }

  public Http.Request post(String path, String body) {
    return key.http().post(path).header("Content-Type", TYPE).body(body);
  }

  public Http.Response send(String file) {
    return request(file).send();
  }

  /** Returns the body up to the file's first byte. */
  public String head() {
    fields.clear();
    if (!key.sessionToken().isEmpty()) {
      fields.put("x-amz-security-token", key.sessionToken());
    }
    if (v2) {
      fields.put("Signature", key.signV2(addPolicy()));
      fields.put("AWSAccessKeyId", key.id());
    } else {
      signV4();
    }
    fields.putAll(afterSigning);
    StringBuilder head = new StringBuilder();
    fields.forEach((name, value) -> head.append(part(name, "") + value + "\r\n"));
    return head + part("file", "; filename=\"" + filename + "\"");
  }

  public static String part(String name, String parameters) {
    return "--b0undary\r\nContent-Disposition: form-data; name=\"%s\"%s\r\n\r\n"
        .formatted(name, parameters);
  }

  private void signV4() {
    String time = signed.truncatedTo(ChronoUnit.SECONDS).toString().replaceAll("[-:]", "");
    String scope = time.substring(0, 8) + "/anywhere/s3/aws4_request";
    fields.put("X-Amz-Algorithm", "AWS4-HMAC-SHA256");
    fields.put("X-Amz-Credential", key.id() + "/" + scope);
    fields.put("X-Amz-Date", time);
    byte[] chained = ("AWS4" + key.secret()).getBytes(UTF_8);
    for (String step : scope.split("/", -1)) {
      chained = hmac(chained, step);
    }
    fields.put("X-Amz-Signature", HexFormat.of().formatHex(hmac(chained, addPolicy())));
  }

  /** Covers the fields that the signer has added so far. */
  private String addPolicy() {
    List<String> all = new ArrayList<>(conditions);
    fields.forEach((name, value) -> all.add("{'" + name + "':'" + value + "'}"));
    String json =
        "{'expiration':'%s','conditions':[%s]}"
            .formatted(signed.plusSeconds(3600), String.join(",", all))
            .replace('\'', '"');
    String policy = Base64.getEncoder().encodeToString(json.getBytes(UTF_8));
    fields.put("Policy", policy);
    return policy;
  }

  private static byte[] hmac(byte[] secret, String text) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret, "HmacSHA256"));
      return mac.doFinal(text.getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
