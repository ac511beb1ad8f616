package dev.gatehouse.server.secrets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.tempurl.TempUrlKey;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.WatchedStore;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** The routes are read from the running server, so a new one is visited without a change here. */
class PlantedSecretsTest {
  private static final Pattern VISITS =
      Pattern.compile("route_requests_total\\{route=\"([^\"]+)\",outcome=\"(\\w+)\"} (\\d+)");
  private static final Pattern MINTED =
      Pattern.compile(
          "(?:\"(?:token|access_token|secret|secret_access_key|GET)\":\"|<SecretAccessKey>|<SessionToken>)([^\"<]{32,})");
  private static final Pattern SIGNATURE =
      Pattern.compile("(?:X-Amz-Signature|temp_url_sig)=(\\w+)");

  private final Map<String, String> settings = new HashMap<>();
  private final SecretFinder secrets = new SecretFinder();
  private final Set<String> stored = new HashSet<>();
  private final String wrongKey = Secrets.randomHex();
  private final TempUrlKey urlKey = new TempUrlKey(Secrets.randomHex());
  private final String containerKey = Secrets.randomHex();
  private final String syncKey = Secrets.randomHex();
  @TempDir Path folder;
  private InProcessServer server;
  private PlantedUser caller;
  private int accounts;
  private int requests;

  @Test
  void noSecretReachesTheStoreTheLogsOrTheMetrics() throws IOException {
    Stream.of(
            "super_admin_key",
            "secret_key",
            "previous_secret_key",
            "metrics_key",
            "jwt_secret",
            "macaroon_key",
            "locator_key")
        .forEach(name -> settings.put(name, Secrets.randomHex()));
    secrets.addAll(settings.values());
    secrets.add(wrongKey);
    Path audit = folder.resolve("audit.log");
    settings.putAll(Map.of("audit_log", audit.toString(), "trusted_proxies", "127.0.0.1"));

    settings.putAll(Map.of("activity_days", "90", "audit_writes", "true"));
    settings.putAll(Map.of("basic_auth", "true", "jwt_issuer", "https://id.example/auth"));

    String logs;
    String metrics;
    try (CapturedLog log = CapturedLog.atEveryLevel()) {
      try (InProcessServer started = new InProcessServer(folder.resolve("store"), settings)) {
        server = started;
        visitEverything();
        metrics = metrics();
        started.watched.heal();
      }
      // Stopping has stored the activity.
      readStore();
      LoggerFactory.getLogger(StoreFailures.class).trace("a-trace-line");
      logs = log.text();
    }

    assertThat(visits(metrics))
        .hasSizeGreaterThan(40)
        .allSatisfy((route, count) -> assertThat(count).as(route).isPositive());
    secrets.assertClean(
        "the store", String.join("\n", stored), "a-planted-body", "sha512:", "[hidden]");
    secrets.assertClean(
        "the logs", logs, "a-trace-line", "The test stopped the store", "a-planted-bug", "damaged");
    secrets.assertClean(
        "the audit log",
        Files.readString(audit),
        "[hidden]",
        "throttled",
        "\"status\":503",
        "\"status\":500");
    secrets.assertClean("the metrics", metrics, "gatehouse_store_failures_total");
    System.out.printf(
        "%d secrets, %d routes, %d requests%n", secrets.size(), visits(metrics).size(), requests);
  }

  private void visitEverything() throws IOException {
    caller = plant();
    server.http().put("/v1/AUTH_a0/box").token(caller.token()).send().expect(201);
    server
        .http()
        .put("/v1/AUTH_a0/box/o")
        .token(caller.token())
        .body("a-planted-body")
        .send()
        .expect(201);
    secrets.addAll(List.of(urlKey.key(), containerKey, syncKey));
    Session owner = new Session(server.http(), caller.token(), "/v1/AUTH_a0");
    owner.post("").header(TempUrlKey.OF_ACCOUNT, urlKey.key()).send().expect(204);
    owner
        .post("/box")
        .header(TempUrlKey.OF_CONTAINER, containerKey)
        .header("X-Container-Sync-Key", syncKey)
        .send()
        .expect(204);
    Set<String> routes = visits(metrics()).keySet();
    PlantedUser target = plant();
    for (String route : routes) {
      trace(route, target, bodies(target));
      if (!route.startsWith("GET")) {
        // The next route may remove what this one stored.
        readStore();
        target = isIntact(target) ? target : plant();
      }
    }
    visitTheRest(target);
    List<Http.Request> signIns = PlantedSignIns.plant(plant(), server, secrets);
    signIns.forEach(this::send);
    readStore();

    List<Runnable> faults =
        List.of(
            () -> {
              throw new StoreException(StoreException.Kind.DAMAGED, "An object is damaged");
            },
            () -> {
              throw new IllegalStateException("a-planted-bug");
            },
            () -> {
              throw WatchedStore.outage();
            });
    for (Runnable fault : faults) {
      server.watched.before(call -> fault.run());
      for (String route : routes) {
        trace(route, target, bodies(target).subList(0, 1));
      }
      visitTheRest(target);
      signIns.forEach(this::send);
    }
    readStore();
  }

