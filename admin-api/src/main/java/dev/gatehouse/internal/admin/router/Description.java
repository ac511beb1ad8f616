package dev.gatehouse.internal.admin.router;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** The line in which a request says what a credential is for. */
public final class Description {
  public static final String FIELD = "description";

  private static final int MAX_LENGTH = 200;

  private Description() {}

  /** Returns null if the body has none. */
  public static @Nullable String in(JsonNode body) {
    if (!body.hasNonNull(FIELD)) {
      return null;
    }
    String text = body.path(FIELD).textValue();
    if (text == null || Text.hasControl(text) || text.codePoints().count() > MAX_LENGTH) {
      throw Refusal.badRequest(
          "The description must be one line of at most " + MAX_LENGTH + " characters");
    }
    return text;
  }
}
