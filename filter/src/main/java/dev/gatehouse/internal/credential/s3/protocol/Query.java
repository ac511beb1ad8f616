package dev.gatehouse.internal.credential.s3.protocol;

import dev.gatehouse.internal.http.Utf8;
import dev.gatehouse.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A query string, decoded, in the order sent. The container's own reading would eat a form body.
 */
public record Query(List<Parameter> parameters) {
  private static final Query EMPTY = new Query(List.of());
  private static final Pattern HEADER_NAME = Pattern.compile("[\\w.-]+");

  public record Parameter(String name, String value) {}

  public static Query parse(@Nullable String raw) {
    if (raw == null) {
      return EMPTY;
    }
    if (Utf8.isBroken(raw)) {
      throw notUtf8();
    }
    String text = raw.replace('+', ' ');
    List<Parameter> parameters = new ArrayList<>();
    int start = 0;
    while (start < text.length()) {
      int end = Text.indexOrEnd(text, '&', start);
      if (start < end) {
        parameters.add(parameterOf(text.substring(start, end)));
      }
      start = end + 1;
    }
    return new Query(parameters);
  }

  private static Parameter parameterOf(String pair) {
    int equals = pair.indexOf('=');
    return equals < 0
        ? new Parameter(decode(pair), "")
        : new Parameter(decode(pair.substring(0, equals)), decode(pair.substring(equals + 1)));
  }

  /** Returns a parameter that must not be repeated, or two readers could take different ones. */
  public @Nullable String single(String name) {
    String found = null;
    for (Parameter parameter : parameters) {
      if (parameter.name().equals(name)) {
        if (found != null) {
          throw S3Error.invalid("InvalidArgument", "The query has " + name + " twice");
        }
        found = parameter.value();
      }
    }
    return found;
  }

  /** Returns, as headers, the parameters that a presigned URL carries in place of headers. */
  public Map<String, String> asHeaders(Predicate<String> isHeader) {
    Map<String, String> headers = new HashMap<>();
    for (Parameter parameter : parameters) {
      String name = parameter.name().toLowerCase(Locale.ROOT);
      if (isHeader.test(name)) {
        if (!HEADER_NAME.matcher(name).matches() || Text.hasControl(parameter.value())) {
          throw S3Error.invalid(
              "InvalidArgument", "The parameter " + name + " is not fit to be a header");
        }
        headers.merge(
            name, Text.toHeader(parameter.value().trim()), (first, next) -> first + "," + next);
      }
    }
    return headers;
  }

  private static String decode(String text) {
    return Text.percentDecode(text).orElseThrow(Query::notUtf8);
  }

  private static S3Error notUtf8() {
    return S3Error.invalid("InvalidURI", "The query is not UTF-8");
  }
}
