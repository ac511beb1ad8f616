package dev.gatehouse.store.internal.s3;

import dev.gatehouse.store.internal.remote.Alarms;
import dev.gatehouse.store.internal.remote.Backoff;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.SdkPlugin;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.HttpExecuteResponse;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.SignedRequest;
import software.amazon.awssdk.retries.api.RetryStrategy;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;

/**
 * Makes the first attempt at a read or a small write with the SDK's signer and connections, but
 * without its request pipeline, which would take a third of a gateway's CPU time. If that attempt
 * fails, the SDK makes the others.
 */
final class DirectCalls implements ExecutionInterceptor, AutoCloseable {
  /** Makes the call through the SDK, within the given limits. */
  interface Fallback<T> {
    T call(Consumer<AwsRequestOverrideConfiguration.Builder> limits);
  }

  private interface ReplyReader<T> {
    T read(DirectReply reply) throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(DirectCalls.class);

  private final AwsV4HttpSigner signer = AwsV4HttpSigner.create();
  private final Alarms alarms = new Alarms("gatehouse-s3-timeouts");
  private final SdkHttpClient http;
  private final AwsCredentialsProvider credentials;
  private final Duration timeout;
  private final SdkPlugin laterAttempts;
  private volatile @Nullable BucketEndpoint endpoint;

  DirectCalls(
      SdkHttpClient http,
      AwsCredentialsProvider credentials,
      Duration timeout,
      RetryStrategy afterFirst) {
    this.http = http;
    this.credentials = credentials;
    this.timeout = timeout;
    laterAttempts = client -> client.overrideConfiguration(it -> it.retryStrategy(afterFirst));
  }

  /** The SDK has many rules for where a bucket is, so its first read shows the way. */
  @Override
  public void afterExecution(Context.AfterExecution call, ExecutionAttributes attributes) {
    if (endpoint == null && call.request() instanceof GetObjectRequest read) {
      endpoint = BucketEndpoint.of(call.httpRequest(), read.key()).orElse(null);
    }
  }

  Optional<Bucket.Content> get(
      String key, @Nullable String range, Fallback<Optional<Bucket.Content>> sdk) {
    return attempt(
        at -> {
          SdkHttpRequest.Builder request = at.request(SdkHttpMethod.GET, key);
          return sign(at, range == null ? request : request.putHeader("Range", range), null);
        },
        DirectReply::content,
        sdk);
  }

  /** Takes only a write without a condition, since that can be repeated. */
  boolean put(PutObjectRequest write, byte[] body, Fallback<Boolean> sdk) {
    return attempt(
        at -> {
          SdkHttpRequest.Builder request =
              at.request(SdkHttpMethod.PUT, write.key())
                  .putHeader("Content-Length", Integer.toString(body.length))
                  .putHeader("Content-Type", write.contentType())
                  .putHeader("Content-MD5", write.contentMD5());
          write
              .metadata()
              .forEach((field, value) -> request.putHeader(DirectReply.METADATA + field, value));
          return sign(at, request, ContentStreamProvider.fromByteArrayUnsafe(body));
        },
        DirectReply::confirmWrite,
        sdk);
  }

  @Override
  public void close() {
    alarms.close();
    http.close();
  }

  private <T> T attempt(
      Function<BucketEndpoint, HttpExecuteRequest> request,
      ReplyReader<T> reader,
      Fallback<T> sdk) {
    BucketEndpoint known = endpoint;
    if (known == null || Thread.currentThread().isInterrupted()) {
      return sdk.call(limits -> {});
    }
    long start = System.nanoTime();
    try {
      return send(http.prepareRequest(request.apply(known)), reader);
    } catch (S3Exception refusal) {
      throw refusal;
    } catch (IOException | RuntimeException e) {
      LOG.debug("A direct call to S3 failed, and the SDK takes over: {}", e.toString());
      // No pause is left for an attempt that has used up its time.
      new Backoff(timeout.minusNanos(System.nanoTime() - start)).pause();
      // All attempts at a call share two time limits.
      Duration left =
          timeout
              .multipliedBy(2)
              .minusNanos(Math.min(System.nanoTime() - start, timeout.toNanos()));
      return sdk.call(limits -> limits.addPlugin(laterAttempts).apiCallTimeout(left));
    }
  }

  private HttpExecuteRequest sign(
      BucketEndpoint at, SdkHttpRequest.Builder request, @Nullable ContentStreamProvider body) {
    SignedRequest signed =
        signer.sign(
            it ->
                it.identity(credentials.resolveCredentials())
                    .request(request.build())
                    .payload(body)
                    .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "s3")
                    .putProperty(AwsV4HttpSigner.REGION_NAME, at.region())
                    .putProperty(AwsV4HttpSigner.DOUBLE_URL_ENCODE, false)
                    .putProperty(AwsV4HttpSigner.NORMALIZE_PATH, false)
                    // The signer hashes a body all the same, unless TLS protects it.
                    .putProperty(AwsV4HttpSigner.PAYLOAD_SIGNING_ENABLED, false));
    return HttpExecuteRequest.builder()
        .request(signed.request())
        .contentStreamProvider(signed.payload().orElse(null))
        .build();
  }

  private <T> T send(ExecutableHttpRequest call, ReplyReader<T> reader) throws IOException {
    Future<?> alarm = alarms.set(timeout, call::abort);
    try {
      HttpExecuteResponse reply = call.call();
      InputStream body =
          reply.responseBody().map(InputStream.class::cast).orElseGet(InputStream::nullInputStream);
      return reader.read(new DirectReply(reply.httpResponse(), body, call::abort));
    } catch (IOException | RuntimeException e) {
      call.abort();
      throw e;
    } finally {
      alarm.cancel(false);
    }
  }
}
