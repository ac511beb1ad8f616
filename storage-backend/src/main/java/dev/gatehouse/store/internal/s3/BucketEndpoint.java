package dev.gatehouse.store.internal.s3;

import static software.amazon.awssdk.utils.http.SdkHttpUtils.urlEncodeIgnoreSlashes;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;

/** Where a bucket's objects are, and the region for which requests to it are signed. */
record BucketEndpoint(String protocol, String host, int port, String path, String region) {
  private static final Pattern SIGNED_FOR_S3 =
      Pattern.compile("AWS4-HMAC-SHA256 Credential=[^,]+/([^/,]+)/s3/aws4_request,");

  /** Reads the SDK's request for {@code key}. One that is signed in another way gives nothing. */
  static Optional<BucketEndpoint> of(SdkHttpRequest sent, String key) {
    Matcher scope = SIGNED_FOR_S3.matcher(sent.firstMatchingHeader("Authorization").orElse(""));
    String path = sent.encodedPath();
    String end = urlEncodeIgnoreSlashes(key);
    if (!scope.lookingAt() || !path.endsWith("/" + end)) {
      return Optional.empty();
    }
    String start = path.substring(0, path.length() - end.length());
    return Optional.of(
        new BucketEndpoint(sent.protocol(), sent.host(), sent.port(), start, scope.group(1)));
  }

  SdkHttpRequest.Builder request(SdkHttpMethod method, String key) {
    return SdkHttpRequest.builder()
        .method(method)
        .protocol(protocol)
        .host(host)
        .port(port)
        .putHeader("User-Agent", "Gatehouse")
        .encodedPath(path + urlEncodeIgnoreSlashes(key));
  }
}
