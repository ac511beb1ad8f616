package dev.gatehouse;

import static dev.gatehouse.testkit.S3Key.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.form.S3Form;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** A form in front of a servlet that knows only PUT, with no setting for it. */
class S3FormServletTest extends S3AppTest {
  private S3Form form(S3Key key) {
    return new S3Form(key, "/b").prefixed("key", "up/", "up/${filename}");
  }

  @Test
  void theServletSeesAPutWithOnlyTheHeadersThatThePolicyCovers() {
    List<Object> seen = new CopyOnWriteArrayList<>();
    app.behaviour =
        (request, response) -> {
          seen.add(request.getMethod() + " " + request.getRequestURI());
          seen.add(request.getPathInfo());
          seen.add(Access.of(request).resource().orElseThrow().object());
          seen.add(request.getRemoteUser() + " " + request.getAuthType());
          seen.add(request.getContentType());
          seen.add(new TreeSet<>(Collections.list(request.getHeaderNames())).toString());
          seen.add(new String(request.getInputStream().readAllBytes(), UTF_8));
          response.setHeader("ETag", "\"e\"");
          response.getWriter().write("the servlet's own words");
        };

    Http.Response reply =
        form(owner())
            .filename("C:\\pictures\\a b;.png")
            .fixed("Content-Type", "image/png")
            .fixed("acl", "private")
            .fixed("x-amz-meta-a", "é")
            .fixed("X-Copy-From", "/b/secret")
            .request("pixels")
            .header("x-amz-copy-source", "/b/secret")
            .header("X-Object-Manifest", "b/secret")
            .header("Cache-Control", "max-age=0")
            .header("Role", "other")
            .send();

    assertThat(reply.expect(204).header("ETag")).isEqualTo("\"e\"");
    assertThat(seen)
        .containsExactly(
            "PUT /b/up/a%20b%3B.png",
            "/b/up/a b;.png",
            "up/a b;.png",
            "test:tester S3",
            "image/png",
            "[Host, content-type, transfer-encoding, x-amz-acl, x-amz-meta-a]",
            "pixels");
  }

  @Test
  void aServletThatHidesTheFailureNeverHasAllOfAFileThatIsOutOfRange() {
    ByteArrayOutputStream received = new ByteArrayOutputStream();
    app.behaviour =
        (request, response) -> {
          try {
            request.getInputStream().transferTo(received);
          } catch (IOException hidden) {
            response.setStatus(200);
          }
        };

    assertThat(error(form(owner()).condition("['content-length-range',9,9]").send("12345678")))
        .isEqualTo("400 EntityTooSmall");
    assertThat(received.size()).isLessThan(8);
  }

  @Test
  void aNonBlockingServletGetsTheFileAndAnswersItself() {
    app.behaviour =
        (request, response) -> {
          AsyncContext async = request.startAsync();
          ServletInputStream body = request.getInputStream();
          ByteArrayOutputStream received = new ByteArrayOutputStream();
          body.setReadListener(
              new ReadListener() {
                @Override
                public void onDataAvailable() throws IOException {
                  for (int next; body.isReady() && (next = body.read()) >= 0; ) {
                    received.write(next);
                  }
                }

                @Override
                public void onAllDataRead() throws IOException {
                  App.write(response, received.toString(UTF_8));
                  async.complete();
                }

                @Override
                public void onError(Throwable error) {
                  response.setStatus(400);
                  async.complete();
                }
              });
        };

    assertThat(form(owner()).send("pixels").expect(200).text()).isEqualTo("pixels");
    form(owner()).condition("['content-length-range',0,5]").send("pixels").expect(400);
  }

  @Test
  void theSignersRightsAndTheRulesOfBothPathsHold() {
    assertThat(refusal(form(key("test:tester3", "testing3")).request("x")))
        .isEqualTo("403 AccessDenied");
    assertThat(refusal(form(key("test:tester", "wrong")).request("x")))
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(refusal(new S3Form(owner(), "/v1").fixed("key", "AUTH_other/c/o").request("x")))
        .isEqualTo("400 InvalidRequest");

    for (String rule : List.of("POST /b staff", "PUT /b/up/** staff")) {
      app.settings.set("routes", rule);
      app.start();
      assertThat(refusal(form(owner()).request("x"))).as(rule).isEqualTo("403 AccessDenied");
    }
  }

  @Test
  void theApplicationsOwnFormsStayItsOwn() {
    app.behaviour =
        (request, response) ->
            response.getOutputStream().write(request.getInputStream().readAllBytes());
    app.settings.set("routes", "POST /open anyone");
    app.start();
    S3Form form = form(owner());
    String body = form.head() + "x" + S3Form.END;

    assertThat(form.post("/open", body).send().text()).isEqualTo(body);
    assertThat(form.post("/b", body).token(app.admin()).send().text()).isEqualTo(body);
    assertThat(app.refused(401, form.post("/b", S3Form.part("a", "") + S3Form.END)).text())
        .contains("X-Auth-Token");
  }
}
