package dev.gatehouse.internal.authz;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.http.HeaderSpellings;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.policy.aws.AwsRequest;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a request that ACLs and rules use. Each is read only when asked for. */
public final class RequestContext {
  /** With one of these parameters or headers, the object is not as long as the body. */
  private static final Set<String> ASSEMBLING =
      Set.of("uploadId", "multipart-manifest", "extract-archive");

  private static final Set<String> DELETING = Set.of("delete", "bulk-delete");

  private static final List<String> REFERRING =
      List.of("X-Copy-From", "X-Amz-Copy-Source", "X-Object-Manifest", "X-Symlink-Target");

  /** A regular expression takes time in proportion to its text. No object has a longer name. */
  private static final int MAX_VALUE_LENGTH = 1024;

  record Parameter(String name, String value) {}

  private final HttpServletRequest request;
  private final Proxies proxies;
  private final @Nullable Resource resource;
  private final boolean s3;

  RequestContext(
      HttpServletRequest request, Proxies proxies, @Nullable Resource resource, boolean s3) {
    this.resource = resource;
    this.s3 = s3;
    this.request = request;
    this.proxies = proxies;
  }

  /** Returns this context for a request whose path names the resource, in S3's way or Swift's. */
  public RequestContext naming(@Nullable Resource named, boolean byS3) {
    return new RequestContext(request, proxies, named, byS3);
  }

  @Nullable Resource resource() {
    return resource;
  }

  /** The query says nothing of another resource that a servlet asks about. */
  boolean isFor(Resource asked) {
    return asked.equals(resource);
  }

  boolean isS3() {
    return s3;
  }

  @Nullable FormSigning form() {
    return FormSigning.on(request);
  }

  boolean isSecure() {
    return proxies.asSent(request).isSecure();
  }

  /** Returns whether a header changes who may use the resource. */
  boolean shares() {
    return OwnerOnly.headersIn(request).findAny().isPresent();
  }

  /** Returns whether a header is named {@code x-<prefix>…} or {@code x-remove-<prefix>…}. */
  boolean changes(String prefix) {
    return Collections.list(request.getHeaderNames()).stream()
        .map(HeaderSpellings::canonical)
        .anyMatch(name -> name.startsWith("x-" + prefix) || name.startsWith("x-remove-" + prefix));
  }

  /** Throws {@link AwsRequest.Undecidable} if a servlet could take another value. */
  @Nullable String onlyParameter(String name) {
    if (hasAmbiguousQuery()) {
      throw new AwsRequest.Undecidable("the query has a semicolon that is not percent-encoded");
    }
    return only(
        name,
        parameters().filter(given -> given.name().equals(name)).map(Parameter::value).toList());
  }

  /** Like {@link #onlyParameter}. One servlet obeys another spelling, and the next ignores it. */
  @Nullable String onlyHeader(String name) {
    String value = only(name, HeaderSpellings.valuesOf(request, name));
    if (value != null && request.getHeader(name) == null) {
      throw new AwsRequest.Undecidable(name + " is not written with hyphens");
    }
    return text(name);
  }

  private static @Nullable String only(String name, List<String> values) {
    if (values.size() > 1) {
      throw new AwsRequest.Undecidable(name + " is given twice");
    }
    return values.isEmpty() ? null : values.get(0);
  }

  String method() {
    return request.getMethod();
  }

  @Nullable String referrer() {
    return request.getHeader("Referer");
  }

  /** Returns the key with which a peer claims to be syncing a container. */
  @Nullable String syncKey() {
    return request.getHeader("X-Timestamp") == null ? null : text("X-Container-Sync-Key");
  }

  String address() {
    return proxies.clientAddress(request);
  }

  @Nullable String userAgent() {
    return unlessTooLong(text("User-Agent"));
  }

  /** Returns the names in the {@code Role} headers. */
  List<String> roles() {
    return request.getHeader("Role") == null
        ? List.of()
        : Text.commaList(
            Text.fromHeader(String.join(",", Collections.list(request.getHeaders("Role")))));
  }

  /**
   * Returns whether a write does more than an action of a rule stands for.
   *
   * @param deletesObject whether the question is the deletion of one object. For a {@code POST}, or
   *     a path that names no object, that can only come from a servlet that asks about each name of
   *     S3's multi-delete or Swift's bulk delete.
   */
  boolean overreaches(boolean deletesObject) {
    boolean perName =
        deletesObject
            && (request.getMethod().equals("POST")
                || (resource != null && resource.object() == null));
    return OwnerOnly.in(request).anyMatch(name -> !(perName && DELETING.contains(name)));
  }

  /** Returns the size of the object that is put, where the request is sure to tell it. */
  @Nullable Long size() {
    long length = request.getContentLengthLong();
    boolean sure =
        length >= 0
            && request.getMethod().equals("PUT")
            && REFERRING.stream()
                .allMatch(header -> HeaderSpellings.valuesOf(request, header).isEmpty())
            && parameters().noneMatch(parameter -> ASSEMBLING.contains(parameter.name()));
    return sure ? length : null;
  }

  /** Returns the prefix of a listing, unless a servlet could take another. */
  @Nullable String prefix() {
    List<Parameter> given =
        parameters()
            .filter(parameter -> List.of("prefix", "path").contains(parameter.name()))
            .toList();
    if (given.isEmpty()) {
      return "";
    }
    boolean sure =
        given.size() == 1 && given.get(0).name().equals("prefix") && !hasAmbiguousQuery();
    return sure ? unlessTooLong(given.get(0).value()) : null;
  }

  private static @Nullable String unlessTooLong(@Nullable String value) {
    return value == null || value.length() > MAX_VALUE_LENGTH ? null : value;
  }

  Stream<Parameter> parameters() {
    if (query().isEmpty()) {
      return Stream.empty();
    }
    return Arrays.stream(query().replace('+', ' ').replace(';', '&').split("&"))
        .map(pair -> pair.split("=", 2))
        .map(
            pair ->
                new Parameter(
                    Text.percentDecodeOrKeep(pair[0]),
                    pair.length == 1 ? "" : Text.percentDecodeOrKeep(pair[1])));
  }

  /** Some servlets end a parameter at a semicolon, as {@link #parameters} does, and some do not. */
  boolean hasAmbiguousQuery() {
    return query().contains(";");
  }

  private String query() {
    return requireNonNullElse(request.getQueryString(), "");
  }

  @Nullable String text(String header) {
    String raw = request.getHeader(header);
    return raw == null ? null : Text.fromHeader(raw);
  }
}
