package dev.gatehouse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class S3SignatureTest extends S3AppTest {
  private static final String ACCOUNT = App.TEST.substring("/v1/".length());

  @BeforeEach
  void showTheResource() {
    app.behaviour =
        (request, response) -> {
          Resource resource = Access.of(request).resource().orElseThrow();
          App.write(
              response,
              String.join(
                  "|",
                  request.getAuthType(),
                  request.getRemoteUser(),
                  resource.account(),
                  resource.container(),
                  resource.object()));
        };
  }

  private static String seen(String bucketAndKey) {
    return "S3|test:tester|" + ACCOUNT + "|" + bucketAndKey;
  }

  @ParameterizedTest
  @CsvSource({
    "/, null|null",
    "/b, b|null",
    "/b/, b|null",
    "/b/a//b, b|a//b",
    "/b//a/, b|/a/",
    "/b/day%3D1/a%20b%2Bc%25.txt, b|day=1/a b+c%.txt",
    "/b/%C3%A9%3B?z=1&a-3=%2F&a, b|é;"
  })
  void aPathNamesAContainerAndAnObjectInTheCallersOwnAccount(String target, String expected) {
    assertThat(owner().send("GET", target).text()).isEqualTo(seen(expected));
    assertThat(owner().request("GET", target).presigned(60).send().text())
        .isEqualTo(seen(expected));
  }

  @Test
  void aHostUnderAStorageDomainNamesTheBucketAlsoBelowAContextPath() {
    app.settings.storageDomain("example.com", "s3.example.com");
    app.contextPath = "/app";
    app.start();
    assertThat(onHost("my.b.S3.example.com:80", "/auth/k").send().text())
        .isEqualTo(seen("my.b|auth/k"));
    assertThat(onHost("s3.example.com", "/b/k").send().text()).isEqualTo(seen("b|k"));
    assertThat(onHost("notexample.com", "/b/k").send().text()).isEqualTo(seen("b|k"));
    assertThat(refusal(onHost("a.example.com", "/k").header("Host", "b.example.com")))
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(refusal(onHost("b.example.com", "/v1/AUTH_legacy/c")))
        .isEqualTo("400 InvalidRequest");
  }

  private Http.Request onHost(String host, String path) {
    return owner().request("GET", path).header("host", host).signed();
  }

  @Test
  void signatureV2WorksInAHeaderAndInAUrl() {
    String date =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(app.clock.instant().atZone(ZoneOffset.UTC));
    String signature =
        owner().signV2("GET\n\n\n" + date + "\nx-amz-meta-a:1\n/b/a%20b?uploadId=x y");
    Http.Request request =
        app.http
            .get("/b/a%20b?prefix=p&uploadId=x%20y")
            .header("Date", date)
            .header("X-Amz-Meta-A", "1")
            .header("Authorization", "AWS test:tester:" + signature);
    assertThat(request.send().text()).isEqualTo(seen("b|a b"));
    assertThat(refusal(request.header("x-amz-copy-source", "/c/k")))
        .isEqualTo("403 SignatureDoesNotMatch");

    long expires = app.clock.instant().getEpochSecond() + 60;
    String url =
        "/b?AWSAccessKeyId=test%3Atester&Expires="
            + expires
            + "&Signature="
            + URLEncoder.encode(owner().signV2("GET\n\n\n" + expires + "\n/b/"), UTF_8);
    assertThat(app.http.get(url).send().text()).isEqualTo(seen("b|null"));
    assertThat(refusal(app.http.get(url + "&x-amz-acl=public-read")))
        .isEqualTo("403 SignatureDoesNotMatch");
    app.clock.advance(Duration.ofMinutes(16));
    assertThat(refusal(app.http.get(url))).isEqualTo("403 AccessDenied");
    assertThat(refusal(request)).isEqualTo("403 RequestTimeTooSkewed");
  }

  @Test
  void aUrlThatAShellHasCutIsToldSo() {
    Http.Request cut = app.http.get("/b/k?X-Amz-Algorithm=AWS4-HMAC-SHA256");
    assertThat(refusal(cut)).isEqualTo("400 AuthorizationQueryParametersError");
    assertThat(cut.send().text()).contains("cut at an ampersand");
  }

  @Test
  void aSignatureIsGoodOnlyInItsTime() {
    Http.Request header = owner().request("GET", "/b").signed();
    Http.Request url = owner().request("GET", "/b").presigned(3600);
    assertThat(refusal(owner().request("GET", "/b").presigned(604_801)))
        .isEqualTo("400 AuthorizationQueryParametersError");
    app.clock.advance(Duration.ofMinutes(-16));
    assertThat(refusal(header)).isEqualTo("403 RequestTimeTooSkewed");
    assertThat(refusal(url)).isEqualTo("403 AccessDenied");
    app.clock.advance(Duration.ofMinutes(30));
    header.send().expect(200);
    app.clock.advance(Duration.ofMinutes(2));
    assertThat(refusal(header)).isEqualTo("403 RequestTimeTooSkewed");
    url.send().expect(200);
    app.clock.advance(Duration.ofMinutes(45));
    assertThat(refusal(url)).isEqualTo("403 AccessDenied");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {S3Key.UNSIGNED, S3Key.SIGNED_CHUNKS, S3Key.SIGNED_TRAILER, S3Key.UNSIGNED_TRAILER})
  void aWrongSecretIsRefusedInEveryModeAlsoOnAPublicRoute(String mode) {
    app.settings.routes("* /** anyone");
    app.start();
    S3Key wrong = key("test:tester", "wrong");
    assertThat(refusal(wrong.request("PUT", "/b/k").mode(mode).body("x").signed()))
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(refusal(wrong.request("PUT", "/b/k").mode(mode).body("x").presigned(60)))
        .isEqualTo("403 SignatureDoesNotMatch");
  }

  @Test
  void swauthsKeysNeedS3SupportAndDoNotTellWhoExists() {
    assertThat(refusal(key("test:nobody", "x").request("GET", "/").signed()))
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(refusal(key(".super_admin:.super_admin", "super-key").request("GET", "/").signed()))
        .isEqualTo("403 SignatureDoesNotMatch");
    app.settings.s3Support(false);
    app.start();
    assertThat(refusal(owner().request("GET", "/").signed())).isEqualTo("403 InvalidAccessKeyId");
  }

  @ParameterizedTest
  @CsvSource({
    "x-amz-copy-source, 403 AccessDenied", "x_amz_copy_source, 403 AccessDenied",
        "X-Amz-Meta-A, 403 AccessDenied",
    "X-Copy-From, 400 InvalidRequest", "X_Copy_From_Account, 400 InvalidRequest",
        "X-Object-Manifest, 400 InvalidRequest",
    "X-Symlink-Target, 400 InvalidRequest", "X-Container-Read, 400 InvalidRequest"
  })
  void aHeaderCannotBeAddedToASignedRequest(String header, String expected) {
    assertThat(refusal(owner().request("PUT", "/b/k").signed().header(header, "c/o")))
        .isEqualTo(expected);
    assertThat(refusal(owner().request("PUT", "/b/k").presigned(60).header(header, "c/o")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      AWS | 400 InvalidArgument
      AWS nocolon | 400 InvalidArgument
      AWS4-HMAC-SHA256 | 400 AuthorizationHeaderMalformed
      AWS4-ECDSA-P256-SHA256 Credential=x | 400 InvalidArgument
      AWS4-HMAC-SHA256 Credential=a/b, SignedHeaders=host, Signature=0 | 403 AccessDenied
      AWS4-HMAC-SHA256 Credential=a/20000101/r/s3/aws4_request, SignedHeaders=host, Signature=0 | 400 AuthorizationHeaderMalformed
      """)
  void aMalformedSignatureNeverFallsBackToAToken(String authorization, String expected) {
    assertThat(
            refusal(
                owner()
                    .request("GET", "/b")
                    .signed()
                    .token(app.admin())
                    .header("Authorization", authorization)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "/v1/AUTH_legacy/c, 400 InvalidRequest",
    "/v1.0/AUTH_legacy, 400 InvalidRequest",
    "/v1;x/AUTH_legacy, 400 InvalidRequest",
    "/auth, 400 InvalidBucketName",
    "/auth/key, 400 InvalidBucketName",
    "//key, 400 InvalidBucketName",
    "/a%2Fb/key, 400 InvalidBucketName",
    "/b/../c, 400 InvalidRequest",
    "/staff/page, 403 AccessDenied",
    "/staff;x/page, 400 InvalidRequest"
  })
  void callingAPathABucketOpensNothingElse(String path, String expected) {
    assertThat(owner().send("GET", "/staff/page").status()).isEqualTo(200);
    if (path.startsWith("/staff")) {
      app.settings.routes("* /staff/** staff");
      app.start();
    }
    assertThat(refusal(owner().request("GET", path).signed())).isEqualTo(expected);
  }

  @Test
  void aUserThatOwnsNothingIsDenied() {
    assertThat(refusal(key("test:tester3", "testing3").request("GET", "/b/k").signed()))
        .isEqualTo("403 AccessDenied");
  }

  @Test
  void aWarmKeyCostsNoStoreCallAndAColdOneGets503InAnOutage() {
    owner().send("GET", "/b").expect(200);
    app.watched.drain();
    app.watched.stop();
    owner().send("GET", "/b/k").expect(200);
    assertThat(app.watched.drain()).isEmpty();

    Http.Response cold = key("test:tester3", "testing3").send("GET", "/b");
    assertThat(S3Key.error(cold)).isEqualTo("503 ServiceUnavailable");
    assertThat(cold.header("Retry-After")).isNotEmpty();
  }

  @Test
  void aSendersTextStaysTextInAnError() {
    Http.Response reply =
        key("test:tester", "wrong").request("GET", "/b").header("x-amz-meta-a", "<b>&").send();
    assertThat(reply.text()).contains("x-amz-meta-a:&lt;b&gt;&amp;");
  }
}
