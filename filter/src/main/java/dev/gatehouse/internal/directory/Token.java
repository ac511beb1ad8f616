package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.Refusal;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.crypto.Secrets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text of a bearer credential. It compares in constant time and does not print, so it is safe
 * as a map key.
 */
public record Token(String text) implements Caches.Weighty {
  private static final Pattern BODY = Pattern.compile("i?tk[0-9a-f]{32}");

  /** Takes a token from a path, and refuses one that belongs to another auth system. */
  public static Token parse(String text, Config config) {
    if (!text.startsWith(config.resellerPrefix())) {
      throw Refusal.badRequest("The token does not start with " + config.resellerPrefix());
    }
    return new Token(text);
  }

  static Token random(String resellerPrefix, boolean internal) {
    return new Token(resellerPrefix + (internal ? "itk" : "tk") + Secrets.randomHex());
  }

  /** Anything else cannot be in the store, and is not worth a read. */
  public boolean isWellFormed(String resellerPrefix) {
    return text.startsWith(resellerPrefix)
        && BODY.matcher(text).region(resellerPrefix.length(), text.length()).matches();
  }

  @Override
  public int weight() {
    return 1 + text.length() / 512;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Token that && Secrets.equal(text, that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return "Token[hidden]";
  }
}
