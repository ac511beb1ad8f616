package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.Token;
import java.time.Instant;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The value of a session's cookie: {@code <expiry in seconds>-<random>}. The expiry also starts the
 * object's name, so that neither an expired cookie nor the clean-up needs a read.
 */
record SessionSecret(Token token) {
  private static final int EXPIRY_DIGITS = 12;
  private static final long LATEST_SECOND = Instant.parse("9999-01-01T00:00:00Z").getEpochSecond();
  private static final Pattern FORM = Pattern.compile("[0-9]{12}-[0-9a-f]{64}");

  static SessionSecret random(Instant expires) {
    long second = Math.min(expires.getEpochSecond(), LATEST_SECOND);
    String random = Secrets.hex(Secrets.randomBytes(32));
    return new SessionSecret(new Token(String.format(Locale.ROOT, "%012d-%s", second, random)));
  }

  /** Returns the expiry in milliseconds of a secret or a reference, or 0 for any other text. */
  static long expiryOf(String text) {
    return FORM.matcher(text).matches() ? Long.parseLong(text, 0, EXPIRY_DIGITS, 10) * 1000 : 0;
  }

  long expires() {
    return expiryOf(token.text());
  }

  /** Returns what the store knows a well-formed secret by. It is no credential. */
  String reference() {
    String text = token.text();
    return text.substring(0, EXPIRY_DIGITS + 1) + Secrets.sha256(text);
  }
}
