package dev.gatehouse.server.releases;

import static dev.gatehouse.testkit.StoreContents.contents;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Access;
import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.SshSigner;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release stored still opens, and what it offered is still there. */
class ReleasesTest {
  private static final String OBJECT = "/c/a/b%20%E7%94%B0";

  @TempDir Path data;

  @ParameterizedTest
  @MethodSource("dev.gatehouse.server.releases.Release#all")
  void itsStoreOpensWhole(Release release) throws IOException {
    release.unpackTo(data);
    assertThat(InProcessCli.run(Map.of(), "check", "--data", data.toString()).succeeded())
        .hasLineCount(1);
    try (InProcessServer server = start(release, data)) {
      Http.Response object =
          server
              .logIn("田中:a@b.example", "testing")
              .visiting(server.logIn("acme:owner", "testing"))
              .get(OBJECT)
              .send()
              .expect(200);
      assertThat(object.text()).isEqualTo("text");
      assertThat(object.header("X-Object-Meta-Colour")).isEqualTo("blue");
      assertCredentialsWork(server, release.credentials());
      assertThat(Release.currentNames(server)).containsAll(release.names());
    }
  }

  @ParameterizedTest
  @MethodSource("dev.gatehouse.server.releases.Release#all")
  void itsExportImports(Release release, @TempDir Path fresh) throws IOException {
    release.unpackTo(data);
    InProcessCli.run(
            Map.of(), "import", "--data", fresh.toString(), data.resolve("export").toString())
        .succeeded();
    try (InProcessServer server = start(release, fresh)) {
      Session owner = server.logIn("acme:owner", "testing");
      owner.put("/c").send().expect(201);
      owner.upload(OBJECT, "text");
      assertCredentialsWork(server, release.credentials());
    }
  }

  @ParameterizedTest
  @MethodSource("dev.gatehouse.server.releases.Release#all")
  void itsExportImportsIntoANewerStoreAndLeavesItsFormat(Release release, @TempDir Path newer)
      throws IOException {
    release.unpackTo(data);
    start(release, newer).close();
    InProcessCli.run(
            Map.of(),
            "import",
            "--overwrite",
            "--data",
            newer.toString(),
            data.resolve("export").toString())
        .succeeded();
    try (InProcessServer server = start(release, newer)) {
      server.logIn("acme:owner", "testing");
      assertThat(upgrade(server)).contains("already has format 2");
    }
  }

  @ParameterizedTest
  @MethodSource("dev.gatehouse.server.releases.Release#since020")
  void itsStoreKeepsAllThatFormat2Added(Release release, @TempDir Path scratch) throws Exception {
    release.unpackTo(data);
    assertThat(Release.run(data, "check")).hasLineCount(1);
    try (InProcessServer server = start(release, data, Release.settingsSince020())) {
      new ReleasedPeople(server, release.credentials()).assertActivityKept();
      assertAuthAccountIsKept(server, release, data, scratch);
      new ReleasedBuckets(server, release.credentials()).assertKept();
    }
  }

  @ParameterizedTest
  @MethodSource("dev.gatehouse.server.releases.Release#since020")
  void itsExportKeepsAllThatFormat2Added(
      Release release, @TempDir Path fresh, @TempDir Path scratch) throws Exception {
    release.unpackTo(data);
    Release.run(fresh, "import", data.resolve("export").toString());
    Map<String, String> exported = contentsOf(data);
    exported.keySet().removeIf(path -> path.startsWith(".activity/"));
    assertThat(contentsOf(fresh)).isEqualTo(exported);
    try (InProcessServer server = start(release, fresh, Release.settingsSince020())) {
      assertAuthAccountIsKept(server, release, fresh, scratch);
    }
  }

  private static void assertAuthAccountIsKept(
      InProcessServer server, Release release, Path folder, Path scratch) throws Exception {
    new ReleasedPeople(server, release.credentials()).assertKept();
    new ReleasedSignIns(server, release.credentials()).assertKept();
    try (ReleasedDirectory directory = new ReleasedDirectory(folder, scratch)) {
      directory.assertKept(server);
    }
  }

  private static Map<String, String> contentsOf(Path folder) {
    try (ObjectStore files = Stores.open("file:" + folder.resolve("store"), Map.of())) {
      return contents(files);
    }
  }

  @Test
  void theStoreOf010RefusesWhatThatWouldMisreadUntilItIsUpgradedWhole() throws IOException {
    Release release = new Release(Release.ALL.resolve("0.1.0"));
    release.unpackTo(data);
    Map<String, String> released = contentsOf(data);
    try (InProcessServer server = start(release, data)) {
      assertThat(newFeatures(server, release))
          .allSatisfy(
              change -> assertThat(change.send().expect(409).text()).contains("gatehouse upgrade"));
      assertThat(contents(server.files)).isEqualTo(released);

      assertThat(upgrade(server)).contains("from format 1 to 2");
      released.put(".format/version", "{\"version\":2}");
      assertThat(contents(server.files)).isEqualTo(released);
      assertCredentialsWork(server, release.credentials());

      assertThat(newFeatures(server, release))
          .allSatisfy(change -> assertThat(change.send().status()).isBetween(200, 204));
      assertNewFeaturesWork(server, release);
      assertCredentialsWork(server, release.credentials());
    }
    assertThat(InProcessCli.run(Map.of(), "check", "--data", data.toString()).succeeded())
        .hasLineCount(1);
  }

