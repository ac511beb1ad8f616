package dev.gatehouse.internal.webadmin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** One of the page's files in this jar. All of them are text. */
record BundledFile(String contentType, String text) {
  /** So narrow that no name can reach another resource on the class path. */
  private static final Pattern NAME = Pattern.compile("([a-z0-9-]+/)?[a-z0-9-]+\\.[a-z]+");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml");

  static Optional<BundledFile> find(String name) throws IOException {
    Optional<String> type = typeOf(name);
    if (type.isEmpty() || !NAME.matcher(name).matches()) {
      return Optional.empty();
    }
    try (InputStream in = BundledFile.class.getResourceAsStream("page/" + name)) {
      return in == null
          ? Optional.empty()
          : Optional.of(new BundledFile(type.get(), new String(in.readAllBytes(), UTF_8)));
    }
  }

  static Optional<String> typeOf(String name) {
    return Optional.ofNullable(TYPES.get(name.substring(name.lastIndexOf('.') + 1)));
  }
}
