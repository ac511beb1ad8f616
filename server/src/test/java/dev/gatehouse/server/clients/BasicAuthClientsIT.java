package dev.gatehouse.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Real curl and git against the bundled server, with {@code basic_auth}. */
@TestInstance(PER_CLASS)
class BasicAuthClientsIT {
  private InProcessServer gatehouse;
  private Shell shell;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException, InterruptedException {
    gatehouse = new InProcessServer(folder.resolve("data"), Map.of("basic_auth", "true"));
    gatehouse.addUser("acme", "boss", "Admin");
    shell =
        new Shell(folder)
            .with("HOST", gatehouse.http().base().getAuthority())
            .with("GIT_TERMINAL_PROMPT", "0");
    shell.script("curl -sSf -u acme/boss:testing -X PUT http://$HOST/v1/AUTH_acme/c").succeeded();
  }

  @AfterAll
  void stop() {
    gatehouse.close();
  }

  @Test
  void curlSendsThePasswordAtOnceOrAfterTheChallenge() throws Exception {
    String script =
        """
        URL=http://$HOST/v1/AUTH_acme/c/o
        curl -sSf -u acme/boss:testing -X PUT -d hello $URL
        curl -sSf -u acme/boss:testing --anyauth $URL
        curl -s -u acme/boss:wrong -o /dev/null -w ' %{http_code}' $URL
        """;

    assertThat(shell.script(script).succeeded()).endsWith("hello 401");
  }

  @Test
  void gitClonesWithAnAppPassword() throws Exception {
    String secret =
        gatehouse
            .admin("POST", "acme/boss/.app-passwords")
            .body("{\"name\": \"git\"}")
            .send()
            .json()
            .path("secret")
            .asText();
    String publish =
        """
        git init -q origin && cd origin && echo hello > file && git add file
        git -c user.name=Boss -c user.email=boss@acme.test commit -qm First
        git update-server-info && cd .git
        for file in HEAD info/refs $(find objects -type f); do
          curl -sSf -u acme/boss:testing -T $file http://$HOST/v1/AUTH_acme/c/repo.git/$file
        done
        """;
    String clone =
        "git clone -q http://acme%2Fboss:$SECRET@$HOST/v1/AUTH_acme/c/repo.git && cat repo/file";
    shell.script(publish).succeeded();

    assertThat(shell.with("SECRET", "wrong").script(clone).err()).contains("Authentication failed");
    assertThat(shell.with("SECRET", secret).script(clone).succeeded()).isEqualTo("hello\n");
  }
}
