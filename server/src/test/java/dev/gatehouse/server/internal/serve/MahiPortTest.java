package dev.gatehouse.server.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MahiPortTest {
  @TempDir Path folder;

  @Test
  void thePortAnswersMahisRoutesToAnyoneAndNothingElse() {
    Http mahi;
    try (InProcessServer server = new InProcessServer(folder)) {
      Session tester = server.addUser("test", "tester", "Admin");
      mahi = server.serveMahi();
      mahi.get("/ping").send().expect(204);
      String uuid =
          mahi.get("/users?account=test&login=tester")
              .send()
              .expect(200)
              .json()
              .at("/user/uuid")
              .asText();
      assertThat(mahi.get("/users/" + uuid).send().json().at("/user/login").asText())
          .isEqualTo("tester");
      assertThat(mahi.delete("/users/" + uuid).send().expect(405).header("Allow")).isEqualTo("GET");

      for (String path :
          List.of(
              "/",
              "/auth/",
              "/auth/v1.0",
              "/auth/v2/",
              "/auth/ping",
              "/v2/",
              "/v1/AUTH_test",
              "/healthcheck",
              "/users/a/b")) {
        Http.Response reply =
            mahi.get(path)
                .token(tester.token())
                .admin(".super_admin", server.superAdminKey())
                .send();
        assertThat(reply.expect(404).json().path("code").asText()).isEqualTo("ResourceNotFound");
      }
      assertThat(server.http().get("/users/" + uuid).send().expect(403).text())
          .doesNotContain("tester");
      server.http().get("/auth/users/" + uuid).send().expect(401);
    }
    assertThatThrownBy(mahi.get("/ping")::send).hasCauseInstanceOf(ConnectException.class);
  }

  @Test
  void aBadOrTakenPortStopsTheServerWithOneLine() throws IOException {
    assertThat(serve("--mahi-port", "65536").failedWith(2)).contains("--mahi-port must be");
    assertThat(serve("--mahi-host", "127.0.0.1").failedWith(2)).contains("needs --mahi-port");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(serve("--mahi-port", String.valueOf(taken.getLocalPort())).failedWith(1))
          .contains("127.0.0.1:" + taken.getLocalPort(), "Choose another --mahi-port");
    }
  }

  private Shell.Result serve(String option, String value) {
    return InProcessCli.run(
        Map.of(), "serve", "--port", "0", "--data", folder.toString(), option, value);
  }
}
