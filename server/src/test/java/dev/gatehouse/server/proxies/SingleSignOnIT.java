package dev.gatehouse.server.proxies;

import static dev.gatehouse.testkit.Eventually.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.contentOf;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Chromium signs in at npm's {@code oidc-provider}, for a service behind Caddy and for the admin
 * page.
 */
class SingleSignOnIT {
  private static final Path SCRIPT = Shell.ROOT.resolve("server/src/test/node/oidc-provider.mjs");

  private static final String LOG = "provider.log";

  @Test
  void aPersonReachesAProtectedPageAndTheAdminPage(@TempDir Path folder) throws Exception {
    Map<String, String> settings =
        Map.of("trusted_proxies", "127.0.0.1", "routes", "* /** acme/editors");
    try (InProcessServer gatehouse = new InProcessServer(folder.resolve("data"), settings);
        TestServer service =
            new TestServer("", context -> context.addServlet(new Greeting(), "/*"));
        RealProxy proxy =
            new RealProxy(folder, Map.of("8080", gatehouse.http(), "3000", service.http()));
        Visitor visitor = new Visitor()) {
      new CaddyIT().start(proxy);
      // Another site than the provider's, so that SameSite has its effect.
      String site = "http://wiki.example.test:" + proxy.front.base().getPort();
      Http provider = new Http("http://127.0.0.1:" + freePort());
      Process process = startProvider(folder, provider, site + "/auth/sso/acme/corp");
      try {
        soon(
            () ->
                assertThatNoException()
                    .as(() -> contentOf(folder.resolve(LOG).toFile()))
                    .isThrownBy(() -> provider.get("/jwks").send()));
        gatehouse.admin("PUT", "acme").send().expect(201);
        gatehouse
            .admin("PUT", "acme/.providers/corp")
            .body(settingsFor(provider))
            .send()
            .expect(201);
        openAProtectedPage(visitor, site);
        String secret = makeAnAppPassword(visitor, site);
        gatehouse.logIn("acme:ann", secret);
        gatehouse.admin("PUT", "acme/.providers/other").body(settingsFor(provider)).send();
        inspectThePages(visitor, site);
      } finally {
        process.destroyForcibly().onExit().join();
      }
    }
  }

  private static void openAProtectedPage(Visitor visitor, String site) {
    visitor.open(site + "/a%20b?x=1");
    visitor.click("Use single sign-on");
    visitor.type("account", "acme");
    visitor.click("Continue");
    visitor.type("login", "ann");
    visitor.type("password", "any");
    visitor.click("Sign-in");
    visitor.click("Continue");
    soon(() -> assertThat(visitor.address()).isEqualTo(site + "/a%20b?x=1"));
    assertThat(visitor.text()).isEqualTo("Hello, acme:ann");
  }

  private static String makeAnAppPassword(Visitor visitor, String site) {
    String ownPage = site + "/auth/#/accounts/acme/users/ann";
    visitor.open(ownPage);
    visitor.click("Use single sign-on");
    visitor.type("account", "acme");
    visitor.click("Continue");
    visitor.expectAccessible("Known to");
    visitor.click("New app password");
    assertThat(visitor.address()).isEqualTo(ownPage);
    assertThat(visitor.text())
        .contains("Known to corp", "Check access", "Sign in again")
        .doesNotContain("Change password");
    visitor.type("name", "sync");
    visitor.click("Create app password");
    return visitor.textOf("dialog pre");
  }

  private static void inspectThePages(Visitor visitor, String site) {
    visitor.open(site + "/auth/sso?account=acme");
    visitor.expectAccessible("Use a password");
    visitor.submit();
    visitor.expectAccessible("Continue with other");
    visitor.open(site + "/auth/sso/acme/corp");
    visitor.expectAccessible("This sign-in has expired");
  }

  private static String settingsFor(Http provider) {
    return """
        {"issuer": "%s", "client_id": "gatehouse", "client_secret": "secret",
         "groups": {"/storage/admins": "editors"}, "admin_claims": {"groups": "/storage/admins"}}
        """
        .formatted(provider.base());
  }

  private static Process startProvider(Path folder, Http at, String callback) throws IOException {
    Path log = folder.resolve(LOG);
    List<String> command =
        List.of("node", SCRIPT.toString(), Integer.toString(at.base().getPort()), callback);
    return new Shell(folder)
        .prepare(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  private static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  private static final class Greeting extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.setContentType("text/plain");
      response.getWriter().print("Hello, " + request.getHeader("X-Auth-User"));
    }
  }
}
