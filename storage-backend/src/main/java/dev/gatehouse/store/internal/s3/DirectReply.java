package dev.gatehouse.store.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.internal.remote.RemoteBody;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.http.SdkHttpResponse;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.utils.DateUtils;

/**
 * The reply to one of the {@link DirectCalls}. A refusal is an {@link S3Exception}, as from the
 * SDK. Any other reply that is no plain success is an {@link IOException}.
 */
record DirectReply(SdkHttpResponse head, InputStream body, Runnable hangUp) {
  static final String METADATA = "x-amz-meta-";
  private static final Pattern CODE = Pattern.compile("<Code>(\\w+)</Code>");
  private static final Pattern MESSAGE = Pattern.compile("<Message>([^<]*)</Message>");

  Optional<Bucket.Content> content() throws IOException {
    if (head.statusCode() == 200 || head.statusCode() == 206) {
      GetObjectResponse object = describeObject();
      return Optional.of(
          new Bucket.Content(object, RemoteBody.of(body, object.contentLength(), hangUp)));
    }
    String error = text();
    if (head.statusCode() == 404 && find(CODE, error).equals("NoSuchKey")) {
      return Optional.empty();
    }
    throw failure(error);
  }

  /** A reply with a body may be an error, whatever its status. */
  boolean confirmWrite() throws IOException {
    String error = text();
    if (head.statusCode() != 200 || !error.isEmpty()) {
      throw failure(error);
    }
    return true;
  }

  private GetObjectResponse describeObject() throws IOException {
    Map<String, String> metadata = new HashMap<>();
    head.forEachHeader(
        (name, values) -> {
          if (name.regionMatches(true, 0, METADATA, 0, METADATA.length())) {
            metadata.put(name.substring(METADATA.length()), String.join(",", values));
          }
        });
    GetObjectResponse.Builder object =
        GetObjectResponse.builder()
            .contentLength(Long.valueOf(required("Content-Length")))
            .eTag(required("ETag"))
            .lastModified(DateUtils.parseRfc822Date(required("Last-Modified")))
            .contentType(head.firstMatchingHeader("Content-Type").orElse(null))
            .contentRange(head.firstMatchingHeader("Content-Range").orElse(null))
            .metadata(metadata);
    object.sdkHttpResponse(head);
    return object.build();
  }

  /** Throws a refusal, which is final. The SDK can correct a clock, and retry the rest. */
  private IOException failure(String error) {
    int status = head.statusCode();
    String code = find(CODE, error);
    if (status == 401 || status == 416 || (status == 403 && !code.equals("RequestTimeTooSkewed"))) {
      throw S3Exception.builder()
          .statusCode(status)
          .awsErrorDetails(
              AwsErrorDetails.builder().errorCode(code).errorMessage(find(MESSAGE, error)).build())
          .numAttempts(1)
          .build();
    }
    return new IOException("S3 answered " + status + " " + code);
  }

  private String required(String header) throws IOException {
    return head.firstMatchingHeader(header)
        .orElseThrow(() -> new IOException("The answer has no " + header));
  }

  private String text() throws IOException {
    byte[] bytes = body.readNBytes(RemoteBody.SMALL_BYTES);
    if (body.read() >= 0) {
      throw new IOException("The answer is too long");
    }
    body.close();
    return new String(bytes, UTF_8);
  }

  private static String find(Pattern element, String error) {
    Matcher found = element.matcher(error);
    return found.find() ? found.group(1) : "";
  }
}
