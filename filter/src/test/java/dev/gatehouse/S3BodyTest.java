package dev.gatehouse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class S3BodyTest extends S3AppTest {
  private static final String DATA = "0123456789".repeat(10_000);
  private static final String SHA256 = "x-amz-checksum-sha256";
  private static final List<String> MODES =
      List.of(
          "hash",
          S3Key.UNSIGNED,
          S3Key.SIGNED_CHUNKS,
          S3Key.SIGNED_TRAILER,
          S3Key.UNSIGNED_TRAILER);

  private final ByteArrayOutputStream received = new ByteArrayOutputStream();

  /** Stops at the announced length and hides any failure, as a careless servlet would. */
  @BeforeEach
  void readCarelessly() {
    app.behaviour =
        (request, response) -> {
          try {
            while (received.size() < request.getContentLength()) {
              received.write(request.getInputStream().read());
            }
          } catch (IOException e) {
            response.setStatus(500);
          }
          App.write(
              response,
              request.getHeader("Content-Length") + " " + request.getHeader("Content-Encoding"));
        };
  }

  static List<String> modes() {
    return MODES;
  }

  private S3Key.Draft upload(String mode) {
    S3Key.Draft put = owner().request("PUT", "/b/k").body(DATA);
    String checksum =
        Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Secrets.sha256(DATA)));
    if (mode.endsWith("TRAILER")) {
      put.trailer(SHA256, checksum);
    } else if (mode.equals(S3Key.UNSIGNED)) {
      put.header(SHA256, checksum);
    }
    return mode.equals("hash") ? put : put.mode(mode);
  }

  private void assertFails(S3Key.Draft upload, String expected) {
    received.reset();
    assertThat(S3Key.error(upload.send())).isEqualTo(expected);
    assertThat(received.size()).isLessThan(DATA.length());
  }

  @ParameterizedTest
  @MethodSource("modes")
  void theServletReadsThePlainBody(String mode) {
    assertThat(upload(mode).send().expect(200).text()).isEqualTo("100000 null");
    assertThat(received.toString(UTF_8)).isEqualTo(DATA);
  }

  @Test
  void anotherContentEncodingStays() {
    assertThat(
            upload(S3Key.SIGNED_CHUNKS)
                .header("content-encoding", "aws-chunked, gzip")
                .send()
                .text())
        .isEqualTo("100000 gzip");
  }

  @ParameterizedTest
  @CsvSource({
    "hash, 400 XAmzContentSHA256Mismatch",
    S3Key.UNSIGNED + ", 400 BadDigest",
    S3Key.SIGNED_CHUNKS + ", 403 SignatureDoesNotMatch",
    S3Key.SIGNED_TRAILER + ", 403 SignatureDoesNotMatch",
    S3Key.UNSIGNED_TRAILER + ", 400 BadDigest"
  })
  void aChangedBodyFailsBeforeItsLastByte(String mode, String expected) {
    assertFails(
        upload(mode).spoil(wire -> wire.replaceFirst("(?s)(.*)0123456789", "$10123456780")),
        expected);
  }

  @Test
  void brokenFramingFailsBeforeTheLastByte() {
    Map<UnaryOperator<String>, String> spoilt =
        Map.of(
            wire -> wire.substring(0, wire.lastIndexOf("\r\n0;")), "400 IncompleteBody",
            wire ->
                    wire.replaceFirst(
                        "\r\n0;chunk-signature=[0-9a-f]{64}",
                        "\r\n0;chunk-signature=" + "0".repeat(64)),
                "403 SignatureDoesNotMatch",
            wire ->
                    wire.replaceFirst(
                        "trailer-signature:[0-9a-f]{64}", "trailer-signature:" + "0".repeat(64)),
                "403 SignatureDoesNotMatch",
            wire -> wire.replaceFirst("x-amz-trailer-signature:.*\r\n", ""),
                "400 MalformedTrailerError",
            wire -> wire.replaceFirst(SHA256 + ".*\r\n", ""), "400 MalformedTrailerError",
            wire -> wire + "x-amz-meta-a:1\r\n", "400 MalformedTrailerError",
            wire -> wire + "\r\n".repeat(100), "400 MalformedTrailerError",
            wire -> wire.replaceFirst("^2000", "ffffffffffffffff"), "400 IncompleteBody",
            wire -> wire.replaceFirst("^2000", "-1"), "400 IncompleteBody",
            wire -> wire.replaceFirst(";chunk-signature=.*", ""), "400 IncompleteBody");
    spoilt.forEach(
        (change, expected) -> assertFails(upload(S3Key.SIGNED_TRAILER).spoil(change), expected));
    for (String length : List.of("99999", "100001")) {
      assertFails(
          upload(S3Key.SIGNED_CHUNKS).header("x-amz-decoded-content-length", length),
          "400 IncompleteBody");
    }
  }

  /** The rest of the announced gigabyte never comes, so only an early answer ends this test. */
  @ParameterizedTest
  @ValueSource(ints = {8, 300})
  void anOversizedChunkHeaderIsRefusedWithoutWaitingForMore(int digits) {
    String header = "f".repeat(digits) + (digits < 16 ? "\r\n" : "");
    Http.Request request =
        upload(S3Key.UNSIGNED_TRAILER)
            .spoil(wire -> header)
            .signed()
            .header("Content-Length", "1000000000");
    assertThat(S3Key.error(request.send())).isEqualTo("400 IncompleteBody");
  }

  /** These are the check values that each algorithm's definition gives for 123456789. */
  @ParameterizedTest
  @CsvSource({
    "x-amz-checksum-crc32, cbf43926",
    "x-amz-checksum-crc32c, e3069283",
    "x-amz-checksum-crc64nvme, ae8b14860a799888",
    "x-amz-checksum-sha1, f7c3bc1d808e04732adf679965ccc34ca7ae3441",
    "content-md5, 25f9e794323b453885f5181f1b624d0b"
  })
  void everyChecksumIsChecked(String header, String hex) {
    String value = Base64.getEncoder().encodeToString(HexFormat.of().parseHex(hex));
    S3Key.Draft put = owner().request("PUT", "/b/k").mode(S3Key.UNSIGNED).header(header, value);
    put.body("123456789").send().expect(200);
    assertFails(put.body("123456780"), "400 BadDigest");
  }

  @Test
  void whatCannotBeCheckedNeverReachesTheServlet() {
    assertThat(refusal(upload("STREAMING-NEW").signed())).isEqualTo("400 InvalidArgument");
    assertThat(refusal(upload("STREAMING-AWS4-ECDSA-P256-SHA256-PAYLOAD").signed()))
        .isEqualTo("501 NotImplemented");
    assertThat(refusal(upload(S3Key.UNSIGNED_TRAILER).presigned(60)))
        .isEqualTo("400 InvalidRequest");
    assertThat(refusal(upload("hash").header("x-amz-checksum-new", "AA==").signed()))
        .isEqualTo("400 InvalidRequest");
    assertThat(refusal(upload("hash").header("content-md5", "short").signed()))
        .isEqualTo("400 InvalidDigest");
    assertThat(refusal(upload("hash").spoil(wire -> "").signed()))
        .isEqualTo("400 XAmzContentSHA256Mismatch");
    assertThat(refusal(upload(S3Key.UNSIGNED_TRAILER).body("").signed()))
        .isEqualTo("400 BadDigest");
  }

  @Test
  void aFormBodyCannotBeReadPastTheCheck() {
    app.behaviour =
        (request, response) ->
            App.write(
                response, request.getParameterMap().keySet() + request.getReader().readLine());
    S3Key.Draft post =
        owner()
            .request("POST", "/b?q=1")
            .header("content-type", "application/x-www-form-urlencoded")
            .body("a=1");
    assertThat(post.send().text()).isEqualTo("[q]a=1");
    assertFails(post.spoil(wire -> "a=2"), "400 XAmzContentSHA256Mismatch");
  }

  @Test
  void aChecksumInAPresignedUrlIsChecked() {
    String target = "/b/k?x-amz-checksum-crc32=NhCmhg%3D%3D";
    Http.Request changed = owner().request("PUT", target).body("jello").presigned(60);
    assertThat(S3Key.error(changed.send())).isEqualTo("400 BadDigest");
    assertThat(received.size()).isLessThan(5);
    received.reset();
    owner().request("PUT", target).body("hello").presigned(60).send().expect(200);
    assertThat(received.toString(UTF_8)).isEqualTo("hello");
  }

  @Test
  void theChecksumThatAnSdkPresignsForNoBodyFitsAnyBody() {
    String target = "/b/k?x-amz-checksum-crc32=AAAAAA%3D%3D&x-amz-sdk-checksum-algorithm=CRC32";
    owner().request("PUT", target).body("hello").presigned(60).send().expect(200);
    assertThat(received.toString(UTF_8)).isEqualTo("hello");
  }

  @Test
  void aPresignedUrlsDateArrivesAsADateHeader() {
    app.behaviour =
        (request, response) -> App.write(response, request.getDateHeader("X-Amz-Meta-A"));
    String date = "Thu%2C%2001%20Jan%201970%2000%3A00%3A05%20GMT";
    assertThat(owner().request("PUT", "/b/k?x-amz-meta-a=" + date).presigned(60).send().text())
        .isEqualTo("5000");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theBodyIsReadAsAStreamOrAsTextButNotBoth(boolean asText) {
    app.behaviour =
        (request, response) -> {
          App.write(
              response, asText ? request.getReader().read() : request.getInputStream().read());
          assertThatThrownBy(asText ? request::getInputStream : request::getReader)
              .isInstanceOf(IllegalStateException.class);
        };
    assertThat(upload("hash").body("0").send().expect(200).text()).isEqualTo("48");
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "include", "async"})
  void aDispatchsParametersComeBeforeTheRequestsOwn(String how) {
    String view = "/view?p=added";
    app.behaviour =
        (request, response) -> {
          if (request.getDispatcherType() != DispatcherType.REQUEST) {
            App.write(response, List.of(request.getParameterValues("p")));
            return;
          }
          switch (how) {
            case "forward" -> request.getRequestDispatcher(view).forward(request, response);
            case "include" -> request.getRequestDispatcher(view).include(request, response);
            default -> request.startAsync().dispatch(view);
          }
        };
    assertThat(owner().request("PUT", "/b/k?p=sent").body("to check").send().text())
        .isEqualTo("[added, sent]");
  }

  @Test
  void aPresignedUrlsHeadersArriveAsHeaders() {
    app.behaviour = (request, response) -> App.write(response, request.getHeader("X-Amz-Meta-A"));
    assertThat(owner().request("PUT", "/b/k?x-amz-meta-a=b%20c").presigned(60).send().text())
        .isEqualTo("b c");
  }

  @ParameterizedTest
  @MethodSource("modes")
  void aNonBlockingReaderGetsTheSameAndKeepsItsAccessOnDispatch(String mode) {
    app.behaviour =
        (request, response) -> {
          if (request.getDispatcherType() == DispatcherType.ASYNC) {
            App.write(response, Access.of(request).resource().orElseThrow().object());
          } else {
            request
                .getInputStream()
                .setReadListener(new Reader(request.startAsync(), request.getInputStream()));
          }
        };
    assertThat(upload(mode).send().expect(200).text()).isEqualTo("k");
    assertThat(received.toString(UTF_8)).isEqualTo(DATA);

    received.reset();
    upload(mode)
        .spoil(wire -> wire.replaceFirst("(?s)(.*)0123456789", "$10123456780"))
        .send()
        .expect(422);
    assertThat(received.size()).isLessThan(DATA.length());
  }

  private final class Reader implements ReadListener {
    private final AsyncContext async;
    private final ServletInputStream body;

    Reader(AsyncContext async, ServletInputStream body) {
      this.async = async;
      this.body = body;
    }

    @Override
    public void onDataAvailable() throws IOException {
      byte[] buffer = new byte[1000];
      while (body.isReady() && !body.isFinished()) {
        received.write(buffer, 0, Math.max(0, body.read(buffer)));
      }
    }

    @Override
    public void onAllDataRead() {
      async.dispatch();
    }

    @Override
    public void onError(Throwable error) {
      ((HttpServletResponse) async.getResponse()).setStatus(422);
      async.complete();
    }
  }
}