  private static String upgrade(InProcessServer server) {
    return InProcessCli.run(
            Map.of(), "upgrade", "-A", server.url() + "/auth/", "-K", server.superAdminKey())
        .succeeded();
  }

  private static List<Http.Request> newFeatures(InProcessServer server, Release release)
      throws IOException {
    String suspend = "{\"enabled\": false}";
    return List.of(
        server.admin("PUT", "acme/.groups/readers"),
        server.admin("PUT", "acme/.groups/editors/plain"),
        server
            .admin("PUT", "acme/.roles/editing")
            .body("{\"policies\": [\"p\"], \"groups\": [\"editors\"]}"),
        server.admin("POST", "acme/plain/.app-passwords").body("{\"name\": \"ci\"}"),
        server.admin("POST", accessKeyOf(release)).body(suspend),
        server.admin("PUT", "acme/plain/.status").body(suspend),
        server.admin("PUT", "ops/.status").body(suspend));
  }

  private static String accessKeyOf(Release release) throws IOException {
    return "acme/plain/.keys/" + release.credentials().getProperty("s3").split(" ", -1)[0];
  }

  /** They also hold for what the release issued. */
  private static void assertNewFeaturesWork(InProcessServer server, Release release)
      throws IOException {
    Session plain =
        new Session(server.http(), release.credentials().getProperty("token"), "/v1/AUTH_acme");
    plain.get(OBJECT).send().expect(401);
    signedRead(server, release.credentials().getProperty("s3")).send().expect(403);
    server.tryLogIn("ops:reseller", "testing").expect(401);
    String resume = "{\"enabled\": true}";
    server.admin("PUT", "ops/.status").body(resume).send().expect(204);
    server.admin("PUT", "acme/plain/.status").body(resume).send().expect(204);
    signedRead(server, release.credentials().getProperty("s3")).send().expect(403);
    server.admin("POST", accessKeyOf(release)).body(resume).send().expect(200);

    Session owner = server.logIn("acme:owner", "testing");
    owner.put("/drafts").header("X-Container-Read", "acme/editors").send().expect(201);
    plain.get("/drafts?format=json").send().expect(200);

    Http.Response made =
        server.admin("POST", "acme/plain/.app-passwords").body("{\"name\": \"cd\"}").send();
    server.logIn("acme:plain", made.json().path("secret").asText()).get(OBJECT).send().expect(200);
  }

  private static InProcessServer start(Release release, Path folder) throws IOException {
    return start(release, folder, Release.SETTINGS);
  }

  private static InProcessServer start(Release release, Path folder, Map<String, String> settings)
      throws IOException {
    InProcessServer server = new InProcessServer(folder.resolve("store"), settings);
    Instant then = Instant.parse(release.credentials().getProperty("time"));
    server.clock.advance(Duration.between(server.clock.instant(), then));
    return server;
  }

  private static void assertCredentialsWork(InProcessServer server, Properties issued) {
    Session anyone = new Session(server.http(), "", "/v1/AUTH_acme");
    Session plain = server.logIn("acme:plain", "testing");
    assertThat(plain.token()).isEqualTo(issued.getProperty("token"));
    plain.get("/c/other").send().expect(403);
    assertThat(Release.uuidOfPlain(server)).isEqualTo(issued.getProperty("user_uuid"));

    List<Http.Request> reads =
        List.of(
            plain.get(OBJECT),
            anyone.get(OBJECT).header("Authorization", "Bearer " + issued.getProperty("jwt")),
            anyone
                .get(OBJECT)
                .header("Authorization", "Macaroon " + issued.getProperty("macaroon")),
            anyone
                .get(OBJECT)
                .header("Authorization", issued.getProperty("ssh"))
                .header("Date", SshSigner.date(server.clock.instant())),
            signedRead(server, issued.getProperty("s3")),
            signedRead(server, issued.getProperty("sts")));
    assertThat(reads)
        .allSatisfy(read -> assertThat(read.send().expect(200).text()).isEqualTo("text"));
    anyone
        .get(OBJECT)
        .header("Authorization", "Bearer " + issued.getProperty("revoked_jwt"))
        .send()
        .expect(401);
    assertServletsGetTheirs(server, issued);
  }

  private static Http.Request signedRead(InProcessServer server, String key) {
    return Release.key(server, key).request("GET", OBJECT).signed();
  }

  /** The bundled server has no use for locators or cloud credentials. */
  private static void assertServletsGetTheirs(InProcessServer server, Properties issued) {
    Settings.Builder settings =
        Settings.builder()
            .store(server.files)
            .clock(server.clock)
            .secretKey(InProcessServer.SECRET_KEY);
    Release.SETTINGS.forEach(settings::set);
    Filter showCloudFile =
        (request, response, chain) ->
            response.getWriter().print(Access.of(request).cloudCredentials("aws").orElse(""));
    try (TestServer application =
        new TestServer(
            "",
            context ->
                List.of(new AuthFilter(settings.build()), showCloudFile)
                    .forEach(
                        filter ->
                            context.addFilter(filter, "/*", EnumSet.of(DispatcherType.REQUEST))))) {
      Http http = application.http();
      http.get("/blocks/" + issued.getProperty("locator"))
          .token(issued.getProperty("locator_token"))
          .send()
          .expect(200);
      assertThat(http.get("/").token(issued.getProperty("token")).send().text())
          .isEqualTo(Release.CLOUD_FILE);
    }
  }
}
