package dev.gatehouse.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Settings;
import dev.gatehouse.testkit.Http;
import java.nio.file.Path;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JettyHandlersTest {
  @Test
  void theHandlerGreetsOnlyAUser(@TempDir Path folder) throws Exception {
    Settings.Builder settings = Settings.builder().store("file:" + folder).authType("sha512");
    Server server = JettyHandlers.start(0, settings.superAdminKey(Admin.KEY).build());
    try {
      Http http = new Http("http://127.0.0.1:" + server.getURI().getPort());
      String joe = new Admin(http).addUser("acme", "joe", false);

      assertThat(http.get("/").token(joe).send().text()).isEqualTo("Hello, acme:joe\n");
      assertThat(http.get("/").send().expect(401).text()).doesNotContain("Hello");
      assertThat(server.getConnectors()[0].getByteBufferPool())
          .isSameAs(ByteBufferPool.NON_POOLING);
    } finally {
      server.stop();
    }
  }
}
