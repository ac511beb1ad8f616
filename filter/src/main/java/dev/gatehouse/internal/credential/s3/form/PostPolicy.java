package dev.gatehouse.internal.credential.s3.form;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * What the signer of a form lets it contain.
 *
 * @param minBytes the least size of the file, as {@code maxBytes} is the greatest
 */
public record PostPolicy(Instant expiration, List<Match> matches, long minBytes, long maxBytes) {
  private static final String BUCKET = "bucket";

  /** The policy cannot name its own text or signature. */
  private static final Set<String> EXEMPT =
      Set.of(UploadForm.POLICY, "x-amz-signature", "signature", "awsaccesskeyid");

  /** A condition on one field. An absent field counts as empty. */
  record Match(String field, boolean byPrefix, String text) {
    boolean holdsFor(String value) {
      if (!byPrefix) {
        return value.equals(text);
      }
      // Of "image/png, text/html", a browser takes the last.
      return field.equals("content-type")
          ? Arrays.stream(value.split(",", -1)).allMatch(type -> type.strip().startsWith(text))
          : value.startsWith(text);
    }
  }

  /** Throws an {@link S3Error} unless every part of the policy is understood. */
  public static PostPolicy parse(String base64) {
    try {
      JsonNode json = Json.parseBody(decode(base64));
      Json.checkFields(json, List.of("expiration", "conditions"));
      require(json.path("conditions").isArray(), "it has no list \"conditions\"");
      return of(Json.time(json, "expiration"), json.path("conditions"));
    } catch (IllegalArgumentException e) {
      throw S3Error.invalid("InvalidPolicyDocument", "Invalid Policy: " + e.getMessage());
    }
  }

  private static PostPolicy of(Instant expiration, JsonNode conditions) {
    List<Match> matches = new ArrayList<>();
    long min = 0;
    long max = Long.MAX_VALUE;
    for (int i = 0; i < conditions.size(); i++) {
      JsonNode condition = conditions.get(i);
      String place = "conditions[" + i + "]";
      if (condition.path(0).asText().equalsIgnoreCase("content-length-range")) {
        require(condition.size() == 3, place + " needs a least and a greatest size");
        min = Math.max(min, sizeIn(condition.get(1), place));
        max = Math.min(max, sizeIn(condition.get(2), place));
      } else {
        matches.add(matchIn(condition, place));
      }
    }
    return new PostPolicy(expiration, List.copyOf(matches), min, max);
  }

  private static Match matchIn(JsonNode condition, String place) {
    if (condition.isObject()) {
      require(condition.size() == 1, place + " must name exactly one field");
      String field = condition.fieldNames().next();
      return new Match(lowerCase(field), false, textIn(condition.get(field), place));
    }
    String operator = lowerCase(condition.path(0).asText());
    require(
        operator.equals("eq") || operator.equals("starts-with"),
        place + " is none of eq, starts-with and content-length-range");
    String field = condition.path(1).asText();
    require(condition.size() == 3 && field.startsWith("$"), place + " needs a $field and a value");
    return new Match(
        lowerCase(field.substring(1)), !operator.equals("eq"), textIn(condition.get(2), place));
  }

  private static String textIn(JsonNode value, String place) {
    require(value.isTextual() || value.isIntegralNumber(), place + " needs a string as its value");
    return value.asText();
  }

  private static long sizeIn(JsonNode value, String place) {
    require(value.asText().matches("[0-9]{1,18}"), place + " needs whole numbers of bytes");
    return Long.parseLong(value.asText());
  }

  private static byte[] decode(String base64) {
    try {
      return Base64.getDecoder().decode(base64.replace("\r", "").replace("\n", ""));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("it is not base64", e);
    }
  }

  private static String lowerCase(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  /**
   * Throws an {@link S3Error} unless every condition holds, and every field has one. The bucket
   * counts as a field, or the form would serve for each of its signer's buckets.
   */
  public void enforce(String bucket, Map<String, String> sent, Instant now) {
    if (now.isAfter(expiration)) {
      throw violated("Policy expired");
    }
    Map<String, String> fields = new LinkedHashMap<>(sent);
    if (!bucket.equals(fields.computeIfAbsent(BUCKET, absent -> bucket))) {
      throw S3Error.invalid("InvalidArgument", "The field bucket differs from the URL's bucket");
    }
    Set<String> uncovered = new LinkedHashSet<>(fields.keySet());
    uncovered.removeAll(EXEMPT);
    for (Match match : matches) {
      if (!match.holdsFor(fields.getOrDefault(match.field(), ""))) {
        // The value is left out, since it may be a session token.
        throw violated("Policy Condition failed for the field " + match.field());
      }
      uncovered.remove(match.field());
    }
    if (!uncovered.isEmpty()) {
      throw violated("Extra input fields, without a condition: " + String.join(", ", uncovered));
    }
  }

  private static S3Error violated(String how) {
    return S3Error.denied("Invalid according to Policy: " + how);
  }
}
