package dev.gatehouse.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Moves text between Java strings and the forms that it takes in headers, URLs and logs. */
public final class Text {
  /** The order of listings. Java's own differs for characters beyond U+FFFF. */
  public static final Comparator<String> UTF8_ORDER =
      Comparator.comparing(text -> text.getBytes(UTF_8), Arrays::compareUnsigned);

  private static final Set<String> TRUE = Set.of("true", "1", "yes", "on", "t", "y");
  private static final Pattern UUID_FORM =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final HexFormat UPPER_HEX = HexFormat.of().withUpperCase();

  private Text() {}

  /** Returns whether Swift would read the value as true. */
  public static boolean isTrue(@Nullable String value) {
    return value != null && TRUE.contains(value.toLowerCase(Locale.ROOT));
  }

  /** Decodes UTF-8, or returns nothing if the bytes are not that. */
  public static Optional<String> utf8(byte[] bytes) {
    String lenient = new String(bytes, UTF_8);
    if (lenient.indexOf('\uFFFD') < 0) {
      return Optional.of(lenient);
    }
    // Only the slower decoder can tell whether that character was sent, or stands for bad bytes.
    try {
      return Optional.of(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  /**
   * Containers read header bytes as Latin-1. Most clients mean UTF-8, and a few do mean Latin-1.
   */
  public static String fromHeader(String raw) {
    return isAscii(raw) || raw.chars().anyMatch(c -> c > 0xFF)
        ? raw
        : utf8(raw.getBytes(ISO_8859_1)).orElse(raw);
  }

  /** Returns the string that a container sends as the UTF-8 of {@code text}, on one line. */
  public static String toHeader(String text) {
    String line = printable(text);
    return isAscii(line) ? line : new String(line.getBytes(UTF_8), ISO_8859_1);
  }

  /** Replaces control characters, so that a user's text cannot start a line of its own. */
  public static String printable(String text) {
    if (!hasControl(text)) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    text.codePoints().forEach(c -> out.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return out.toString();
  }

  public static boolean hasControl(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /**
   * Percent-decodes as Swift does: a plus and a stray percent sign stay.
   *
   * @return nothing if the result is not UTF-8
   */
  public static Optional<String> percentDecode(String text) {
    if (text.indexOf('%') < 0) {
      return Optional.of(text);
    }
    byte[] in = text.getBytes(UTF_8);
    byte[] out = new byte[in.length];
    int length = 0;
    int i = 0;
    while (i < in.length) {
      if (in[i] == '%'
          && i + 2 < in.length
          && HexFormat.isHexDigit(in[i + 1])
          && HexFormat.isHexDigit(in[i + 2])) {
        out[length++] =
            (byte) (HexFormat.fromHexDigit(in[i + 1]) << 4 | HexFormat.fromHexDigit(in[i + 2]));
        i += 3;
      } else {
        out[length++] = in[i++];
      }
    }
    return utf8(Arrays.copyOf(out, length));
  }

  /** Percent-decodes, unless that would not give UTF-8: then the text was not encoded. */
  public static String percentDecodeOrKeep(String text) {
    return percentDecode(text).orElse(text);
  }

  /** Percent-encodes all but the unreserved characters of RFC 3986. */
  public static String percentEncode(String text) {
    return percentEncode(text, Alphabet.UNRESERVED);
  }

  public static String percentEncode(String text, Alphabet kept) {
    if (kept.spells(text)) {
      return text;
    }
    byte[] in = text.getBytes(UTF_8);
    byte[] out = new byte[3 * in.length];
    int length = 0;
    for (byte b : in) {
      if (kept.has(b)) {
        out[length++] = b;
      } else {
        out[length++] = '%';
        out[length++] = (byte) UPPER_HEX.toHighHexDigit(b);
        out[length++] = (byte) UPPER_HEX.toLowHexDigit(b);
      }
    }
    return new String(out, 0, length, ISO_8859_1);
  }

  /** Reads a UUID in its usual form. The JDK's own method takes shorter ones too. */
  public static Optional<UUID> uuid(String text) {
    return UUID_FORM.matcher(text).matches()
        ? Optional.of(UUID.fromString(text))
        : Optional.empty();
  }

  /** Returns where the part that starts at {@code from} ends, without a split's copies. */
  public static int indexOrEnd(String text, char separator, int from) {
    int found = text.indexOf(separator, from);
    return found < 0 ? text.length() : found;
  }

  /** Splits at commas, trims each item, and drops the empty ones. */
  public static List<String> commaList(String text) {
    List<String> items = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      String trimmed = item.trim();
      if (!trimmed.isEmpty()) {
        items.add(trimmed);
      }
    }
    return Collections.unmodifiableList(items);
  }
}
