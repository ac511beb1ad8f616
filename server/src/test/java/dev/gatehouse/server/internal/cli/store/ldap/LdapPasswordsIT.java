package dev.gatehouse.server.internal.cli.store.ldap;

import static dev.gatehouse.testkit.StoreContents.contents;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.ldap.internal.source.People;
import dev.gatehouse.ldap.internal.sync.BindState;
import dev.gatehouse.ldap.internal.sync.SyncState;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** Real OpenLDAP, which takes a name without a password for an anonymous bind. */
class LdapPasswordsIT extends ReplicaFixture {
  private static final String PASSWORD = "ann's pässword";
  private static final Map<String, String> SETTINGS =
      Map.of("secret_key", "", "basic_auth", "true", "jwt_issuer", "https://id.example/auth");

  @TempDir static Path home;
  private static Slapd slapd;

  private String base;
  private String url;

  @BeforeAll
  static void startSlapd() throws IOException, InterruptedException {
    slapd = new Slapd(home);
  }

  @AfterAll
  static void stopSlapd() {
    slapd.close();
  }

  @Override
  @BeforeEach
  void startServer() {
    server = new InProcessServer(folder.resolve("store"), SETTINGS);
  }

  @BeforeEach
  void addPeople(TestInfo test) throws Exception {
    base = "ou=" + test.getTestMethod().orElseThrow().getName() + "," + Slapd.BASE;
    url = "ldaps://127.0.0.1:" + slapd.tlsPort;
    slapd.change(
        "dn: " + base + "\nobjectClass: organizationalUnit\n\n" + person("ann") + person("bob"));
  }

  @AfterEach
  void thaw() throws Exception {
    slapd.freeze(false);
  }

  @Test
  void aPersonLogsInAtEveryRouteOverLdapsAndStartTls() {
    for (String each : List.of(url, "ldap://127.0.0.1:" + slapd.port)) {
      url = each;
      replicate("--passwords").succeeded();
      assertThat(everyRoute(PASSWORD)).containsExactly(200, 200, 200, 303, 200, 403);
      assertThat(everyRoute("wrong")).containsExactly(401, 401, 401, 401, 403, 401);
    }
    assertThat(replicate("--passwords").succeeded()).doesNotContain("Updated");
    assertThat(contents(server.files).toString())
        .doesNotContain("ann's p", "127.0.0.1:" + slapd.port);
    gatehouse("check", List.of()).succeeded();
  }

  @Test
  void noDirectoryPasswordReachesTheLogsOrTheStore() throws Exception {
    String right = Secrets.randomHex();
    String wrong = Secrets.randomHex();
    slapd.change(modify("ann", "userPassword", right));
    try (CapturedLog log = CapturedLog.atEveryLevel()) {
      String printed = replicate("--passwords").toString();
      assertThat(everyRoute(right)).containsExactly(200, 200, 200, 303, 200, 403);
      assertThat(everyRoute(wrong)).containsExactly(401, 401, 401, 401, 403, 401);
      recordServer("ldaps://localhost:" + slapd.tlsPort);
      forget();
      logIn("ann", right).expect(503);

      assertThat(printed + log.text() + contents(server.files))
          .contains("\"claimed_user\":\"acme:ann\"")
          .doesNotContain(right, wrong);
    }
  }

  @Test
  void aRequiredSecondFactorHoldsForADirectoryPasswordToo() {
    replicate("--passwords").succeeded();
    logIn("ann", PASSWORD).expect(200);
    server
        .admin("PUT", "acme/.second-factor")
        .body("{\"required_of\": \"everyone\"}")
        .send()
        .expect(204);
    // The form goes on to a page that sets the factor up, and starts no session.
    assertThat(everyRoute(PASSWORD)).containsExactly(401, 401, 401, 200, 401, 401);
    assertThat(server.admin("GET", "acme/ann/.sessions").send().json().findValuesAsText("kind"))
        .containsExactly("jwt");
  }

  @Test
  void keystoneAsksTheDirectoryToo() {
    replicate("--passwords").succeeded();
    String body =
        """
        {"auth": {"identity": {"methods": ["password"], "password":
          {"user": {"name": "acme:ann", "domain": {"name": "Default"}, "password": "%s"}}}}}
        """;
    server.http().post("/auth/v3/auth/tokens").body(body.formatted("wrong")).send().expect(401);
    server.http().post("/auth/v3/auth/tokens").body(body.formatted(PASSWORD)).send().expect(201);
  }

  @Test
  void guessesAreThrottled() {
    replicate("--passwords").succeeded();
    IntStream.range(0, 20).forEach(n -> logIn("ann", "guess" + n).expect(401));
    logIn("ann", PASSWORD).expect(429);
  }

