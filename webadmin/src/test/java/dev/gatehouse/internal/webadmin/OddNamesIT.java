package dev.gatehouse.internal.webadmin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OddNamesIT extends BrowserFixture {
  @TempDir Path home;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<img src=x onerror=alert(1)>",
        "a\"b",
        "50%",
        "a#b?c",
        "田中",
        "it's  $(exit) `exit` %41+\\;!"
      })
  void aNameStaysTextFromItsCreationToItsDeletion(String name) throws Exception {
    page.openAs(SUPER_ADMIN, "");
    page.click("New account");
    page.type("Name", name);
    page.click("Create account");
    page.click("New user");
    page.type("Name", name);
    page.type("Password", "YOUR_PASSWORD");
    page.click("Account admin");
    page.click("Create user");
    page.expect(".chips li", name + ":" + name, name, ".admin");
    assertThat(site.users(name)).containsExactly(name);

    page.driver().navigate().refresh();
    page.expectHeading(name);
    page.expect("main img");
    for (String client : List.of("swift", "rclone", "openstack")) {
      site.served.clear();
      page.click(client);
      run(page.copy("the commands"));
      assertThat(site.served).as(client).containsOnly(name + ":" + name);
    }
    page.click("curl");
    assertThat(run(page.copy("the commands"))).contains("X-Auth-Token: AUTH_tk");

    page.click("Accounts");
    page.type("Search accounts", name);
    page.expectRows(name);
    page.click(name);
    page.expect(".row .badge", "Account admin");
    page.click(name);
    page.click("Delete user");
    page.expect("h2", "Delete " + name + "?");
    page.click("Delete user");
    page.click("Delete account");
    page.click("Delete account");
    page.expectRows("acme", "ops");
    assertThat(site.accounts()).containsExactly("acme", "ops");
  }

  /** Pastes the commands into a shell that has no settings of its own. */
  private String run(String commands) throws IOException, InterruptedException {
    Path script = Files.writeString(home.resolve("commands"), commands);
    Path output = home.resolve("output");
    ProcessBuilder shell = new ProcessBuilder("sh", "-e", script.toString());
    shell.environment().clear();
    shell.environment().put("PATH", "/usr/bin:/bin");
    shell.environment().put("HOME", home.toString());
    shell.environment().put("LC_ALL", "C.UTF-8");
    Process process = shell.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    if (!process.waitFor(1, TimeUnit.MINUTES)) {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
    }
    String printed = new String(Files.readAllBytes(output), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", commands, printed).isZero();
    return printed;
  }
}