  /** Calls a route with each body and each kind of credential, the most powerful last. */
  private void trace(String route, PlantedUser target, List<String> bodies) {
    String[] parts = (route.contains(" ") ? route : "GET " + route).split(" ", 2);
    Map<String, String> values =
        Map.of(
            "account",
            target.account(),
            "user",
            "joe",
            "token",
            target.token(),
            "id",
            target.lasting().id(),
            "provider",
            "aws",
            "name",
            parts[1].startsWith("v1/") ? target.name() : "joe");
    String path =
        "/auth/"
            + Pattern.compile("\\{(\\w+)}")
                .matcher(parts[1])
                .replaceAll(name -> values.getOrDefault(name.group(1), "x"));
    for (String body :
        parts[0].matches("P.*") || route.endsWith("v1/tokens") ? bodies : List.of("")) {
      for (Http.Request request : withEachCredential(parts[0], path)) {
        send(
            request
                .header("X-Auth-User-Key", target.key())
                .header("X-Forwarded-Method", "GET")
                .header(
                    "X-Forwarded-Uri",
                    "/v1/AUTH_other/" + target.locator() + "?token=" + target.token())
                .body(body));
      }
    }
  }

  /** The application's paths, and credentials in paths that have no route. */
  private void visitTheRest(PlantedUser target) {
    String url = urlKey.url("PUT", "/v1/AUTH_a0/box/sent");
    send(server.http().put(url));
    send(server.http().get(url));
    send(
        server
            .http()
            .get("/auth/check")
            .header("X-Forwarded-Method", "GET")
            .header("X-Forwarded-Uri", url));
    for (String path : List.of("/v1/AUTH_a0/box/o", "/v1/AUTH_other/box", "/box/o", "/auth/")) {
      withEachCredential("GET", path).forEach(this::send);
    }
    for (String credential :
        List.of(
            target.token(),
            target.jwt(),
            target.macaroon(),
            target.locator(),
            target.temporary().sessionToken())) {
      for (String place :
          List.of("/", "/?k=", "/auth/", "/auth/v2/", "/auth/v2/.token/", "/auth/v2/token/")) {
        send(server.http().get(place + Text.percentEncode(credential)));
      }
    }
  }

  private List<Http.Request> withEachCredential(String method, String path) {
    Supplier<Http.Request> request = () -> server.http().request(method, path);
    String superKey = server.superAdminKey();
    return List.of(
        request
            .get()
            .admin(caller.name(), wrongKey)
            .header("X-Auth-User", caller.name())
            .header("X-Auth-Key", wrongKey)
            .header("Authorization", PlantedUser.basic(wrongKey))
            .header("X-Forwarded-For", "192.0.2.1"),
        request.get().header("Authorization", "Bearer " + caller.jwt()),
        request.get().header("Authorization", "Macaroon " + caller.macaroon()),
        caller.temporary().request(method, path.replace(":", "%3A")).presigned(60),
        request.get().token(caller.token()),
        request
            .get()
            .admin(".super_admin", superKey)
            .header("X-Auth-User", caller.name())
            .header("X-Auth-Key", caller.key())
            .header("Authorization", PlantedUser.basic(superKey)));
  }

  private List<String> bodies(PlantedUser target) {
    return List.of(
        Json.object()
            .put("name", target.account() + ":ann")
            .put("password", target.key())
            .toString(),
        Json.object()
            .put("token", target.jwt())
            .put(target.cloudSecret(), target.lasting().secret())
            .toString(),
        "{\"password\": x" + target.key() + "}",
        "{\"name\": \"an app\"}",
        PlantedUser.awsFile(target.cloudSecret()) + target.cloudSecret());
  }

  private void send(Http.Request request) {
    SIGNATURE.matcher(request.path()).results().forEach(match -> secrets.add(match.group(1)));
    Http.Response reply = request.send();
    requests++;
    MINTED
        .matcher(reply.text())
        .results()
        .forEach(match -> secrets.add(PlantedUser.tail(match.group(1))));
    if (!reply.header("X-Auth-Token").isEmpty()) {
      secrets.add(PlantedUser.tail(reply.header("X-Auth-Token")));
    }
  }

  private PlantedUser plant() {
    PlantedUser user = PlantedUser.in("a" + accounts++, server);
    secrets.addAll(user.secrets());
    return user;
  }

  private boolean isIntact(PlantedUser user) {
    return server.http().get("/auth/v2/.token/" + user.token()).send().status() == 204;
  }

  private String metrics() {
    return server
        .http()
        .get("/auth/metrics")
        .header("Authorization", "Bearer " + settings.get("metrics_key"))
        .send()
        .expect(200)
        .text();
  }

  private static Map<String, Long> visits(String metrics) {
    Map<String, Long> visits = new TreeMap<>();
    VISITS
        .matcher(metrics)
        .results()
        .filter(match -> !match.group(1).equals("other"))
        .forEach(match -> visits.merge(match.group(1), Long.valueOf(match.group(3)), Long::sum));
    return visits;
  }

  /** Unlike a stream, {@link File} passes over what background work removes meanwhile. */
  private void readStore() throws IOException {
    Deque<File> left = new ArrayDeque<>(List.of(folder.resolve("store").toFile()));
    while (!left.isEmpty()) {
      File file = left.pop();
      stored.add(file.toString());
      left.addAll(List.of(requireNonNullElse(file.listFiles(), new File[0])));
      try {
        stored.add(file.isFile() ? Files.readString(file.toPath(), ISO_8859_1) : "");
      } catch (NoSuchFileException e) {
        // It was a note of the journal, or a lease.
      }
    }
  }
}