  @Test
  void anEmptyPasswordOrAnAppPasswordNeverReachesTheDirectory() throws Exception {
    replicate("--passwords").succeeded();
    String secret =
        asAnn("POST", ".app-passwords")
            .body("{\"name\": \"sync\"}")
            .send()
            .expect(201)
            .json()
            .path("secret")
            .asText();
    server.admin("DELETE", "acme/ann/.tokens").send().expect(204);
    forget();
    // Whatever reached it would now get 503.
    slapd.freeze(true);
    logIn("ann", "").expect(401);
    logIn("ann", "\0").expect(401);
    logIn("ann", secret).expect(200);
    String id =
        server.admin("GET", "acme/ann/.app-passwords").send().json().findValue("id").asText();
    server.admin("DELETE", "acme/ann/.app-passwords/" + id).send().expect(204);
    logIn("ann", secret).expect(401);
  }

  @Test
  void anOldPasswordLastsAMinuteAndItsTokensUntilTheNextSyncRun() throws Exception {
    replicate("--passwords").succeeded();
    String token = server.http().token("acme:ann", PASSWORD);
    slapd.change(modify("ann", "userPassword", "newer"));
    server.clock.advance(Duration.ofSeconds(59));
    logIn("ann", PASSWORD).expect(200);
    server.clock.advance(Duration.ofSeconds(1));
    assertThat(everyRoute(PASSWORD)).containsExactly(401, 401, 401, 401, 403, 401);
    logIn("ann", "newer").expect(200);

    replicate("--passwords").succeeded();
    restart();
    server.http().get("/auth/v2/.token/" + token).send().expect(404);
  }

  @Test
  void aDisabledRemovedOrReplacedPersonIsRefusedEvenBeforeTheNextSyncRun() throws Exception {
    slapd.change(person("cat"));
    replicate("--passwords").succeeded();
    List<String> names = List.of("ann", "bob", "cat");
    List<String> tokens =
        names.stream().map(name -> server.http().token("acme:" + name, PASSWORD)).toList();
    slapd.change(
        modify("ann", "pwdAccountLockedTime", "000001010000Z")
            + delete("bob")
            + delete("cat")
            + person("cat"));
    forget();
    names.forEach(name -> logIn(name, PASSWORD).expect(401));
    assertThat(everyRoute(PASSWORD)).containsExactly(401, 401, 401, 401, 403, 401);

    replicate("--passwords").succeeded();
    restart();
    tokens.forEach(token -> server.http().get("/auth/v2/.token/" + token).send().expect(404));
    assertThat(contents(server.files).toString()).contains(dn("ann")).doesNotContain(dn("bob"));
  }

  @Test
  void aSilentDirectoryGives503AndLocksNobodyOut() throws Exception {
    replicate("--passwords", "--timeout=2s").succeeded();
    slapd.freeze(true);
    assertThat(logIn("ann", PASSWORD).expect(503).text()).contains("cannot be reached");
    slapd.freeze(false);
    // It is left alone for a while, and so is the store.
    server.watched.drain();
    for (int round = 0; round < 5; round++) {
      assertThat(everyRoute(PASSWORD)).containsOnly(503);
    }
    // The replicator's invalidation events may cost a reload.
    assertThat(server.watched.drain())
        .filteredOn(call -> call.target().endsWith("/ann"))
        .hasSizeLessThan(3);
    server.clock.advance(Duration.ofSeconds(5));
    logIn("ann", PASSWORD).expect(200);
  }

  @Test
  void onlySixteenLoginsWaitForOneDirectory() throws Exception {
    slapd.change(IntStream.range(0, 20).mapToObj(n -> person("user" + n)).collect(joining()));
    replicate("--passwords").succeeded();
    server.addUser("acme", "local");
    ExecutorService clients = Executors.newCachedThreadPool();
    try {
      CompletionService<Http.Response> answers = new ExecutorCompletionService<>(clients);
      slapd.freeze(true);
      IntStream.range(0, 20).forEach(n -> answers.submit(() -> logIn("user" + n, PASSWORD)));
      for (int refused = 0; refused < 4; refused++) {
        assertThat(answers.take().get().expect(503).text()).contains("Too many logins");
      }
      logIn("local", "testing").expect(200);
      slapd.freeze(false);
      for (int waited = 0; waited < 16; waited++) {
        answers.take().get().expect(200);
      }
    } finally {
      clients.shutdownNow();
    }
  }

  @Test
  void aPasswordGoesOnlyToTheHostThatTheCertificateNames() {
    replicate("--passwords").succeeded();
    for (String wrong :
        List.of("ldaps://localhost:" + slapd.tlsPort, "ldap://localhost:" + slapd.port)) {
      recordServer(wrong);
      logIn("ann", PASSWORD).expect(503);
      forget();
    }
    recordServer(url);
    logIn("ann", PASSWORD).expect(200);
    assertThat(replicate("--passwords", "--no-tls").failedWith(2)).contains("needs TLS");
  }

