package dev.gatehouse.store.internal.s3;

import static dev.gatehouse.store.StoreException.Kind.FORBIDDEN;
import static java.util.stream.Collectors.joining;

import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.remote.StoreSettings;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.SdkSystemSetting;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.DefaultAwsRegionProviderChain;
import software.amazon.awssdk.retries.api.BackoffStrategy;
import software.amazon.awssdk.retries.api.RetryStrategy;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Turns the settings into a client of the AWS SDK. */
final class S3ClientFactory {
  private static final int MAX_CONNECTIONS = 1024;
  private static final int MAX_ATTEMPTS = 3;
  private static final Pattern SOURCE =
      Pattern.compile("(?:^|, )\\w+CredentialsProvider\\(.*?\\): ");
  private static final Pattern UNUSED_SOURCE =
      Pattern.compile(
          "from system settings|aws.webIdentityTokenFile must be set|AWS_CONTAINER_CREDENTIALS_FULL_URI or");

  private S3ClientFactory() {}

  static Bucket connect(StoreSettings settings, String bucket) {
    Duration timeout = settings.timeout();
    Optional<URI> endpoint =
        settings.text("s3_endpoint").map(it -> StoreSettings.url("s3_endpoint", it));
    boolean pathStyle = settings.flag("s3_path_style").orElse(endpoint.isPresent());
    Region region = region(settings, endpoint.isPresent());
    AwsCredentialsProvider credentials = credentials(settings);
    SdkHttpClient http =
        Apache5HttpClient.builder()
            .maxConnections(MAX_CONNECTIONS)
            .connectionTimeout(timeout)
            .socketTimeout(timeout)
            .expectContinueEnabled(false)
            .build();
    DirectCalls direct = new DirectCalls(http, credentials, timeout, retries(MAX_ATTEMPTS - 1));
    S3ClientBuilder builder =
        S3Client.builder()
            .forcePathStyle(pathStyle)
            .region(region)
            .credentialsProvider(credentials)
            // Many servers lack the newer checksums and chunked bodies. Content-MD5 guards uploads.
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
            .serviceConfiguration(s3 -> s3.chunkedEncodingEnabled(false))
            .httpClient(http)
            .overrideConfiguration(
                client ->
                    client
                        .retryStrategy(retries(MAX_ATTEMPTS))
                        .addExecutionInterceptor(new DropRefusedConnection())
                        .addExecutionInterceptor(direct)
                        .apiCallAttemptTimeout(timeout)
                        .apiCallTimeout(timeout.multipliedBy(2)));
    endpoint.ifPresent(builder::endpointOverride);
    return new Bucket(builder.build(), direct, bucket, timeout, Quirks.NONE);
  }

  private static RetryStrategy retries(int attempts) {
    // The pauses double, also from one that followed a direct attempt.
    Duration firstPause = Duration.ofMillis(100L << (MAX_ATTEMPTS - attempts));
    BackoffStrategy pauses =
        BackoffStrategy.exponentialDelayHalfJitter(firstPause, Duration.ofSeconds(1));
    return AwsRetryStrategy.standardRetryStrategy().toBuilder()
        .maxAttempts(attempts)
        // Only the SDK's own successes close its breaker, and most calls succeed without it.
        .circuitBreakerEnabled(false)
        .backoffStrategy(pauses)
        .throttlingBackoffStrategy(pauses)
        // S3 asks for a retry when conditional writes collide.
        .retryOnException(e -> e instanceof S3Exception s3 && s3.statusCode() == 409)
        .build();
  }

  private static Region region(StoreSettings settings, boolean ownEndpoint) {
    Optional<String> named =
        settings.text("s3_region").or(SdkSystemSetting.AWS_REGION::getStringValue);
    if (named.isPresent() || ownEndpoint) {
      return named.map(Region::of).orElse(Region.US_EAST_1);
    }
    try {
      return new DefaultAwsRegionProviderChain().getRegion();
    } catch (SdkClientException e) {
      throw new IllegalArgumentException("This store needs the setting s3_region", e);
    }
  }

  private static AwsCredentialsProvider credentials(StoreSettings settings) {
    if (settings
        .text("s3_access_key_id")
        .or(() -> settings.text("s3_secret_access_key"))
        .isPresent()) {
      return StaticCredentialsProvider.create(
          AwsBasicCredentials.create(
              settings.required("s3_access_key_id"), settings.required("s3_secret_access_key")));
    }
    DefaultCredentialsProvider chain = DefaultCredentialsProvider.builder().build();
    try {
      chain.resolveCredentials();
      return chain;
    } catch (SdkClientException e) {
      chain.close();
      throw new StoreException(
          FORBIDDEN,
          "Found no AWS credentials. Set s3_access_key_id and s3_secret_access_key, or give the AWS"
              + " SDK its own. "
              + causes(e),
          e);
    }
  }

  /** The SDK gives each source's failure only as text, after a dump of all the sources. */
  private static String causes(SdkClientException failure) {
    String message = String.valueOf(failure.getMessage());
    int list = message.indexOf(" : [");
    if (list < 0) {
      return message;
    }
    return SOURCE
        .splitAsStream(message.substring(list + " : [".length()).replaceFirst("]$", ""))
        .filter(cause -> !cause.isEmpty() && !UNUSED_SOURCE.matcher(cause).find())
        .map(cause -> cause.replaceFirst("ProfileFile\\(.*", "the AWS profile files"))
        .collect(joining("; "));
  }
}
