package dev.gatehouse.server.tempurl;

import static dev.gatehouse.server.tempurl.TempUrlKey.OF_ACCOUNT;
import static dev.gatehouse.server.tempurl.TempUrlKey.OF_CONTAINER;
import static dev.gatehouse.testkit.Eventually.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.AccountFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.StoreContents;
import dev.gatehouse.testkit.TestServer;
import dev.gatehouse.testkit.Vectors;
import dev.gatehouse.testkit.WatchedServer;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where the keys are kept, and what other nodes, servlets and tools make of them. */
class StorageKeysTest extends AccountFixture<InProcessServer> {
  private static final String SYNC_KEY = "X-Container-Sync-Key";
  private static final TempUrlKey KEY = new TempUrlKey("the-first-key");
  private static final TempUrlKey NEXT = new TempUrlKey("the-second-key");

  private final List<String> served = new CopyOnWriteArrayList<>();
  private Path folder;
  private TestServer application;

  @Override
  protected InProcessServer newServer(Path given) {
    folder = given;
    return new InProcessServer(folder, Map.of("trusted_proxies", "127.0.0.1"));
  }

  /** A second node, in front of a servlet that knows nothing of Gatehouse. */
  @BeforeAll
  void startApplication() {
    HttpServlet servlet =
        new HttpServlet() {
          @Override
          protected void service(HttpServletRequest request, HttpServletResponse response)
              throws IOException {
            String body = new String(request.getInputStream().readAllBytes(), UTF_8);
            served.add(
                "%s %s %s %s %s"
                    .formatted(
                        request.getMethod(),
                        request.getPathInfo().replace(account, "a"),
                        request.getQueryString(),
                        request.getHeader("X-Timestamp"),
                        body));
            response.getWriter().print(request.getRemoteUser());
          }
        };
    Settings settings =
        Settings.builder()
            .store(server.watched.store())
            .set("secret_key", WatchedServer.SECRET_KEY)
            .build();
    application =
        new TestServer(
            "/app",
            context -> {
              context.addFilter(new AuthFilter(settings), "/*", EnumSet.of(DispatcherType.REQUEST));
              context.addServlet(servlet, "/*");
            });
  }

  @AfterAll
  void stopApplication() {
    application.close();
  }

  @Test
  void anyServletGetsUrlsAndFormsAndAWarmUrlCostsNoStoreCall() {
    Http http = application.http();
    String root = owner.storagePath();
    http.post(root).token(owner.token()).header(OF_ACCOUNT, KEY.key()).send().expect(200);
    String url = KEY.url("GET", root + "/c/o");
    served.clear();

    Http.Response reply = http.get(url + "&acl").header("X-Timestamp", "1").send().expect(200);
    server.watched.drain();
    http.get(url).send().expect(200);
    assertThat(server.watched.drain()).isEmpty();
    http.put(url).send().expect(401);
    String form =
        KEY.fields(root + "/c/up_", "", 5, 2)
            + TempUrlKey.file("a", "1")
            + TempUrlKey.file("b", "2");
    assertThat(TempUrlKey.form(http, root + "/c/up_", form).send().expect(201).text())
        .isEqualTo("201 Created\n");

    assertThat(reply.text()).isEqualTo(account + ":.temp-url");
    assertThat(reply.header("Content-Disposition")).startsWith("attachment");
    assertThat(served)
        .containsExactly(
            "GET /v1/AUTH_a/c/o null null ",
            "GET /v1/AUTH_a/c/o null null ",
            "PUT /v1/AUTH_a/c/up_a null null 1",
            "PUT /v1/AUTH_a/c/up_b null null 2");
  }

  @Test
  void aChangedKeyHoldsAtOnceHereAndAfterAPollElsewhere() {
    owner.post("/c").header(OF_CONTAINER, KEY.key()).send().expect(204);
    String old = KEY.url("PUT", owner.storagePath() + "/c/o");
    server.http().put(old).send().expect(201);
    application.http().put(old).send().expect(200);

    owner.post("/c").header(OF_CONTAINER, NEXT.key()).send().expect(204);

    server.http().put(old).send().expect(401);
    soon(() -> application.http().put(old).send().expect(401));
    application.http().put(NEXT.url("PUT", owner.storagePath() + "/c/o")).send().expect(200);
  }

  @Test
  void forwardAuthRefusesWhatItCannotDrop() {
    owner.post("").header(OF_ACCOUNT, KEY.key()).send().expect(204);
    String url = KEY.url("PUT", owner.storagePath() + "/c/o");

    Http.Response allowed = ask("PUT", url).send().expect(200);

    assertThat(allowed.header("X-Auth-Owner")).isEqualTo("false");
    assertThat(allowed.header("X-Auth-Groups")).isEmpty();
    ask("GET", url).send().expect(401);
    ask("PUT", url + "&multipart-manifest=put").send().expect(403);
    ask("PUT", url + "&filename=a;multipart-manifest=put").send().expect(403);
    ask("PUT", url).header("X-Copy-From", "c/p").send().expect(403);
    ask("PUT", url).header("X-Timestamp", "1").send().expect(403);
  }

