package dev.gatehouse.internal.identity;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import java.util.Optional;

/**
 * Why a user is kept out, and until when. Nothing is written when it ends: each node compares the
 * time.
 *
 * @param until {@link #NO_END} if it lasts until it is lifted
 */
public record Suspension(Cause cause, Instant until) {
  public static final Instant NO_END = Instant.MAX;

  /** Only a sign-in lifts it. It is never stored. */
  public static final Suspension LAPSED = new Suspension(Cause.LAPSED, NO_END);

  private static final String UNTIL = "until";

  /** Each is stored apart, so that lifting one leaves the others. */
  public enum Cause {
    DIRECTORY("The user is disabled in the directory"),
    LAPSED("The user must sign in through its identity provider again"),
    USER("The user is suspended"),
    ACCOUNT("The account is suspended");

    private final String sentence;

    Cause(String sentence) {
      this.sentence = sentence;
    }
  }

  /** Returns the one that ends last, since it covers the others. */
  public static Optional<Suspension> longest(Optional<Suspension> one, Optional<Suspension> other) {
    if (one.isEmpty() || other.isEmpty()) {
      return one.isEmpty() ? other : one;
    }
    return other.get().until().isAfter(one.get().until()) ? other : one;
  }

  /** Reads the end from a stored suspension. */
  public static Instant parseEnd(JsonNode json) {
    Checks.require(json.isObject(), "its suspension is not an object");
    return json.has(UNTIL) ? Json.time(json, UNTIL) : NO_END;
  }

  public static ObjectNode putEnd(ObjectNode json, Instant until) {
    return until.equals(NO_END) ? json : json.put(UNTIL, until.toString());
  }

  public boolean holdsAt(Instant now) {
    return now.isBefore(until);
  }

  public String reason() {
    return cause.sentence + (until.equals(NO_END) ? "" : " until " + until);
  }
}
