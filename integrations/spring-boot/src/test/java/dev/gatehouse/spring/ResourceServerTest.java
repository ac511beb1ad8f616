package dev.gatehouse.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

class ResourceServerTest {
  @Test
  void acceptsOurJwtFromTheIssuerUriAlone() throws IOException {
    int port = freePort();
    String uri = "http://127.0.0.1:" + port + "/auth";
    try (ConfigurableApplicationContext issuer =
            SpringApplication.run(
                SampleApplication.class, "--server.port=" + port, "--gatehouse.jwt-issuer=" + uri);
        ConfigurableApplicationContext service =
            SpringApplication.run(
                ResourceServer.class,
                "--spring.security.oauth2.resourceserver.jwt.issuer-uri=" + uri)) {
      String ann = accessToken(http(issuer), "acme:ann");
      String bob = accessToken(http(issuer), "acme:bob");
      String forged = ann.substring(0, ann.lastIndexOf('.')) + bob.substring(bob.lastIndexOf('.'));

      assertThat(me(service, ann).expect(200).text()).isEqualTo("served acme:ann");
      assertThat(me(service, forged).expect(401).text()).doesNotContain("served");
    }
  }

  private static String accessToken(Http issuer, String client) {
    String secret = URLEncoder.encode(SampleApplication.PASSWORD, UTF_8);
    return issuer
        .post("/auth/oauth2/token")
        .header("Content-Type", SampleServer.FORM)
        .body("grant_type=client_credentials&client_id=" + client + "&client_secret=" + secret)
        .send()
        .expect(200)
        .json()
        .path("access_token")
        .asText();
  }

  private static Http.Response me(ConfigurableApplicationContext service, String jwt) {
    return http(service).get("/me").header("Authorization", "Bearer " + jwt).send();
  }

  private static Http http(ConfigurableApplicationContext application) {
    return new Http(
        "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port"));
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
