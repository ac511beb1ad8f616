package dev.gatehouse.internal.http.form;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.NameValuePair;
import org.apache.james.mime4j.stream.RawField;
import org.apache.james.mime4j.stream.RawFieldParser;
import org.apache.james.mime4j.stream.RecursionMode;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a posted form, one at a time and in a few kilobytes of memory. A form that is
 * malformed, cut short or past a limit throws a {@link Refusal}.
 */
public final class FormReader {
  public static final int MAX_PARTS = 1000;

  /** For the values of all fields together. */
  public static final int MAX_FIELD_BYTES = 64 << 10;

  private static final int MAX_HEADER_BYTES = 4096;
  private static final String TYPE = "multipart/form-data";
  private static final MimeConfig STRICT =
      MimeConfig.custom()
          .setStrictParsing(true)
          .setMaxLineLen(MAX_HEADER_BYTES)
          .setMaxHeaderLen(MAX_HEADER_BYTES)
          .setMaxHeaderCount(16)
          .setMaxTotalHeaderCount(16 * MAX_PARTS)
          .setMaxTotalHeaderLen((long) MAX_HEADER_BYTES * MAX_PARTS)
          .setMaxPartCount(2 * MAX_PARTS)
          .setMaxContentLen(-1)
          .build();

  /**
   * What a part's headers say.
   *
   * @param filename null for a field, and empty for a file input in which nothing was chosen
   */
  public record Part(String name, @Nullable String filename, @Nullable String contentType) {}

  private final MimeTokenStream tokens = new MimeTokenStream(STRICT);
  private final FormSource source;
  private int parts;
  private int fieldBytes;

  /** Takes the request's {@code Content-Type}, which names the boundary. */
  public FormReader(InputStream body, String contentType, Clock clock) {
    source = new FormSource(body, clock);
    tokens.parseHeadless(source, contentType);
    if (tokens.getState() != EntityState.T_START_MULTIPART) {
      throw Refusal.badRequest("The form's Content-Type names no boundary");
    }
    // A file may itself be of a multipart type, and is still only bytes.
    tokens.setRecursionMode(RecursionMode.M_FLAT);
  }

  public static FormReader of(HttpServletRequest request, Clock clock) {
    try {
      return new FormReader(request.getInputStream(), request.getContentType(), clock);
    } catch (IOException e) {
      throw malformed();
    }
  }

  /** Returns whether the request posts such a form. */
  public static boolean isForm(HttpServletRequest request) {
    return request.getMethod().equals("POST")
        && requireNonNullElse(request.getContentType(), "")
            .split(";", 2)[0]
            .strip()
            .equalsIgnoreCase(TYPE);
  }

  /** Moves to the next part, or returns null at the form's end. */
  public @Nullable Part next() {
    Map<String, String> disposition = Map.of();
    String type = null;
    while (tokens.getState() != EntityState.T_END_OF_STREAM) {
      switch (advance()) {
        case T_FIELD -> {
          Field header = tokens.getField();
          if (header.getName().equalsIgnoreCase("Content-Disposition")) {
            disposition = parametersOf((RawField) header);
          } else if (header.getName().equalsIgnoreCase("Content-Type")) {
            type = header.getBody().strip();
          }
        }
        case T_BODY -> {
          return part(disposition, type);
        }
        default -> {}
      }
    }
    return null;
  }

  /** Reads the current part as a field. */
  public String text() {
    byte[] value;
    try {
      value = tokens.getInputStream().readNBytes(MAX_FIELD_BYTES - fieldBytes + 1);
    } catch (IOException e) {
      throw malformed();
    }
    fieldBytes += value.length;
    if (fieldBytes > MAX_FIELD_BYTES) {
      throw Refusal.badRequest("The form's fields are over " + MAX_FIELD_BYTES + " bytes");
    }
    return Text.utf8(value).orElseThrow(() -> Refusal.badRequest("A form field is not UTF-8"));
  }

  /**
   * Returns the current part as a file, which is good until {@link #next}. It has no limit on its
   * size or its time, so ask only once the form has shown its right to send one. A file that is cut
   * short fails with an {@link IOException} in place of ending.
   */
  public InputStream file() {
    return source.unmetered(tokens.getInputStream());
  }

  private EntityState advance() {
    try {
      return tokens.next();
    } catch (IOException | MimeException | IllegalArgumentException e) {
      throw malformed();
    }
  }

  private Part part(Map<String, String> disposition, @Nullable String type) {
    String name = disposition.get("name");
    if (name == null) {
      throw Refusal.badRequest("The form has a part without a name");
    }
    if (++parts > MAX_PARTS) {
      throw Refusal.badRequest("The form has over " + MAX_PARTS + " parts");
    }
    return new Part(name, disposition.get("filename"), type);
  }

  private static Map<String, String> parametersOf(RawField header) {
    if (Text.utf8(header.getRaw().toByteArray()).isEmpty()) {
      throw Refusal.badRequest("The name of a form's field or file is not UTF-8");
    }
    Map<String, String> parameters = new HashMap<>();
    for (NameValuePair pair : RawFieldParser.DEFAULT.parseRawBody(header).getParams()) {
      parameters.putIfAbsent(
          pair.getName().toLowerCase(Locale.ROOT), requireNonNullElse(pair.getValue(), ""));
    }
    return parameters;
  }

  private static Refusal malformed() {
    return Refusal.badRequest("The form is cut short or malformed, or a part's header is too long");
  }
}
