package dev.gatehouse.internal.credential.jwt;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.text.Json;

/** A 400 with a code of OAuth's own (RFC 6749, section 5.2). */
final class OAuthError extends Refusal {
  private final String code;

  OAuthError(String code, String description) {
    super(400, description);
    this.code = code;
  }

  /** Words any refusal as OAuth does. */
  static Reply replyTo(Refusal refusal) {
    String code =
        switch (refusal.status()) {
          case 401, 403 -> "invalid_client";
          case 429, 503 -> "temporarily_unavailable";
          default -> refusal instanceof OAuthError own ? own.code : "invalid_request";
        };
    return Reply.json(
            refusal.status(),
            Json.object().put("error", code).put("error_description", refusal.reason()))
        .because(refusal.reason());
  }
}
