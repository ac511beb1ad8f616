package dev.gatehouse.internal.oidc.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.ProviderSettings;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.testkit.Eventually;
import dev.gatehouse.testkit.TestClock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each figure here is one that docs/single-sign-on.md states. */
class ProviderClientTest {
  private static final String DISCOVERY = "/.well-known/openid-configuration";

  private final TestClock clock = new TestClock();
  private final ProviderClient client = new ProviderClient(clock, Duration.ofSeconds(30));
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, HttpHandler> answers = new ConcurrentHashMap<>();
  private final List<String> asked = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private Provider provider;

  @BeforeEach
  void start() throws Exception {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            asked.add(exchange.getRequestURI().getPath());
            answers.get(exchange.getRequestURI().getPath()).handle(exchange);
          }
        });
    server.start();
    provider = providerAt("http://127.0.0.1:" + server.getAddress().getPort());
    serve(DISCOVERY, discovery(provider.issuer(), provider.issuer() + "/keys"));
    publish("one");
  }

  @AfterEach
  void stop() {
    server.stop(0);
    threads.shutdownNow();
  }

  @Test
  void unknownKeyIdsCauseOneFetchInTenSecondsAndANewKeyIsFound() throws Exception {
    assertThat(keys("one")).hasSize(1);
    publish("two");
    clock.advance(Duration.ofSeconds(9));
    assertThat(keys("two")).isEmpty();
    clock.advance(Duration.ofSeconds(1));
    for (int i = 0; i < 100; i++) {
      assertThat(keys("made-up-" + i)).isEmpty();
    }

    assertThat(keys("two")).hasSize(1);
    assertThat(asked).containsExactly(DISCOVERY, "/keys", "/keys");
  }

  @Test
  void aWithdrawnKeyEndsInFiveMinutesAndACopyBridgesAnHoursOutage() throws Exception {
    keys("one");
    publish("two");
    clock.advance(Duration.ofMinutes(5));
    assertThat(keys("one")).isEmpty();

    answers.put("/keys", exchange -> exchange.sendResponseHeaders(500, -1));
    clock.advance(Duration.ofMinutes(59));
    assertThat(keys("two")).hasSize(1);
    clock.advance(Duration.ofMinutes(1));
    expectFailure("answered 500");
    asked.clear();
    expectFailure("answered 500");
    assertThat(asked).isEmpty();
  }

  @Test
  void garbageIsRefusedWithItsCause() {
    Map.of(
            "<html>",
            "not valid JSON",
            discovery(provider.issuer() + "/", provider.issuer()),
            "another issuer",
            discovery(provider.issuer(), "file:///keys"),
            "jwks_uri must be a URL",
            discovery(provider.issuer(), provider.issuer() + DISCOVERY),
            "must be a key set")
        .forEach(
            (body, cause) -> {
              serve(DISCOVERY, body);
              clock.advance(Duration.ofHours(1));
              expectFailure(cause);
            });
  }

  @Test
  void aProviderElsewhereCanNameNeitherPlainHttpNorThisMachine() {
    String issuer = "https://sso.invalid";
    for (String keys :
        List.of("http://sso.invalid/k", "http://127.0.0.1/k", "https://localhost/k")) {
      byte[] document = discovery(issuer, keys).getBytes(UTF_8);
      assertThatThrownBy(() -> Discovery.parse(issuer, Json.parseObject(document)))
          .hasMessageContaining("loopback");
    }
  }

  @Test
  void aBodyIsReadUpTo256Kilobytes() {
    String document = discovery(provider.issuer(), provider.issuer() + "/keys");
    serve(DISCOVERY, document + " ".repeat((256 << 10) - document.length()));
    client.discover(provider);

    answers.put("/keys", exchange -> sendForEver(exchange, 8192, 0));
    expectFailure("more than 256 KB");
  }

  @Test
  void aByteAtATimeDoesNotPutOffTheDeadlineAndTheConnectionIsClosed() {
    client.discover(provider);
    CompletableFuture<Void> hungUp = new CompletableFuture<>();
    answers.put(
        DISCOVERY,
        exchange -> {
          try {
            sendForEver(exchange, 1, 20);
          } finally {
            hungUp.complete(null);
          }
        });

    assertThatThrownBy(() -> new ProviderClient(clock, Duration.ofMillis(700)).discover(provider))
        .hasMessageContaining("did not answer in time");
    assertThat(hungUp).succeedsWithin(Duration.ofSeconds(10));
  }

  @Test
  void aRedirectIsFollowedOnlyOnTheSameServerAndNotForEver() {
    answers.put("/moved", answers.get("/keys"));
    redirect("/keys", provider.issuer().replace("127.0.0.1", "localhost") + "/moved");
    expectFailure("redirected to another host");
    assertThat(asked).doesNotContain("/moved");

    redirect("/keys", "/keys");
    clock.advance(Duration.ofSeconds(10));
    expectFailure("more than 3 times");

    redirect("/keys", "/moved");
    clock.advance(Duration.ofSeconds(10));
    assertThat(keys("one")).hasSize(1);
    assertThatThrownBy(() -> client.send(provider, post("/keys")))
        .hasMessageContaining("redirected");
  }

  @Test
  void aProviderThatHangsHoldsSixteenThreadsAndNobodyElseUp() {
    keys("one");
    CompletableFuture<Void> released = new CompletableFuture<>();
    answers.put("/token", exchange -> released.join());
    asked.clear();
    try {
      for (int i = 0; i < 16; i++) {
        threads.execute(
            () ->
                assertThatThrownBy(() -> client.send(provider, post("/token")))
                    .isInstanceOf(ProviderFailure.class));
      }
      Eventually.soon(() -> assertThat(asked).hasSize(16));

      assertThatThrownBy(() -> client.send(provider, post("/token")))
          .hasMessageContaining("too many requests waiting");
      assertThat(keys("one")).hasSize(1);
      assertThat(client.discover(providerAt(provider.issuer())).keys()).hasPath("/keys");
    } finally {
      released.complete(null);
    }
  }

  private HTTPRequest post(String path) {
    return new HTTPRequest(HTTPRequest.Method.POST, URI.create(provider.issuer() + path));
  }

  private List<JWK> keys(String id) {
    return client.keys(provider, key -> key.getKeyID().equals(id));
  }

  private void expectFailure(String cause) {
    assertThatThrownBy(() -> keys("two"))
        .isInstanceOf(ProviderFailure.class)
        .hasMessageContaining(cause);
  }

  private static Provider providerAt(String issuer) {
    ProviderSettings settings = ProviderSettings.parse(Json.object().put("issuer", issuer));
    return new Provider("acme", "AUTH_acme", "sso", UUID.randomUUID(), settings, null);
  }

  private static String discovery(String issuer, String keys) {
    return Json.object().put("issuer", issuer).put("jwks_uri", keys).toString();
  }

  private void publish(String id) throws JOSEException {
    serve("/keys", new JWKSet(new ECKeyGenerator(Curve.P_256).keyID(id).generate()).toString());
  }

  private void serve(String path, String body) {
    answers.put(
        path,
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(body.getBytes(UTF_8));
        });
  }

  private void redirect(String path, String location) {
    answers.put(
        path,
        exchange -> {
          exchange.getResponseHeaders().set("Location", location);
          exchange.sendResponseHeaders(307, -1);
        });
  }

  private static void sendForEver(HttpExchange exchange, int bytes, long pauseMillis)
      throws IOException {
    exchange.sendResponseHeaders(200, 0);
    while (!Thread.currentThread().isInterrupted()) {
      exchange.getResponseBody().write(new byte[bytes]);
      exchange.getResponseBody().flush();
      LockSupport.parkNanos(Duration.ofMillis(pauseMillis).toNanos());
    }
  }
}
