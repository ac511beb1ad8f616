package dev.gatehouse.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Settings;
import dev.gatehouse.testkit.Http;
import java.nio.file.Path;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JettyChainTest {
  @Test
  void theServletsAclsDecideWhoReads(@TempDir Path folder) throws Exception {
    Server server =
        JettyChain.start(0, Settings.builder().store("file:" + folder).superAdminKey(Admin.KEY));
    try {
      Http http = new Http("http://127.0.0.1:" + server.getURI().getPort());
      String boss = new Admin(http).addUser("acme", "boss", true);
      String guest = new Admin(http).addUser("beta", "guest", false);

      assertThat(http.get("/v1/AUTH_acme/private").token(boss).send().text())
          .isEqualTo("This is private\n");
      assertThat(http.get("/v1/AUTH_acme/shared-with-beta").token(guest).send().text())
          .isEqualTo("This is shared-with-beta\n");
      assertThat(http.get("/v1/AUTH_acme/private").token(guest).send().expect(403).text())
          .doesNotContain("This is");
      assertThat(http.get("/v1/AUTH_acme/shared-with-beta").send().expect(401).text())
          .doesNotContain("This is");
    } finally {
      server.stop();
    }
  }
}
