package dev.gatehouse.internal.credential.s3;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.Utf8;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads S3's ways of naming a bucket and a key as a container and an object. */
public final class S3Addresses {
  private static final String COPY_SOURCE = "x-amz-copy-source";

  /** These parameters sign a request, or stand for headers in a presigned URL. */
  private static final Pattern NO_SUBRESOURCE =
      Pattern.compile("(?i)|x-amz-.*|x-id|AWSAccessKeyId|Expires|Signature|content-(type|md5)");

  /** Longest first, each with a leading period. */
  private final List<String> suffixes;

  private final String authPrefix;

  /** Throws {@link IllegalArgumentException} if {@code storage_domain} is malformed. */
  public S3Addresses(Config config) {
    authPrefix = config.authPrefix();
    suffixes =
        Text.commaList(config.text(Setting.STORAGE_DOMAIN).replace('\n', ',')).stream()
            .map(S3Addresses::suffix)
            .sorted(Comparator.comparing(String::length).reversed())
            .toList();
  }

  /** Returns the bucket that a {@code Host} header names, if it is under a storage domain. */
  public @Nullable String bucketIn(String host) {
    if (suffixes.isEmpty()) {
      return null;
    }
    int colon = host.lastIndexOf(':');
    String name = "." + (colon < 0 ? host : host.substring(0, colon)).toLowerCase(Locale.ROOT);
    for (String suffix : suffixes) {
      if (name.endsWith(suffix)) {
        return name.length() > suffix.length() + 1
            ? name.substring(1, name.length() - suffix.length())
            : null;
      }
    }
    return null;
  }

  @Nullable String bucketIn(HttpServletRequest request) {
    return bucketIn(requireNonNullElse(request.getHeader("Host"), request.getServerName()));
  }

  Resource resource(String account, @Nullable String hostBucket, RequestPath path) {
    String names = path.decoded().isEmpty() ? "" : path.decoded().substring(1);
    if (hostBucket != null) {
      return new Resource(account, hostBucket, names.isEmpty() ? null : names);
    }
    if (names.isEmpty()) {
      return new Resource(account, null, null);
    }
    // Any key here could become a route in a later release.
    if ((path.decoded() + "/").startsWith(authPrefix)) {
      throw S3Error.invalid(
          "InvalidBucketName", "Paths under " + authPrefix + " are reserved for logins");
    }
    if (names.startsWith("/") || (path.hasEncodedSlash() && path.segments().get(0).contains("/"))) {
      throw S3Error.invalid(
          "InvalidBucketName", "A bucket name cannot be empty or contain a slash");
    }
    int slash = Text.indexOrEnd(names, '/', 0);
    return new Resource(
        account,
        names.substring(0, slash),
        slash + 1 < names.length() ? names.substring(slash + 1) : null);
  }

  static boolean createsBucket(Resource named, S3Message message) {
    return named.object() == null
        && message.method().equals("PUT")
        && message.query().parameters().stream()
            .allMatch(given -> NO_SUBRESOURCE.matcher(given.name()).matches());
  }

  public static @Nullable Resource copySource(String account, S3Message message) {
    for (String name : message.headers().keySet()) {
      if (!name.equals(COPY_SOURCE) && S3Message.hyphenated(name).equals(COPY_SOURCE)) {
        throw S3Error.invalid("InvalidArgument", COPY_SOURCE + " must be written with hyphens");
      }
    }
    String header = message.header(COPY_SOURCE);
    if (header == null) {
      return null;
    }
    String path = Utf8.decode(Utf8.asRequestLine(header).split("\\?", 2)[0]).orElse("");
    return RequestPath.objectIn(account, path)
        .orElseThrow(
            () ->
                S3Error.invalid(
                    "InvalidArgument",
                    "x-amz-copy-source must be <bucket>/<key> in UTF-8, without . or .. segments"));
  }

  private static String suffix(String domain) {
    if (!domain.matches("\\.?\\w[\\w.-]*")) {
      throw new IllegalArgumentException(
          "storage_domain takes host names such as s3.example.com, without a scheme or a port");
    }
    return (domain.startsWith(".") ? domain : "." + domain).toLowerCase(Locale.ROOT);
  }
}
