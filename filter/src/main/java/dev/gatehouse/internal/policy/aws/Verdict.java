package dev.gatehouse.internal.policy.aws;

/**
 * What one policy says of a request.
 *
 * @param statement the deciding one, as in {@code Statement[2] (Sid "Home")}; empty for {@link
 *     #SILENT}
 */
public record Verdict(Effect effect, String statement) {
  /** No statement applies. */
  public static final Verdict SILENT = new Verdict(Effect.NONE, "");

  /** What the deciding statement does. */
  public enum Effect {
    DENY,
    ALLOW,
    /** A bucket policy allows the caller's account, which must itself allow the caller. */
    ALLOW_ACCOUNT,
    NONE
  }

  public boolean denies() {
    return effect == Effect.DENY;
  }

  public boolean allows() {
    return effect == Effect.ALLOW;
  }
}
