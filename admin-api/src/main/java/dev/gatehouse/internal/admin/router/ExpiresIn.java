package dev.gatehouse.internal.admin.router;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.http.Refusal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The field of a body that gives a lasting credential an end. */
public final class ExpiresIn {
  public static final String FIELD = "expires_in";

  public static final long MAX_SECONDS = Duration.ofDays(36_500).toSeconds();

  private ExpiresIn() {}

  /** Returns the lifetime, or null if the body sets none. */
  public static @Nullable Duration of(JsonNode body) {
    if (!body.hasNonNull(FIELD)) {
      return null;
    }
    JsonNode seconds = body.path(FIELD);
    if (!seconds.isIntegralNumber()
        || !seconds.canConvertToLong()
        || seconds.asLong() < 1
        || seconds.asLong() > MAX_SECONDS) {
      throw Refusal.badRequest(
          FIELD + " must be a whole number of seconds, from 1 to " + MAX_SECONDS);
    }
    return Duration.ofSeconds(seconds.asLong());
  }
}
