package dev.gatehouse.internal.credential.s3.signature;

import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.text.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The text that Signature V4 hashes. Each of its characters stands for one byte. */
final class CanonicalRequest {
  private static final Pattern SPACES = Pattern.compile("[ \\t]+");
  private static final Comparator<Query.Parameter> ORDER =
      Comparator.comparing(Query.Parameter::name).thenComparing(Query.Parameter::value);

  private CanonicalRequest() {}

  /** Returns the text, or null if a header that was signed did not arrive. */
  static @Nullable String of(
      S3Message message, String path, SignedHeaders signedHeaders, String payloadLine) {
    StringBuilder text = new StringBuilder(512);
    text.append(message.method()).append('\n').append(path).append('\n');
    appendQuery(message.query(), text);
    text.append('\n');
    for (String name : signedHeaders.names()) {
      String value = message.header(name);
      if (value == null) {
        return null;
      }
      boolean spaced = value.contains("  ") || value.indexOf('\t') >= 0;
      text.append(name)
          .append(':')
          .append(spaced ? SPACES.matcher(value).replaceAll(" ") : value)
          .append('\n');
    }
    return text.append('\n')
        .append(signedHeaders.line())
        .append('\n')
        .append(payloadLine)
        .toString();
  }

  /** S3's rule: encoded once, and never normalized. */
  static String encodedOnce(String path) {
    return encode(
        Text.percentDecode(path)
            .orElseThrow(() -> S3Error.invalid("InvalidURI", "The path is not UTF-8")));
  }

  /** The rule of every other service: without dot segments and repeated slashes, encoded again. */
  static String normalized(String path) {
    Deque<String> kept = new ArrayDeque<>();
    for (String segment : path.split("/", -1)) {
      if (segment.equals("..")) {
        kept.pollLast();
      } else if (!segment.isEmpty() && !segment.equals(".")) {
        kept.add(segment);
      }
    }
    return encode(
        "/" + String.join("/", kept) + (path.endsWith("/") && !kept.isEmpty() ? "/" : ""));
  }

  private static String encode(String path) {
    return Text.percentEncode(path).replace("%2F", "/");
  }

  private static void appendQuery(Query query, StringBuilder text) {
    List<Query.Parameter> encoded = new ArrayList<>();
    for (Query.Parameter sent : query.parameters()) {
      if (!sent.name().equals(SignatureV4.SIGNATURE)) {
        encoded.add(
            new Query.Parameter(Text.percentEncode(sent.name()), Text.percentEncode(sent.value())));
      }
    }
    encoded.sort(ORDER);
    String separator = "";
    for (Query.Parameter parameter : encoded) {
      text.append(separator).append(parameter.name()).append('=').append(parameter.value());
      separator = "&";
    }
  }
}
