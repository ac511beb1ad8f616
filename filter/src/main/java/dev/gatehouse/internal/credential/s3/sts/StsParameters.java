package dev.gatehouse.internal.credential.s3.sts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameters of an STS call, from its query and its form together. */
final class StsParameters {
  private static final String VERSION = "2011-06-15";
  private static final long MIN_SECONDS = 900;
  private static final int MAX_POLICY_BYTES = 2048;
  static final String POLICY = "Policy";
  static final String DURATION = "DurationSeconds";

  private final Map<String, String> values = new LinkedHashMap<>();

  StsParameters(Query query, byte[] form) {
    String text = Text.utf8(form).orElseThrow(() -> invalid("The form is not UTF-8"));
    Stream.of(query, Query.parse(text))
        .flatMap(part -> part.parameters().stream())
        .filter(parameter -> !parameter.name().startsWith("X-Amz-"))
        .forEach(
            parameter -> {
              if (values.put(parameter.name(), parameter.value()) != null) {
                throw invalid(shown(parameter.name()) + " is given twice");
              }
            });
  }

  /** Looks without parsing, since most requests must first prove who sent them. */
  static boolean asksFor(String action, Query query, byte[] form) {
    return query.parameters().stream()
            .anyMatch(each -> each.name().equals("Action") && each.value().equals(action))
        || ("&" + new String(form, ISO_8859_1) + "&").contains("&Action=" + action + "&");
  }

  String action() {
    String action = values.get("Action");
    if (action == null) {
      throw S3Error.invalid("MissingAction", "The request has no Action");
    }
    if (!VERSION.equals(values.get("Version"))) {
      throw S3Error.invalid("InvalidAction", "Version must be " + VERSION);
    }
    return action;
  }

  /** Most of the others narrow a session, so ignoring one would give more than was asked. */
  void allowOnly(String... supported) {
    for (String name : values.keySet()) {
      if (!name.equals("Action") && !name.equals("Version") && !List.of(supported).contains(name)) {
        throw invalid("The parameter " + shown(name) + " is not supported");
      }
    }
  }

  /** Returns a required parameter. {@code rule} describes its form to the client. */
  MatchResult matching(String name, Pattern form, String rule) {
    Matcher value = form.matcher(values.getOrDefault(name, ""));
    if (!value.matches()) {
      throw invalid(name + " must be " + rule);
    }
    return value;
  }

  Duration duration(Duration usual, Duration longest) {
    String text = values.get(DURATION);
    if (text == null) {
      return usual;
    }
    long seconds = text.matches("[0-9]{1,9}") ? Long.parseLong(text) : 0;
    if (seconds < MIN_SECONDS || seconds > longest.toSeconds()) {
      throw invalid(DURATION + " must be from " + MIN_SECONDS + " to " + longest.toSeconds());
    }
    return Duration.ofSeconds(seconds);
  }

  /** Returns the session policy, if there is one. It must fit into the session token. */
  @Nullable AwsPolicy policy() {
    String text = values.get(POLICY);
    if (text == null) {
      return null;
    }
    try {
      JsonNode document = Json.parseBody(text.getBytes(UTF_8));
      if (Json.bytes(document).length > MAX_POLICY_BYTES) {
        throw S3Error.invalid(
            "PackedPolicyTooLarge", "Policy is over 2,048 bytes, not counting white space");
      }
      return AwsPolicy.parse(document);
    } catch (IllegalArgumentException e) {
      throw S3Error.invalid("MalformedPolicyDocument", "Policy is refused: " + e.getMessage());
    }
  }

  /** A body that is no form would otherwise come back whole, as one long name. */
  private static String shown(String name) {
    return name.matches("[\\w.]{1,64}") ? name : "with an odd name";
  }

  private static S3Error invalid(String cause) {
    return S3Error.invalid("ValidationError", cause);
  }
}
