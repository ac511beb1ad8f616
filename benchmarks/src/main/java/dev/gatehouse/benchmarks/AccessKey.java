package dev.gatehouse.benchmarks;

import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.SignedRequest;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;

/** Has the AWS SDK's signer sign requests, which are then good for 15 minutes. */
record AccessKey(String id, String secret) {
  /** A request whose body is in signed chunks. */
  @SuppressWarnings("ArrayRecordComponent")
  record Chunked(Request head, byte[] chunks) {}

  Request get(String path) {
    return head(sign(draft(SdkHttpMethod.GET, path), null));
  }

  Chunked putInChunks(String path, byte[] body) throws IOException {
    SignedRequest signed =
        sign(
            draft(SdkHttpMethod.PUT, path)
                .putHeader("Content-Length", Integer.toString(body.length)),
            ContentStreamProvider.fromByteArrayUnsafe(body));
    Request head = head(signed);
    if (!head.headers().containsValue(S3Key.SIGNED_CHUNKS)) {
      throw new IllegalStateException("The SDK did not sign the body in chunks");
    }
    try (InputStream chunks = signed.payload().orElseThrow().newStream()) {
      return new Chunked(head, chunks.readAllBytes());
    }
  }

  private static SdkHttpRequest.Builder draft(SdkHttpMethod method, String path) {
    return SdkHttpRequest.builder()
        .method(method)
        .protocol("http")
        .host(Request.HOST)
        .encodedPath(path);
  }

  private SignedRequest sign(SdkHttpRequest.Builder draft, @Nullable ContentStreamProvider body) {
    return AwsV4HttpSigner.create()
        .sign(
            request ->
                request
                    .identity(AwsCredentialsIdentity.create(id, secret))
                    .request(draft.build())
                    .payload(body)
                    .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "s3")
                    .putProperty(AwsV4HttpSigner.REGION_NAME, "us-east-1")
                    .putProperty(AwsV4HttpSigner.CHUNK_ENCODING_ENABLED, body != null));
  }

  private static Request head(SignedRequest signed) {
    SdkHttpRequest request = signed.request();
    Map<String, String> headers = new LinkedHashMap<>();
    request.forEachHeader((name, values) -> headers.put(name, String.join(",", values)));
    return new Request(request.method().name(), request.encodedPath(), headers);
  }
}