  @Test
  void onlyAnOwnerSeesOrSetsAKey() {
    owner.post("").header(OF_ACCOUNT, KEY.key()).send().expect(204);
    owner.post("/c").header(OF_CONTAINER, KEY.key()).header(SYNC_KEY, "sesame").send().expect(204);
    Session guest = stranger().visiting(owner);
    String acl = "{\"read-write\":[\"" + account + "-other\"]}";
    owner.post("").header("X-Account-Access-Control", acl).send().expect(204);

    guest.post("/c").header(OF_CONTAINER, NEXT.key()).send().expect(204);

    assertThat(guest.head("").expect(204).header(OF_ACCOUNT)).isEmpty();
    assertThat(guest.head("/c").expect(204).header(OF_CONTAINER)).isEmpty();
    assertThat(guest.head("/c").header(SYNC_KEY)).isEmpty();
    assertThat(owner.head("").header(OF_ACCOUNT)).isEqualTo(KEY.key());
    assertThat(owner.head("/c").header(OF_CONTAINER)).isEqualTo(KEY.key());
    owner.post("").header("X-Remove-Account-Meta-Temp-URL-Key", "x").send().expect(204);
    assertThat(owner.head("").header(OF_ACCOUNT)).isEmpty();
  }

  @Test
  void unencryptedKeysWorkAndARepairEncryptsThem() {
    ContainerPath container = new ContainerPath(owner.accountId(), "c");
    server.files.putAccount(owner.accountId(), Map.of("temp-url-key", KEY.key()));
    server.files.putContainer(
        container,
        Map.of("temp-url-key-2", NEXT.key(), "gatehouse-sys-x-container-sync-key", "sesame"));
    Runnable allWork =
        () -> {
          server.http().put(KEY.url("PUT", owner.storagePath() + "/c/o")).send().expect(201);
          server.http().put(NEXT.url("PUT", owner.storagePath() + "/c/o")).send().expect(201);
          owner
              .anonymous()
              .put("/c/o")
              .header("X-Timestamp", "1")
              .header(SYNC_KEY, "sesame")
              .send()
              .expect(201);
          assertThat(owner.head("/c").header(SYNC_KEY)).isEqualTo("sesame");
        };
    allWork.run();

    assertThat(check().toString())
        .contains("the container c of the account " + account, "not encrypted");
    check("--repair").succeeded();

    check().succeeded();
    assertThat(
            List.of(
                    server.files.accountMetadata(owner.accountId()),
                    server.files.containerMetadata(container),
                    StoreContents.contents(server.files))
                .toString())
        .doesNotContain(KEY.key(), NEXT.key(), "sesame");
    soon(allWork);
  }

  @Test
  void atFormatOneASyncKeyStaysWhereOlderNodesReadIt(@TempDir Path old) throws IOException {
    try (ObjectStore store = Stores.open("file:" + old, Map.of())) {
      Vectors.loadSwauthStore(store);
    }
    try (InProcessServer node = new InProcessServer(old)) {
      Session user = node.addUser("old", "owner", "Admin");
      user.put("/c").header(SYNC_KEY, "sesame").send().expect(201);

      Http.Response refused = user.post("").header(OF_ACCOUNT, "k").send();

      assertThat(refused.expect(409).text()).contains("format 2");
      assertThat(node.files.containerMetadata(new ContainerPath("AUTH_old", "c")).orElseThrow())
          .containsEntry("gatehouse-sys-x-container-sync-key", "sesame");
    }
  }

  @Test
  void keysSurviveExportAndImport(@TempDir Path other) {
    owner.post("").header(OF_ACCOUNT, KEY.key()).send().expect(204);
    String backup = other.resolve("backup").toString();
    InProcessCli.run(settingsFor(folder), "export", backup).succeeded();
    InProcessCli.run(settingsFor(other.resolve("store")), "import", backup).succeeded();

    try (InProcessServer restored = new InProcessServer(other.resolve("store"))) {
      restored.http().get(KEY.url("GET", owner.storagePath() + "/c/o")).send().expect(404);
    }
  }

  private Shell.Result check(String... options) {
    return InProcessCli.run(
        settingsFor(folder),
        Stream.concat(Stream.of("check"), Stream.of(options)).toArray(String[]::new));
  }

  private static Map<String, String> settingsFor(Path store) {
    return Map.of(
        "GATEHOUSE_STORE", "file:" + store, "GATEHOUSE_SECRET_KEY", WatchedServer.SECRET_KEY);
  }

  private Http.Request ask(String method, String url) {
    return server
        .http()
        .get("/auth/check")
        .header("X-Forwarded-Method", method)
        .header("X-Forwarded-Uri", url);
  }
}
