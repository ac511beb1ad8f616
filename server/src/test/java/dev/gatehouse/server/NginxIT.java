package dev.gatehouse.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Debian's nginx with the manual's configuration, of which only the ports are changed. */
@TestInstance(PER_CLASS)
class NginxIT {
  private static final String MAIN =
      """
      daemon off; master_process off; pid nginx.pid;
      events {}
      http {
        access_log off;
        client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
        %s
      }
      """;

  private final AtomicInteger served = new AtomicInteger();
  private InProcessServer gatehouse;
  private TestServer service;
  private Process nginx;
  private Http front;
  private String joe;
  private String boss;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    Map<String, String> settings = new HashMap<>();
    shown("ini")
        .lines()
        .map(line -> line.split(" = ", 2))
        .forEach(pair -> settings.put(pair[0], pair[1]));
    gatehouse = new InProcessServer(folder.resolve("data"), settings);
    service = new TestServer("", context -> context.addServlet(new Echo(), "/*"));
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      front = new Http("http://127.0.0.1:" + free.getLocalPort());
    }
    Map<String, Http> ports =
        Map.of("8000", front, "8080", gatehouse.http(), "3000", service.http());
    String server =
        Pattern.compile("127\\.0\\.0\\.1:(\\d+)")
            .matcher(shown("nginx"))
            .replaceAll(address -> ports.get(address.group(1)).base().getAuthority());
    Files.writeString(folder.resolve("nginx.conf"), MAIN.formatted(server));
    Path log = folder.resolve("nginx.log");
    nginx =
        new Shell(folder)
            .prepare(
                List.of("/usr/sbin/nginx", "-p", folder + "/", "-c", "nginx.conf", "-e", "stderr"))
            .redirectError(log.toFile())
            .start();
    // It writes this file once it listens.
    while (!Files.exists(folder.resolve("nginx.pid"))) {
      assertThat(nginx.waitFor(20, TimeUnit.MILLISECONDS))
          .as(() -> contentOf(log.toFile()))
          .isFalse();
    }
    gatehouse.addUser("acme", "joe");
    gatehouse.addUser("acme", "boss", "Admin");
    joe = front.token("acme:joe", "testing");
    boss = front.token("acme:boss", "testing");
  }

  @AfterAll
  void stop() {
    nginx.destroyForcibly().onExit().join();
    service.close();
    gatehouse.close();
  }

  private static String shown(String language) throws IOException {
    return Files.readString(Shell.ROOT.resolve("docs/forward-auth.md"))
        .split("```" + language + "\n", 2)[1]
        .split("```", 2)[0];
  }

  private Http.Response refused(Http.Request request, int status) {
    int before = served.get();
    Http.Response reply = request.send().expect(status);
    assertThat(served).hasValue(before);
    return reply;
  }

  @Test
  void theServiceGetsTheRequestAndTheNamesOfItsCaller() {
    assertThat(
            front
                .post("/a%20b?x=1")
                .token(joe)
                .header("X-Auth-Groups", ".admin")
                .body("hello")
                .send()
                .text())
        .isEqualTo("POST /a%20b [acme:joe] [acme:joe,acme] hello");
    assertThat(front.get("/admin/a").token(boss).send().text())
        .isEqualTo("GET /admin/a [acme:boss] [acme:boss,acme,AUTH_acme] ");
    assertThat(front.get("/public/a").header("X-Auth-User", "acme:boss").send().text())
        .isEqualTo("GET /public/a [] [] ");
  }

  @Test
  void aRefusalKeepsTheRequestFromTheService() {
    assertThat(refused(front.get("/a"), 401).header("WWW-Authenticate")).isNotEmpty();
    refused(front.put("/public/a").body("x"), 401);
    refused(front.get("/admin/a").token(joe), 403);
    refused(front.get("/v1/AUTH_acme/c/o").token(joe), 403);
    for (String path :
        List.of(
            "/public/../admin/a",
            "/public/%2e%2e/admin/a",
            "/public/..;/admin/a",
            "//admin/a",
            "/admin%2Fa",
            "/admin#a",
            "/admin;x/a")) {
      refused(front.get(path).token(joe), 403);
    }
  }

  @Test
  void aClientCannotChooseWhatIsChecked() {
    refused(
        front
            .put("/admin/a")
            .header("X-Forwarded-Method", "GET")
            .header("X-Forwarded-Uri", "/public/a"),
        401);
    refused(front.get("/admin/a").header("X-Original-URI", "/public/a"), 403);
  }

  @Test
  void signaturesVerifyAgainstTheRequestAsItWasSent() {
    S3Key key = S3Key.create(gatehouse.admin("POST", "acme/boss/.keys"), front, gatehouse.clock);

    assertThat(key.send("GET", "/b/a%20b?versionId=1").text())
        .startsWith("GET /b/a%20b [acme:boss]");
    assertThat(key.request("PUT", "/b/k").body("data").presigned(60).send().text())
        .endsWith(" data");
    refused(key.request("PUT", "/b/k").body("data").spoil(body -> "evil").signed(), 403);
    refused(
        new S3Key(front, gatehouse.clock, key.id(), "wrong").request("GET", "/b/k").signed(), 403);
  }

  @Test
  void anOutageReachesTheClientAsOne() {
    gatehouse.watched.stop();
    try {
      assertThat(
              refused(front.get("/a").token("AUTH_tk" + "0".repeat(32)), 503).header("Retry-After"))
          .isEqualTo("2");
    } finally {
      gatehouse.watched.heal();
    }
  }

  private final class Echo extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      served.incrementAndGet();
      response
          .getWriter()
          .printf(
              "%s %s %s %s %s",
              request.getMethod(),
              request.getRequestURI(),
              Collections.list(request.getHeaders("X-Auth-User")),
              Collections.list(request.getHeaders("X-Auth-Groups")),
              new String(request.getInputStream().readAllBytes(), UTF_8));
    }
  }
}
