package dev.gatehouse.server.internal.cli.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.server.internal.cli.admin.AdminCommand;
import dev.gatehouse.server.internal.cli.common.Terminal;
import dev.gatehouse.testkit.Vectors;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecondFactorCommandsTest {
  private InProcessServer server;

  @BeforeEach
  void startServer(@TempDir Path folder) {
    server = new InProcessServer(folder);
    server.addUser("acme", "ann", "Admin");
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  private String[] arguments(String line) {
    return (line + " -A " + server.url() + "/auth").split(" ");
  }

  private Shell.Result asRoot(String line) {
    return InProcessCli.run(
        Map.of(AdminCommand.KEY_VARIABLE, server.superAdminKey()), arguments(line));
  }

  private Shell.Result asAnn(String line) {
    return asRoot(line + " -U acme:ann -K testing");
  }

  @Test
  void anAdminEnrolsWorksWithCodesAndResets() {
    asRoot("require-second-factor acme admins").succeeded();
    assertThat(asRoot("show-second-factor acme").succeeded()).isEqualTo("required of admins\n");
    assertThat(asRoot("show-second-factor acme ann").succeeded()).contains("but required");
    assertThat(asAnn("list acme").failedWith(1)).contains("add-second-factor");

    List<String> codes = enrol();

    assertThat(asAnn("list acme").failedWith(1)).contains("--admin-code");
    assertThat(asAnn("list acme --admin-code 1").failedWith(1)).contains("Wrong code");
    // This command makes several calls with its one code.
    asAnn("add-user acme joe pw --admin-code " + codes.get(0)).succeeded();
    String appPassword =
        Vectors.parse(
                asAnn("add-app-password --json acme ann cli --admin-code " + codes.get(1))
                    .succeeded())
            .path("secret")
            .asText();
    assertThat(asRoot("list -p acme -U acme:ann -K " + appPassword).succeeded())
        .isEqualTo("ann\njoe\n");
    assertThat(asRoot("show-second-factor acme ann").succeeded()).contains("left: 8");

    asAnn("reset-second-factor acme ann --admin-code " + codes.get(2)).succeeded();
    assertThat(asRoot("show-second-factor acme ann").succeeded()).startsWith("not set up");
  }

  /** Reads the key off the screen when the command asks for a code. */
  private List<String> enrol() {
    StringWriter screen = new StringWriter();
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(),
            question -> {
              String key = screen.toString().replaceFirst("(?s).*secret=(\\w+).*", "$1");
              return Optional.of(new Totp(key).codeAt(server.clock.instant()));
            });
    return InProcessCli.runAt(
            terminal, screen, Map.of(), arguments("add-second-factor -U acme:ann -K testing"))
        .succeeded()
        .lines()
        .toList();
  }
}
