package dev.gatehouse.internal.authz;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.text.Text;
import java.util.Arrays;
import java.util.List;

/**
 * A pattern of the {@code routes} setting. A star matches within one segment, but a last segment of
 * one or two stars matches the folder and all below it, as {@code /admin/*} does in a {@code
 * web.xml}. A trailing slash on a path makes no difference.
 *
 * @param segments each segment's literal pieces, which stars separate
 */
record PathPattern(List<List<String>> segments, boolean subtree) {
  static PathPattern parse(String pattern) {
    checkCanMatch(pattern);
    boolean subtree = pattern.endsWith("/*") || pattern.endsWith("/**");
    String fixed =
        subtree || pattern.endsWith("/") ? pattern.substring(0, pattern.lastIndexOf('/')) : pattern;
    require(!fixed.contains("**"), "** can only be the last segment");
    return new PathPattern(
        Arrays.stream(fixed.split("/", -1))
            .skip(1)
            .map(
                segment ->
                    Arrays.stream(segment.split("\\*", -1)).map(Text::percentDecodeOrKeep).toList())
            .toList(),
        subtree);
  }

  /** A rule that never matches would look like a guard and be none. */
  private static void checkCanMatch(String pattern) {
    require(
        !pattern.matches("/v1(\\.0)?/.+"), "Swift's rules decide under /v1/, and routes do not");
    require(!pattern.contains("{") && !pattern.contains("/:"), "write * for a part that varies");
    require(!pattern.contains("?"), "a pattern has no query");
    require(
        !pattern.contains("//") && !pattern.contains("\\") && !RequestPath.hasDotSegment(pattern),
        "no request can have this path");
  }

  boolean matches(String path) {
    int slash = 0;
    for (List<String> pieces : segments) {
      if (slash + 1 >= path.length()) {
        return false;
      }
      int next = path.indexOf('/', slash + 1);
      int end = next < 0 ? path.length() : next;
      if (!matches(pieces, path.substring(slash + 1, end))) {
        return false;
      }
      slash = end;
    }
    return subtree || slash + 1 >= path.length();
  }

  /** Takes each piece at its first place, which never needs to backtrack. */
  private static boolean matches(List<String> pieces, String segment) {
    String first = pieces.get(0);
    if (pieces.size() == 1) {
      return segment.equals(first);
    }
    int from = first.length();
    for (String piece : pieces.subList(1, pieces.size() - 1)) {
      int at = segment.indexOf(piece, from);
      if (at < 0) {
        return false;
      }
      from = at + piece.length();
    }
    String last = pieces.get(pieces.size() - 1);
    return segment.startsWith(first)
        && segment.endsWith(last)
        && from <= segment.length() - last.length();
  }
}
