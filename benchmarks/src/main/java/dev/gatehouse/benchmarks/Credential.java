package dev.gatehouse.benchmarks;

/** The kinds of request that the crowd sends. */
public enum Credential {
  TOKEN("token"),
  BEARER_TOKEN("token as Bearer"),
  JWT("JWT"),
  MACAROON("macaroon"),
  SIGNATURE_V4("Signature V4"),
  TOKEN_WITH_RULES("token with 1,000 rules");

  final String label;

  Credential(String label) {
    this.label = label;
  }
}
