package dev.gatehouse.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Settings;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.form.S3Form;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Under the handler, a temporary URL works whole, and a signed form is refused with its cause. */
class SignedUrlsTest {
  private static final String CONTAINER = "/v1/AUTH_acme/c";
  private static final List<String> reached = new CopyOnWriteArrayList<>();
  private static GuardedServer server;

  @BeforeAll
  static void start(@TempDir Path folder) {
    Settings settings = GuardedServer.settings(folder).build();
    server = new GuardedServer("", jetty -> new GatehouseHandler(settings, new Storage()));
    server
        .http
        .post("/v1/AUTH_acme")
        .token(server.token("boss"))
        .header("X-Account-Meta-Temp-URL-Key", "k")
        .send()
        .expect(200);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void forgetRequests() {
    reached.clear();
  }

  @ParameterizedTest
  @ValueSource(strings = {"page", "empty"})
  void aDownloadIsAnAttachmentWithoutPrivateMetadata(String name) {
    Http.Response reply = server.http.get(urlFor("GET", name)).send().expect(200);

    assertThat(reply.header("X-Object-Meta-Owner")).isNullOrEmpty();
    assertThat(reply.header("X-Object-Meta-Public-Title")).isEqualTo("shown");
    assertThat(reply.header("Content-Disposition")).startsWith("attachment; filename=\"" + name);
    assertThat(reply.header("Expires")).isEqualTo("Tue, 02 Oct 2096 07:06:40 GMT");
  }

  @Test
  void theNextRequestOnTheConnectionIsNotShaped() {
    String token = server.token("boss");
    server.http.get(urlFor("GET", "page")).send().expect(200);

    Http.Response reply = server.http.get(CONTAINER + "/page").token(token).send().expect(200);

    assertThat(reply.header("X-Object-Meta-Owner")).isEqualTo("private");
  }

  @Test
  void aUrlCannotCopyOrChangeItsMethod() {
    String url = urlFor("PUT", "page");
    server.http.request("PUT", url).header("X-Copy-From", "c/other").send().expect(400);
    server.http.request("DELETE", url).send().expect(401);
    assertThat(reached).isEmpty();

    server.http.request("PUT", url).body("x").send().expect(200);
  }

  @Test
  void swiftsFormIsRefused() {
    String body =
        S3Form.part("max_file_size", "")
            + "9\r\n"
            + S3Form.part("max_file_count", "")
            + "1\r\n"
            + S3Form.part("expires", "")
            + "4000000000\r\n"
            + S3Form.part("signature", "")
            + sign(CONTAINER + "\n\n9\n1\n4000000000")
            + "\r\n"
            + S3Form.part("file", "; filename=\"a\"")
            + "hello"
            + S3Form.END;

    Http.Response reply =
        server.http.post(CONTAINER).header("Content-Type", S3Form.TYPE).body(body).send();

    assertThat(reply.expect(501).text()).contains("need a servlet container");
    assertThat(reached).isEmpty();
  }

  @Test
  void s3sFormIsRefused() {
    S3Key key =
        S3Key.create(server.admin("POST", "acme/boss/.keys"), server.http, Clock.systemUTC());

    Http.Response reply = new S3Form(key, "/photos").fixed("key", "a").send("hello");

    assertThat(S3Key.error(reply)).isEqualTo("501 NotImplemented");
    assertThat(reached).isEmpty();
  }

  private static String urlFor(String method, String name) {
    String path = CONTAINER + "/" + name;
    return path
        + "?temp_url_expires=4000000000&temp_url_sig="
        + sign(method + "\n4000000000\n" + path);
  }

  private static String sign(String message) {
    return Secrets.hex(Secrets.hmac("HmacSHA256", new byte[] {'k'}, message.getBytes(UTF_8)));
  }

  /** Answers on another thread. */
  private static final class Storage extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback) {
      String path = Request.getPathInContext(request);
      reached.add(path);
      request.getContext().execute(() -> answer(path, response, callback));
      return true;
    }

    private static void answer(String path, Response response, Callback callback) {
      response.getHeaders().put("X-Object-Meta-Owner", "private");
      response.getHeaders().put("X-Object-Meta-Public-Title", "shown");
      if (path.endsWith("/empty")) {
        callback.succeeded();
      } else {
        Content.Sink.write(response, true, "hello", callback);
      }
    }
  }
}
