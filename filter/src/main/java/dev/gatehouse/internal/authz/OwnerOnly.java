package dev.gatehouse.internal.authz;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.http.HeaderSpellings;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What makes a write change other objects than its path names, or who may use them. */
public final class OwnerOnly {
  private static final Set<String> PARAMETERS =
      Set.of("delete", "bulk-delete", "extract-archive", "acl", "policy", "publicAccessBlock");

  private static final Pattern HEADER =
      Pattern.compile(
          "x-(remove-)?container-(read|write|sync-.*|meta-temp-url-key.*)"
              + "|x-(remove-)?account-(access-control|meta-temp-url-key.*)"
              + "|x-amz-grant-.*|x-amz-acl");

  private static final Set<List<String>> UNSHARED =
      Set.of(List.of("private"), List.of("bucket-owner-full-control"));

  private OwnerOnly() {}

  /** Returns the names of a request's parameters and headers that do so. */
  public static Stream<String> in(HttpServletRequest request) {
    return Stream.concat(
        Arrays.stream(requireNonNullElse(request.getQueryString(), "").split("[&;]"))
            .map(pair -> Text.percentDecodeOrKeep(pair.split("=", 2)[0]))
            .filter(PARAMETERS::contains),
        headersIn(request));
  }

  static Stream<String> headersIn(HttpServletRequest request) {
    return Collections.list(request.getHeaderNames()).stream()
        .filter(header -> shares(request, header));
  }

  /**
   * Some S3 clients always send an ACL that leaves all to the bucket's owner, and shares nothing.
   */
  private static boolean shares(HttpServletRequest request, String header) {
    String name = HeaderSpellings.canonical(header);
    return HEADER.matcher(name).matches()
        && !(name.equals("x-amz-acl")
            && UNSHARED.contains(Collections.list(request.getHeaders(header))));
  }
}
