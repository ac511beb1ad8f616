package dev.gatehouse.storage.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How Swift writes text and times. A servlet sees each byte of a header as one character. */
public final class HttpText {
  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
  private static final DateTimeFormatter HTTP_DATE = format("EEE, dd MMM uuuu HH:mm:ss 'GMT'");
  private static final DateTimeFormatter LISTING_DATE = format("uuuu-MM-dd'T'HH:mm:ss.SSSSSS");

  private HttpText() {}

  /** Reads header bytes as UTF-8. {@code what} names them in the refusal. */
  public static String decode(String bytes, String what) {
    if (isAscii(bytes)) {
      return bytes;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException e) {
      throw new StorageRefusal(400, what + " is not valid UTF-8");
    }
  }

  public static String encode(String text) {
    return isAscii(text) ? text : new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  /** Percent-decodes, and leaves a stray percent sign as it is. */
  public static String unquote(String text, String what) {
    if (text.indexOf('%') < 0 && isAscii(text)) {
      return text;
    }
    Function<MatchResult, String> toByte =
        escape ->
            Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1))));
    return decode(ESCAPE.matcher(encode(text)).replaceAll(toByte), what);
  }

  public static String quote(String path) {
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  /** Swift's own ETags have no quotes, so clients send them either way. */
  public static String bareEtag(String etag) {
    String tag = etag.strip();
    boolean quoted = tag.length() > 1 && tag.startsWith("\"") && tag.endsWith("\"");
    return quoted ? tag.substring(1, tag.length() - 1) : tag;
  }

  public static Instant roundUp(Instant time) {
    return time.plusNanos(999_999_999).truncatedTo(ChronoUnit.SECONDS);
  }

  public static String httpDate(Instant time) {
    return HTTP_DATE.format(roundUp(time));
  }

  public static String listingDate(Instant time) {
    return LISTING_DATE.format(time);
  }

  public static String timestamp(Instant time) {
    return String.format(Locale.ROOT, "%d.%05d", time.getEpochSecond(), time.getNano() / 10_000);
  }

  /**
   * Users' objects share an origin with the admin page. The sandbox gives an uploaded page an
   * origin of its own and no script.
   */
  public static void sandbox(HttpServletResponse response) {
    response.setHeader("Content-Security-Policy", "sandbox");
    response.setHeader("X-Content-Type-Options", "nosniff");
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }

  private static DateTimeFormatter format(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneOffset.UTC);
  }
}
