package dev.gatehouse.storage.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.regex.Pattern;

/** S3's rules for what is new. What is stored already, or comes by Swift's API, need not fit. */
final class S3Limits {
  private static final int METADATA_BYTES = 2048;
  private static final Pattern BUCKET_NAME =
      Pattern.compile("(?!.*\\.\\.)(?!(\\d+\\.){3}\\d+$)[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]");

  private S3Limits() {}

  static void checkBucketName(String name) {
    if (!BUCKET_NAME.matcher(name).matches()) {
      throw new S3Refusal(
          400,
          "InvalidBucketName",
          "A new bucket's name must be 3 to 63 lower-case letters, digits, hyphens or single"
              + " periods, start and end with a letter or digit, and not be an IP address");
    }
  }

  static void checkMetadata(Map<String, String> metadata) {
    if (metadata.containsKey("")) {
      throw S3Refusal.invalid("A metadata name is empty");
    }
    int size =
        metadata.entrySet().stream()
            .mapToInt(item -> (item.getKey() + item.getValue()).getBytes(UTF_8).length)
            .sum();
    if (size > METADATA_BYTES) {
      throw new S3Refusal(
          400, "MetadataTooLarge", "The metadata is over " + METADATA_BYTES + " bytes in all");
    }
  }
}