  @Test
  void theDirectorysPasswordIsTheOnlyOneWhileTheOptionIsOn() {
    replicate().succeeded();
    logIn("ann", PASSWORD).expect(401);
    giveKeyAndLogIn("acme", "ann");

    replicate("--passwords").succeeded();
    restart();
    logIn("ann", "testing").expect(401);
    assertThat(
            asAnn("PUT", ".auth")
                .header("X-Auth-User-Key", "my own choice")
                .send()
                .expect(403)
                .text())
        .contains("change it there");
    asAnn("POST", ".invitation").send().expect(403);

    replicate().succeeded();
    restart();
    logIn("ann", PASSWORD).expect(401);
    assertThat(contents(server.files).keySet()).noneMatch(name -> name.contains("/bind/"));
  }

  @Test
  void aCopyOfTheStoreStillAsksTheDirectory() {
    replicate("--passwords").succeeded();
    String archive = folder.resolve("archive").toString();
    Path copy = folder.resolve("copy");
    gatehouse("export", List.of(archive)).succeeded();
    InProcessCli.run(Map.of(), "import", "--store", "file:" + copy, archive).succeeded();
    server.close();
    server = new InProcessServer(copy, SETTINGS);
    logIn("ann", PASSWORD).expect(200);
  }

  /** Returns the statuses of both logins, the issuer, the form, the admin headers and Basic. */
  private List<Integer> everyRoute(String password) {
    Http http = server.http();
    String encoded = Text.percentEncode(password);
    String pair = Base64.getEncoder().encodeToString(("acme/ann:" + password).getBytes(UTF_8));
    return List.of(
        http.login("acme:ann", password).send().status(),
        logIn("ann", password).status(),
        post(
            "oauth2/token",
            "grant_type=client_credentials&client_id=acme:ann&client_secret=" + encoded),
        post("login", "username=acme:ann&password=" + encoded),
        http.get("/auth/v2/acme/ann/.sessions").admin("acme:ann", password).send().status(),
        // A plain user owns no storage, so 403 shows that it is known.
        http.get("/v1/AUTH_other").header("Authorization", "Basic " + pair).send().status());
  }

  private int post(String route, String form) {
    return server
        .http()
        .post("/auth/" + route)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .header("Sec-Fetch-Site", "same-origin")
        .body(form)
        .send()
        .status();
  }

  private Http.Response logIn(String user, String password) {
    String body = Json.object().put("password", password).toString();
    return server.http().post("/auth/v1/users/acme:" + user).body(body).send();
  }

  private Http.Request asAnn(String method, String route) {
    return server.http().request(method, "/auth/v2/acme/ann/" + route).admin("acme:ann", PASSWORD);
  }

  private Shell.Result replicate(String... more) {
    String trust = "--ca-file=" + home.resolve("ca.pem");
    return gatehouse(
        "replicate",
        List.of(
            url,
            trust,
            "--bind-dn",
            Slapd.READER,
            "--account=acme",
            "--base",
            base,
            "--page-size=10"),
        more);
  }

  /** The replicator would refuse such a server itself. */
  private void recordServer(String other) {
    Node node = Node.attach(Config.resolve(Map.of(), Map.of()), server.files, server.clock);
    node.get(KeyRing.class).unlock();
    SyncState state =
        new SyncState(
            node.get(Documents.class),
            node.get(KeyRing.class),
            node.get(Leases.class),
            People.accountUuid("acme").toString());
    state.writeEncrypted(
        "bind/server", new BindState(state).server().orElseThrow().toJson().put("url", other));
  }

  private void forget() {
    server.clock.advance(Duration.ofMinutes(1));
  }

  /** Spares the wait for the next poll. */
  private void restart() {
    server.close();
    startServer();
  }

  private String dn(String uid) {
    return "uid=" + uid + "," + base;
  }

  private String person(String uid) {
    return "dn: %s\nobjectClass: inetOrgPerson\ncn: x\nsn: x\nuserPassword:: %s\n\n"
        .formatted(dn(uid), Base64.getEncoder().encodeToString(PASSWORD.getBytes(UTF_8)));
  }

  private String modify(String uid, String attribute, String value) {
    return "dn: %s\nchangetype: modify\nreplace: %s\n%s: %s\n\n"
        .formatted(dn(uid), attribute, attribute, value);
  }

  private String delete(String uid) {
    return "dn: " + dn(uid) + "\nchangetype: delete\n\n";
  }
}
