package dev.gatehouse.server.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.SshSigner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes a new {@link Release}. It runs only when asked for by name; see CONTRIBUTING.md. */
class RecordRelease {
  private final Properties issued = new Properties();

  @Test
  void writeOneOfEverything(@TempDir Path data, @TempDir Path scratch) throws Exception {
    List<String> names;
    try (InProcessServer server =
            new InProcessServer(data.resolve("store"), Release.settingsSince020());
        ReleasedDirectory directory = new ReleasedDirectory(data, scratch)) {
      Session owner = server.addUser("acme", "owner", "Admin");
      Session plain = server.addUser("acme", "plain");
      server.addUser("田中", "a@b.example");
      owner.put("/c").header("X-Container-Read", "田中").send().expect(201);
      owner
          .put("/c/a/b%20%E7%94%B0")
          .header("X-Object-Meta-Colour", "blue")
          .body("text")
          .send()
          .expect(201);
      server
          .admin("PUT", "acme/.policies/p")
          .body("{\"rules\": [\"CAN getobject /c/a*\"]}")
          .send()
          .expect(201);
      server
          .admin("PUT", "acme/.roles/r")
          .body("{\"policies\": [\"p\"], \"default_members\": [\"plain\"]}")
          .send()
          .expect(201);
      issueBearers(server, plain);
      issueSigners(server);
      new ReleasedSignIns(server, issued).record();
      new ReleasedBuckets(server, issued).record();
      directory.record();
      new ReleasedPeople(server, issued).record(data, scratch);
      server.admin("POST", ".rotate-key").send().expect(200);
      issued.setProperty("time", server.clock.instant().toString());
      issued.setProperty("user_uuid", Release.uuidOfPlain(server));
      names = Release.currentNames(server);
    }
    InProcessCli.run(
            Map.of(), "export", "--data", data.toString(), data.resolve("export").toString())
        .succeeded();
    assertEachContainerIsUsed(Files.readString(data.resolve("export")));
    String version = requireNonNull(System.getProperty("version"), "Pass -Dversion");
    new Release(Release.ALL.resolve(version)).save(data, issued, names);
  }

  /** An export leaves out activity, the journal and the leases, and nothing is pending at rest. */
  private static void assertEachContainerIsUsed(String export) throws IOException {
    List<String> documented =
        Pattern.compile("(?m)^\\| `(\\.(?!activity|journal|leases|pending|webadmin)\\w+)/")
            .matcher(Files.readString(Shell.ROOT.resolve("docs/stores.md")))
            .results()
            .map(row -> row.group(1))
            .toList();
    assertThat(documented)
        .hasSizeGreaterThan(25)
        .filteredOn(name -> !export.contains("{\"container\":\"" + name + "\"}\n{\"object\""))
        .as("containers with nothing in them")
        .isEmpty();
  }

  private void issueBearers(InProcessServer server, Session plain) {
    Http http = server.http();
    issued.setProperty("token", plain.token());
    issued.setProperty("jwt", jwt(http));
    issued.setProperty("revoked_jwt", jwt(http));
    http.delete("/auth/v1/tokens")
        .body("{\"token\": \"" + issued.get("revoked_jwt") + "\"}")
        .send()
        .expect(200);
    String scope = "{\"scopes\": [{\"methods\": [\"GET\"], \"routes\": [\"/v1/**\"]}]}";
    issued.setProperty(
        "macaroon",
        http.post("/auth/v2/.macaroons")
            .token(plain.token())
            .body(scope)
            .send()
            .expect(200)
            .json()
            .path("GET")
            .asText());
    String reseller = server.addUser("ops", "reseller", "Reseller-Admin").token();
    issued.setProperty("locator_token", reseller);
    issued.setProperty(
        "locator",
        http.post("/auth/v2/.locators")
            .token(reseller)
            .body("{\"locators\": [\"" + Release.LOCATOR + "\"]}")
            .send()
            .expect(200)
            .json()
            .at("/locators/0")
            .asText());
    server
        .http()
        .put("/auth/v1/users/acme:plain/aws")
        .header(
            "Authorization",
            "Basic "
                + Base64.getEncoder()
                    .encodeToString(("admin:" + server.superAdminKey()).getBytes(UTF_8)))
        .body(Release.CLOUD_FILE)
        .send()
        .expect(200);
  }

  private static String jwt(Http http) {
    return http.post("/auth/v1/users/acme:plain")
        .body("{\"password\": \"testing\"}")
        .send()
        .expect(200)
        .json()
        .path("token")
        .asText();
  }

  private void issueSigners(InProcessServer server) {
    S3Key lasting =
        S3Key.create(server.admin("POST", "acme/plain/.keys"), server.http(), server.clock);
    S3Key temporary = lasting.assume("acme", "r");
    issued.setProperty("s3", Release.text(lasting));
    issued.setProperty("sts", Release.text(temporary));
    SshSigner ssh = SshSigner.ed25519();
    String fingerprint =
        server
            .admin("POST", "acme/plain/.ssh-keys")
            .body(ssh.publicPem())
            .send()
            .expect(201)
            .json()
            .path("fingerprint")
            .asText();
    issued.setProperty(
        "ssh",
        ssh.authorization(
            "/acme/plain/keys/" + fingerprint, "date: " + SshSigner.date(server.clock.instant())));
  }
}
