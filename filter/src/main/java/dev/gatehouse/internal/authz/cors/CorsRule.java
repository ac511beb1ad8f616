package dev.gatehouse.internal.authz.cors;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One rule of a bucket's CORS configuration. Origins and headers may each have one {@code *}.
 *
 * @param maxAge the seconds for which a browser may keep the answer to a preflight
 */
public record CorsRule(
    List<String> origins,
    List<String> methods,
    List<String> headers,
    List<String> exposed,
    @Nullable Integer maxAge) {
  private static final String ANY = "*";
  private static final Pattern HEADER_NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

  /** Swift shows a page these, beside the user's own metadata. */
  private static final List<String> SWIFT_EXPOSED = List.of("ETag", "X-Timestamp");

  private static final List<String> SWIFT_METHODS =
      List.of("GET", "HEAD", "PUT", "POST", "DELETE", "COPY", "OPTIONS");

  /** Reads the metadata of a Swift container, which nobody has checked, as Swift does. */
  public static Optional<CorsRule> ofSwift(Map<String, String> metadata) {
    List<String> origins =
        wordsOf(metadata, "allow-origin")
            // Swift has no patterns.
            .filter(origin -> origin.equals(ANY) || !origin.contains(ANY))
            .toList();
    List<String> exposed =
        Stream.concat(
                SWIFT_EXPOSED.stream(),
                wordsOf(metadata, "expose-headers").filter(CorsRule::isHeaderName))
            .toList();
    Integer maxAge =
        wordsOf(metadata, "max-age")
            .filter(seconds -> seconds.matches("[0-9]{1,9}"))
            .map(Integer::valueOf)
            .findFirst()
            .orElse(null);
    return origins.isEmpty()
        ? Optional.empty()
        : Optional.of(new CorsRule(origins, SWIFT_METHODS, List.of(ANY), exposed, maxAge));
  }

  private static Stream<String> wordsOf(Map<String, String> metadata, String name) {
    return Arrays.stream(metadata.getOrDefault("access-control-" + name, "").split("[\\s,]+"))
        .filter(word -> !word.isEmpty());
  }

  public static boolean isHeaderName(String text) {
    return HEADER_NAME.matcher(text).matches();
  }

  public boolean allows(String origin, String method, List<String> sentHeaders) {
    return methods.contains(method)
        && anyMatches(origins, origin)
        && sentHeaders.stream().allMatch(name -> anyMatches(headers, name));
  }

  public boolean allowsAnyOrigin() {
    return origins.contains(ANY);
  }

  private static boolean anyMatches(List<String> patterns, String text) {
    return patterns.stream().anyMatch(pattern -> matches(pattern, text));
  }

  private static boolean matches(String pattern, String text) {
    int star = pattern.indexOf(ANY);
    if (star < 0) {
      return pattern.equalsIgnoreCase(text);
    }
    int tail = pattern.length() - star - 1;
    return text.length() >= star + tail
        && text.regionMatches(true, 0, pattern, 0, star)
        && text.regionMatches(true, text.length() - tail, pattern, star + 1, tail);
  }
}
