package dev.gatehouse.internal.credential.s3.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.signature.FormSignature;
import dev.gatehouse.internal.http.form.FormReader;
import java.io.ByteArrayInputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Takes a policy's JSON, or the body of a form. A policy lets no field through that it does not
 * name, and a form's fields stay within their limit.
 */
public final class UploadFormFuzzer implements Fuzzer {
  @Override
  public boolean accepts(String input) {
    byte[] bytes = input.getBytes(ISO_8859_1);
    return input.startsWith("--") ? acceptsForm(bytes) : acceptsPolicy(bytes);
  }

  private static boolean acceptsForm(byte[] body) {
    String type = "multipart/form-data; boundary=b";
    UploadForm form =
        UploadForm.read(
            () -> new FormReader(new ByteArrayInputStream(body), type, Clock.systemUTC()));
    Optional<Map<String, String>> fields = Fuzzer.unless(S3Error.class, form::expandedFields);
    fields.ifPresent(
        all -> assertTrue(String.join("", all.values()).length() <= UploadForm.MAX_BYTES));
    return fields
        .flatMap(all -> Fuzzer.unless(S3Error.class, () -> FormSignature.of(all, NOW)))
        .isPresent();
  }

  private static boolean acceptsPolicy(byte[] json) {
    Optional<PostPolicy> parsed =
        Fuzzer.unless(
            S3Error.class, () -> PostPolicy.parse(Base64.getEncoder().encodeToString(json)));
    parsed.ifPresent(
        policy -> {
          assertTrue(policy.minBytes() >= 0 && policy.maxBytes() >= 0);
          Map<String, String> fields = new HashMap<>();
          policy.matches().forEach(match -> fields.put(match.field(), match.text()));
          // No parsed name is in capitals.
          fields.put("UNNAMED", "");
          assertThrows(
              S3Error.class,
              () -> policy.enforce(fields.getOrDefault("bucket", "b"), fields, Instant.MIN));
        });
    return parsed.isPresent();
  }
}
