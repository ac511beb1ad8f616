package dev.gatehouse.server.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.SwiftCluster;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenIdClientIT {
  private static final Path SCRIPT = Shell.ROOT.resolve("server/src/test/node/openid-client.js");

  @Test
  void getsIntrospectsAndRevokesATokenFromTheIssuerAlone(@TempDir Path folder) throws Exception {
    int port = SwiftCluster.freePort();
    String issuer = "http://127.0.0.1:" + port + "/auth";
    String secret = "p+ w:%41&ö";
    try (InProcessServer server =
        new InProcessServer(folder.resolve("store"), Map.of("jwt_issuer", issuer), port)) {
      server.admin("PUT", "acme").send().expect(201);
      server
          .admin("PUT", "acme/svc")
          .header("X-Auth-User-Key", Text.percentEncode(secret))
          .send()
          .expect(201);
      String input =
          Json.ascii(
              Json.object().put("issuer", issuer).put("id", "acme:svc").put("secret", secret));

      assertThat(new Shell(folder).run("node", SCRIPT.toString(), input).succeeded())
          .isEqualTo("acme:svc 86400 true false\nacme:svc 86400 true false\ninvalid_client\n");
    }
  }
}
