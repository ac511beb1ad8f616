package dev.gatehouse.internal.credential.tempurl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.crypto.Secrets;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The HMAC of a temporary URL or a form. */
final class KeySignature {
  private static final Pattern HEX = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}|[0-9a-f]{128}");
  private static final Pattern NAMED = Pattern.compile("sha(1|256|512):([\\w+/-]{27,86})={0,2}");

  private final String algorithm;
  private final byte[] hmac;

  private KeySignature(String bits, byte[] hmac) {
    this.algorithm = "HmacSHA" + bits;
    this.hmac = hmac;
  }

  /** Reads lower-case hex, whose length names the digest, or {@code <digest>:<base64>}. */
  static Optional<KeySignature> parse(String text) {
    if (HEX.matcher(text).matches()) {
      String bits = text.length() == 40 ? "1" : Integer.toString(4 * text.length());
      return Optional.of(new KeySignature(bits, HexFormat.of().parseHex(text)));
    }
    Matcher named = NAMED.matcher(text);
    if (!named.matches() || named.group(2).length() % 4 == 1) {
      return Optional.empty();
    }
    String urlSafe = named.group(2).replace('+', '-').replace('/', '_');
    return Optional.of(new KeySignature(named.group(1), Base64.getUrlDecoder().decode(urlSafe)));
  }

  boolean signs(String message, String key) {
    return Secrets.equalGivenLength(
        hmac, Secrets.hmac(algorithm, key.getBytes(UTF_8), message.getBytes(UTF_8)));
  }
}
