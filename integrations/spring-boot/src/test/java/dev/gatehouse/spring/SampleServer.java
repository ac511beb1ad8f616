package dev.gatehouse.spring;

import static dev.gatehouse.spring.SampleApplication.PASSWORD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import java.net.URLEncoder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.env.Environment;

/** The sample application on Boot's own Tomcat. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
abstract class SampleServer {
  static final String FORM = "application/x-www-form-urlencoded";

  @Autowired SampleController controller;
  @Autowired Environment environment;

  Http http() {
    return new Http(
        "http://127.0.0.1:"
            + environment.getProperty("local.server.port")
            + environment.getProperty("server.servlet.context-path", ""));
  }

  String token(String user) {
    return http().token("acme:" + user, PASSWORD);
  }

  /** Signs in on the form, and returns the cookie to send. */
  String signIn(String user) {
    return http()
        .post("/auth/login")
        .header("Content-Type", FORM)
        .header("Sec-Fetch-Site", "same-origin")
        .body("username=acme:" + user + "&password=" + URLEncoder.encode(PASSWORD, UTF_8))
        .send()
        .expect(303)
        .header("Set-Cookie")
        .split(";", 2)[0];
  }

  Http.Request navigation(String path) {
    return http().get(path).header("Sec-Fetch-Mode", "navigate").header("Accept", "text/html");
  }

  Http.Response refused(int status, Http.Request request) {
    int before = controller.runs();
    Http.Response response = request.send().expect(status);
    assertThat(controller.runs()).as("runs of the controller").isEqualTo(before);
    return response;
  }
}
