package dev.gatehouse.server.secrets;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.MemoryLdap;
import dev.gatehouse.testkit.StoreContents;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plants the credentials with which Gatehouse itself logs in, at its store and its directory. */
class BackendSecretsTest {
  private final SecretFinder secrets = new SecretFinder();
  private final String key = secrets.add(Secrets.randomHex());

  @Test
  void aStoreThatRefusesShowsNoKeyOrToken() {
    String token = secrets.add(Secrets.randomHex());
    try (TestServer store =
        new TestServer("", context -> context.addServlet(new Refuses(token), "/*"))) {
      String url = store.http().base().toString();
      for (String login : new String[] {"/closed/auth/v1.0", "/auth/v1.0"}) {
        Map<String, String> swift =
            Map.of(
                "GATEHOUSE_STORE",
                "swift:" + url + login,
                "GATEHOUSE_SWIFT_USER",
                "a:u",
                "GATEHOUSE_SWIFT_KEY",
                key);
        secrets.assertClean("check on Swift", run(swift, "check"), "status=1", "Swift");
      }
      Map<String, String> s3 =
          Map.of(
              "GATEHOUSE_STORE",
              "s3://bucket/p",
              "GATEHOUSE_S3_ENDPOINT",
              url,
              "GATEHOUSE_S3_REGION",
              "us-east-1",
              "GATEHOUSE_S3_ACCESS_KEY_ID",
              "id",
              "GATEHOUSE_S3_SECRET_ACCESS_KEY",
              key);
      secrets.assertClean("check on S3", run(s3, "check"), "status=1", "S3");
    }
  }

  @Test
  void theReplicatorShowsAndStoresNoPassword(@TempDir Path folder) {
    secrets.add(MemoryLdap.PASSWORD);
    try (MemoryLdap ldap = new MemoryLdap();
        InProcessServer server =
            new InProcessServer(folder.resolve("store"), Map.of("secret_key", ""))) {
      ldap.add(
          "dn: uid=ann," + MemoryLdap.BASE,
          "objectClass: inetOrgPerson",
          "cn: x",
          "sn: x",
          "userPassword: " + secrets.add(Secrets.randomHex()));
      String[] replicate = {
        "replicate",
        "--data",
        folder.toString(),
        ldap.url(),
        "--no-tls",
        "--bind-dn",
        MemoryLdap.BIND_DN,
        "--account=acme",
        "--base",
        MemoryLdap.BASE
      };
      secrets.assertClean(
          "a run",
          run(Map.of("GATEHOUSE_LDAP_PASSWORD", MemoryLdap.PASSWORD), replicate),
          "status=0");
      secrets.assertClean(
          "a refused run",
          run(Map.of("GATEHOUSE_LDAP_PASSWORD", key), replicate),
          "status=1",
          MemoryLdap.BIND_DN);
      secrets.assertClean("the store", StoreContents.contents(server.files).toString(), "acme:ann");
    }
  }

  /** Returns all that the command prints and logs. */
  private static String run(Map<String, String> environment, String... arguments) {
    try (CapturedLog log = CapturedLog.atEveryLevel()) {
      Shell.Result result = InProcessCli.run(environment, arguments);
      return result + log.text();
    }
  }

  /** Gives a token at Swift's login, and refuses everything else. */
  private static final class Refuses extends HttpServlet {
    private final String token;

    Refuses(String token) {
      this.token = token;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) {
      if (request.getRequestURI().equals("/auth/v1.0")) {
        response.setHeader("X-Auth-Token", token);
        response.setHeader("X-Storage-Url", "http://" + request.getHeader("Host") + "/v1/AUTH_a");
      } else {
        response.setStatus(403);
      }
    }
  }
}
