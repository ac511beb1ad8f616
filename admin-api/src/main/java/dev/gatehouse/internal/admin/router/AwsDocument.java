package dev.gatehouse.internal.admin.router;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import org.jspecify.annotations.Nullable;

/** An AWS policy in a request's body: as an object, or as its text, which AWS's own APIs take. */
public final class AwsDocument {
  private AwsDocument() {}

  /** Returns null for a field that is missing or null. */
  public static @Nullable AwsPolicy of(JsonNode value) {
    if (value.isMissingNode() || value.isNull()) {
      return null;
    }
    try {
      return value.isTextual() ? AwsPolicy.parse(value.asText()) : AwsPolicy.parse(value);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The AWS policy is refused: " + e.getMessage());
    }
  }
}
