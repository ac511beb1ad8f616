package dev.gatehouse.store.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.internal.Digests;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Turns any name into one ASCII file name, distinct from every other even where case is ignored.
 *
 * <p>A capital gets a {@code +} before it, and an unusual byte or a leading period becomes {@code
 * %xx}. A result that is too long is cut, and ends in {@code ~} and the name's SHA-256.
 */
final class FileNames {
  private static final int MAX_LENGTH = 240;
  private static final int MAX_STEM_LENGTH = MAX_LENGTH - 1 - 64;
  private static final Pattern HASH = Pattern.compile("~[0-9a-f]{64}");
  private static final HexFormat HEX = HexFormat.of();

  private FileNames() {}

  static String encode(String name) {
    StringBuilder file = new StringBuilder();
    int stemLength = 0;
    for (byte b : name.getBytes(UTF_8)) {
      if (isCapital(b)) {
        file.append('+').append((char) b);
      } else if (isPlain(b, file.length())) {
        file.append((char) b);
      } else {
        file.append('%').append(HEX.toHexDigits(b));
      }
      if (file.length() <= MAX_STEM_LENGTH) {
        stemLength = file.length();
      }
    }
    return file.length() <= MAX_LENGTH
        ? file.toString()
        : file.substring(0, stemLength) + '~' + Digests.sha256Hex(name);
  }

  /** Returns whether the file name holds only the start of its name. */
  static boolean isCut(String file) {
    return file.indexOf('~') >= 0;
  }

  /**
   * Returns the name's UTF-8 bytes as far as the file name holds them, or nothing for a file that
   * another program left, such as {@code .DS_Store}.
   */
  static Optional<byte[]> decode(String file) {
    ByteArrayOutputStream name = new ByteArrayOutputStream(file.length());
    int at = 0;
    while (at < file.length()) {
      char c = file.charAt(at);
      if (isPlain(c, at)) {
        name.write(c);
        at += 1;
      } else if (c == '+' && at + 1 < file.length() && isCapital(file.charAt(at + 1))) {
        name.write(file.charAt(at + 1));
        at += 2;
      } else if (c == '%' && isHexPair(file, at + 1)) {
        name.write(HexFormat.fromHexDigits(file, at + 1, at + 3));
        at += 3;
      } else if (HASH.matcher(file).region(at, file.length()).matches()) {
        return Optional.of(name.toByteArray());
      } else {
        return Optional.empty();
      }
    }
    // Only an escape can spell a name in a way that encode would not.
    boolean ours =
        file.indexOf('%') < 0
            || (!file.contains("%00") && encode(name.toString(UTF_8)).equals(file));
    return ours ? Optional.of(name.toByteArray()) : Optional.empty();
  }

  private static boolean isPlain(int c, int position) {
    return (c >= 'a' && c <= 'z')
        || (c >= '0' && c <= '9')
        || c == '_'
        || c == '-'
        || c == '@'
        || (c == '.' && position > 0);
  }

  private static boolean isCapital(int c) {
    return c >= 'A' && c <= 'Z';
  }

  private static boolean isHexPair(String text, int at) {
    return at + 1 < text.length()
        && HexFormat.isHexDigit(text.charAt(at))
        && HexFormat.isHexDigit(text.charAt(at + 1));
  }
}
