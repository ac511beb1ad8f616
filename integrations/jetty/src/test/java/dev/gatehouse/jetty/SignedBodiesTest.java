package dev.gatehouse.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.SshSigner;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.http.MultiPartConfig;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.FormFields;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.EagerContentHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Promise;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a core handler reads, it never has the whole of a body that was not the signed one. */
class SignedBodiesTest {
  private static final SshSigner SIGNER = SshSigner.ed25519();
  private static final List<String> stored = new CopyOnWriteArrayList<>();
  private static GuardedServer server;
  private static S3Key key;
  private static String keyId;

  @BeforeAll
  static void start(@TempDir Path folder) {
    Handler guard = new GatehouseHandler(GuardedServer.settings(folder).build(), new Uploads());
    EagerContentHandler eager =
        new EagerContentHandler(
            guard,
            new EagerContentHandler.FormContentLoaderFactory(),
            new EagerContentHandler.MultiPartContentLoaderFactory(
                new MultiPartConfig.Builder().location(folder).build()));
    eager.includePath("/early/*", "/auth/login");
    server = new GuardedServer("", jetty -> eager);
    key = S3Key.create(server.admin("POST", "acme/boss/.keys"), server.http, Clock.systemUTC());
    Http.Response added =
        server.admin("POST", "acme/boss/.ssh-keys").body(SIGNER.publicPem()).send().expect(201);
    keyId = "/acme/boss/keys/" + added.json().path("fingerprint").asText();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void forgetUploads() {
    stored.clear();
  }

  @ParameterizedTest
  @CsvSource({"blocking, 1", "blocking, 300000", "async, 1", "async, 300000"})
  void signedChunksArriveDecodedOrNotAtAll(String reader, int size) {
    String body = "~".repeat(size);
    Http.Response spoiled =
        upload(reader, body).spoil(wire -> wire.replaceFirst("(?s)^(.*)~", "$1y")).send();
    assertThat(S3Key.error(spoiled)).contains("SignatureDoesNotMatch");
    assertThat(stored).isEmpty();

    assertThat(upload(reader, body).send().expect(200).text()).isEqualTo(size + " " + size);
    assertThat(stored).containsExactly(body);
  }

  @Test
  void aBodyThatTheSignatureLeavesOutIsPassedOn() {
    key.request("PUT", "/b/async").mode(S3Key.UNSIGNED).body("plain").send().expect(200);
    assertThat(stored).containsExactly("plain");
  }

  @Test
  void aFormIsHeldToItsSignedDigest() throws Exception {
    assertThat(form("/form", "pay=1", "pay=9").expect(400).text()).contains("digest");
    assertThat(stored).isEmpty();
    form("/form", "pay=1", "pay=1").expect(200);
    assertThat(stored).containsExactly("1");
  }

  @Test
  void aSignedFormThatAnEarlierHandlerParsedIsRefused() throws Exception {
    assertThat(form("/early/form", "pay=1", "pay=9").expect(500).text())
        .contains("A handler in front of GatehouseHandler has read the signed body");
    String parts = "--b\r\nContent-Disposition: form-data; name=\"pay\"\r\n\r\n9\r\n--b--\r\n";
    assertThat(
            post("/early/form", "multipart/form-data; boundary=b", "other", parts)
                .expect(500)
                .text())
        .contains("has read the signed body");
    assertThat(stored).isEmpty();
  }

  @Test
  void aSignInFormThatAnEarlierHandlerParsedStillWorks() {
    assertThat(server.signIn("joe").send().expect(303).header("Set-Cookie")).contains("HttpOnly");
  }

  private static S3Key.Draft upload(String reader, String body) {
    return key.request("PUT", "/b/" + reader).mode(S3Key.SIGNED_CHUNKS).body(body);
  }

  private static Http.Response form(String path, String signed, String sent) throws Exception {
    return post(path, "application/x-www-form-urlencoded", signed, sent);
  }

  private static Http.Response post(String path, String type, String signed, String sent)
      throws Exception {
    String date = SshSigner.date(Instant.now());
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(signed.getBytes(UTF_8));
    String digest = "SHA-256=" + Base64.getEncoder().encodeToString(hash);
    return server
        .http
        .post(path)
        .header("Date", date)
        .header("Digest", digest)
        .header("Content-Type", type)
        .header("Authorization", SIGNER.authorization(keyId, "date: " + date, "digest: " + digest))
        .body(sent)
        .send();
  }

  private static final class Uploads extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback) throws Exception {
      Promise<String> store =
          Promise.from(
              body -> {
                stored.add(body);
                String lengths =
                    request.getLength() + " " + request.getHeaders().get("Content-Length");
                Content.Sink.write(response, true, lengths, callback);
              },
              callback::failed);
      String path = Request.getPathInContext(request);
      if (path.endsWith("/form")) {
        store.succeeded(FormFields.getFields(request).getValue("pay"));
      } else if (path.endsWith("/blocking")) {
        store.succeeded(new String(Request.asInputStream(request).readAllBytes(), UTF_8));
      } else {
        Content.Source.asString(request, UTF_8, store);
      }
      return true;
    }
  }
}
