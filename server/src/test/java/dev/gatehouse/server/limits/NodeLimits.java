package dev.gatehouse.server.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Proxy;
import dev.gatehouse.testkit.SshSigner;
import dev.gatehouse.testkit.Vectors;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The limits on requests, rates and memory, and on the files that commands read. */
final class NodeLimits extends LimitCases {
  @Limit("The request line and all headers, under `serve`")
  void headers(int bytes) throws IOException {
    owner.get("/c").header("X-Pad", x(bytes - 200)).send().expect(204);
    refused(owner.get("/c").header("X-Pad", x(bytes)), "");
    try (Socket socket = new Socket(http.base().getHost(), http.base().getPort())) {
      socket.getOutputStream().write("GET / HTTP/1.1\r\nX-Pad: ".getBytes(UTF_8));
      refusals.add(statusDuring(socket, x(1 << 16).getBytes(UTF_8)));
    }
  }

  @Limit("A body under `/auth/`")
  void body(int bytes, int tokens) throws IOException {
    Http.Request put = admin("PUT", "/.policies/p");
    refusedEndless("PUT", put);
    put.body(pad("{\"rules\": []}", bytes)).send().expect(201);
    try (Socket socket =
        server.open("PUT " + put.path(), SUPER_ADMIN, "Content-Length: " + (bytes + 1))) {
      refusals.add(SmallServer.statusOn(socket));
    }
    // The braces, the brackets and the two names are the other eight.
    IntFunction<String> body =
        count -> "{\"rules\": [], \"warnings\": " + list(count - 8, i -> "") + "}";
    admin("PUT", "/.policies/p").body(body.apply(tokens)).send().expect(200);
    refused(admin("PUT", "/.policies/p").body(body.apply(tokens + 1)), "too many values");
  }

  @Limit("The return address of a sign-in")
  void returnAddress(int characters) {
    String longest = "/" + x(characters - 1);
    String form = "username=" + account + ":owner&password=testing&next=";
    Http.Request signIn =
        http.post("/auth/login").header("Content-Type", "application/x-www-form-urlencoded");
    assertThat(signIn.body(form + longest).send().header("Location")).isEqualTo(longest);
    signIn.header("Content-Length", Integer.toString(form.length() + characters + 1));
    assertThat(signIn.body(form + longest + "x").send().header("Location")).isEqualTo("/");
  }

  @Limit(
      "A body for a JWT's login, refresh or log-out, for STS, or for a browser's or Keystone's sign-in")
  void unauthenticatedBody(int bytes) throws IOException {
    String login = "/auth/v1/users/" + account + ":owner";
    http.post(login).body(pad("{\"password\": \"testing\"}", bytes)).send().expect(200);
    for (String path :
        List.of(login, "/auth/v1/tokens", "/auth/sts", "/auth/login", "/auth/v3/auth/tokens")) {
      refused(http.post(path).body(x(bytes + 1)), "64 KB");
      refusedEndless("POST", http.post(path));
    }
    // Each is the most that its thread will hold, and all are held at once.
    List<Socket> held = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      held.add(server.open("POST /auth/v1/tokens", "Content-Length: " + bytes));
      held.get(i).getOutputStream().write(pad("{\"token\": \"x\"}", bytes - 1).getBytes(UTF_8));
    }
    assertThat(finish(held, " ")).containsOnly(401);
  }

  @Limit("Names or uuids in one request to a Mahi route")
  void mahi(int count) {
    IntFunction<Http.Request> ask =
        size ->
            http.get("/auth/names?" + joined(size, "&", i -> "uuid=" + new UUID(2, i)))
                .admin(".super_admin", "super");
    ask.apply(count).send().expect(200);
    refused(ask.apply(count + 1), count + " times");
  }

  @Limit("Wrong passwords")
  void wrongPasswords(int forUser, int forAddress) {
    assertThrottledAfter(
        forUser,
        15,
        i -> http.login(account + ":owner", "wrong" + i).header("X-Forwarded-For", "192.0.2.1"));
    // Signatures, because this many logins would first spend what all addresses share.
    assertThrottledAfter(
        forAddress,
        3,
        i ->
            http.get("/c")
                .header("X-Forwarded-For", "192.0.2.2")
                .header("Date", SshSigner.date(Instant.now()))
                .header("Authorization", "AWS " + account + ":u" + i + ":wrong"));
    http.login(account + ":owner", "testing").send().expect(200);
  }

  @Limit("Wrong codes")
  void wrongCodes(int count) {
    server.process.addUser(account, "ann");
    Totp app = Totp.random();
    String confirmation = "{\"secret\": \"%s\", \"code\": \"%s\"}";
    http.put("/auth/v2/" + account + "/ann/.second-factor")
        .admin(account + ":ann", "testing")
        .body(confirmation.formatted(app.secret(), app.codeAt(Instant.now())))
        .send()
        .expect(201);
    Http.Request guess = http.login(account + ":ann", "testing").header("X-Auth-Code", "0");
    for (int i = 0; i < count; i++) {
      guess.send().expect(401);
    }
    refused(guess, "Too many wrong codes");
  }

  @Limit("Running hashes")
  void runningHashes(int bytes) throws IOException {
    // Two of these at once would not fit the heap.
    assertThat(logInTogether(4, AccountLimits.argon2(bytes / 1024, 1, 1), "198.51.100."))
        .containsOnly(401);
  }

  @Limit("Passwords being checked")
  void keysUnderCheck(int count, int familiar) throws IOException {
    List<Integer> statuses =
        logInTogether(2 * (count + familiar), AccountLimits.argon2(19 * 1024, 1, 1), "203.0.113.");
    assertThat(statuses)
        .containsOnly(401, 503)
        .filteredOn(status -> status == 401)
        .hasSizeGreaterThanOrEqualTo(count);
    refusals.add(503);
  }

  @Limit("Audit lines for refusals of unauthenticated clients")
  void auditLines(int burst, int perSecond) throws IOException {
    Instant start = Instant.now();
    int sent = 0;
    long allowed = burst;
    for (; sent < allowed + 1000; sent += 100) {
      try (Socket socket = server.open("HEAD /flood")) {
        for (int i = 2; i < 100; i++) {
          socket.getOutputStream().write(server.head("HEAD /flood"));
        }
        socket.getOutputStream().write(server.head("HEAD /flood", "Connection: close"));
        assertThat(
                new String(socket.getInputStream().readAllBytes(), UTF_8).split("HTTP/1.1 403", -1))
            .hasSize(101);
      }
      allowed = burst + perSecond * (secondsSince(start) + 1);
    }
    // The cases before this one have used a little of the burst.
    assertThat(audited("/flood").size()).isBetween(burst - 1000, (int) allowed);
  }

  @Limit("A field of an audit line")
  void auditField(int length) {
    String start = "/v1/AUTH_other/";
    String longest = (start + "a/".repeat(length)).substring(0, length - 1) + "z";
    for (String path : List.of(longest, longest + "z")) {
      http.get(path).token(owner.token()).send().expect(403);
    }
    assertThat(
            audited("/a/a/").stream()
                .map(line -> Vectors.parse(line).path("path").asText().length()))
        .containsExactly(length, length + "...".length());
  }

  @Limit("A password on standard input")
  void passwordInput(int bytes) {
    String[] list = {"list", "--admin-key-stdin", "-A", server.process.url() + "/auth/"};
    assertThat(InProcessCli.runWithInput(x(bytes), Map.of(), list).failedWith(1)).contains("403");
    assertThat(InProcessCli.runWithInput(x(bytes + 1), Map.of(), list).failedWith(1))
        .contains("too long");
  }

  @Limit("A settings, tempauth, key or certificate file")
  void textFile(int bytes) throws Exception {
    String settings = "token_life = soon\n";
    Path file = server.shell.folder().resolve("large.conf");
    Files.writeString(file, ("#" + x(62) + "\n").repeat(bytes / 64 - 1) + pad(settings, 64));
    assertThat(gatehouse("serve", "--config", "large.conf").failedWith(1))
        .contains("token_life must be");
    for (int size : List.of(bytes + 1, FAR_PAST)) {
      try (RandomAccessFile grown = new RandomAccessFile(file.toFile(), "rw")) {
        grown.setLength(size);
      }
      assertThat(gatehouse("serve", "--config", "large.conf").failedWith(1)).contains("over 16 MB");
    }
  }

  @Limit("One object in an export")
  void exportedObject(int bytes) throws Exception {
    try (ObjectStore other =
        Stores.open("file:" + server.shell.folder().resolve("other/store"), Map.of())) {
      ContainerPath container = new ContainerPath("AUTH_.auth", ".webadmin");
      other.putAccount(container.account(), Map.of());
      other.putContainer(container, Map.of());
      for (int size : List.of(bytes, bytes + 1, FAR_PAST)) {
        other.put(
            container.object("o" + size), new Upload(padded("", size), "text/plain", Map.of()));
      }
    }
    Shell.Result export = gatehouse("export", "--data", "other", "export.jsonl");
    assertThat(export.status()).isOne();
    assertThat(export.out() + export.err())
        .contains("o" + (bytes + 1), "o" + FAR_PAST, "over 8 MB")
        .doesNotContain("o" + bytes);
    assertThat(Files.size(server.shell.folder().resolve("export.jsonl")))
        .isBetween((long) bytes, bytes + 1000L);
  }

  @Limit("Metadata on files")
  void fileMetadata(int bytes) {
    // No request can carry this much, so it goes to the server's store directly.
    ContainerPath container = new ContainerPath(owner.accountId(), "big");
    server.store.putContainer(container, Map.of("a", x(bytes - 1000)));
    assertThatThrownBy(() -> server.store.putContainer(container, Map.of("b", x(1000))))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining("metadata");
    assertThat(server.store.containerMetadata(container).orElseThrow()).containsOnlyKeys("a");
  }

  @Limit("The prefix of an S3 store")
  void s3Prefix(int bytes) {
    Map<String, String> options = S3Proxy.shared().newStore();
    String bucket = options.get("store").replaceFirst("[^/]+$", "");
    Stores.open(bucket + x(bytes), options).close();
    assertThatThrownBy(() -> Stores.open(bucket + x(bytes + 1), options))
        .hasMessageContaining(bytes + " bytes");
  }

  private void assertThrottledAfter(
      int allowance, int secondsToForgiveOne, IntFunction<Http.Request> wrong) {
    Instant start = Instant.now();
    int tried = 0;
    while (tried < 2 * allowance && wrong.apply(tried).send().status() != 429) {
      tried++;
    }
    assertThat(tried)
        .isBetween(allowance, allowance + 1 + (int) secondsSince(start) / secondsToForgiveOne);
    refusals.add(429);
  }

  /**
   * Has each of many users try a wrong key, from an address of its own, and returns the statuses.
   */
  private List<Integer> logInTogether(int count, String hash, String network) throws IOException {
    plantUsers(count, hash);
    String body = "{\"password\": \"wrong\"}";
    List<Socket> held = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      held.add(
          server.open(
              "POST /auth/v1/users/" + account + ":u" + i,
              "X-Forwarded-For: " + network + i,
              "Content-Length: " + body.length()));
    }
    return finish(held, body);
  }

  private static List<Integer> finish(List<Socket> requests, String rest) throws IOException {
    for (Socket socket : requests) {
      socket.getOutputStream().write(rest.getBytes(UTF_8));
    }
    List<Integer> statuses = new ArrayList<>();
    for (Socket socket : requests) {
      try (socket) {
        statuses.add(SmallServer.statusOn(socket));
      }
    }
    return statuses;
  }

  private List<String> audited(String text) {
    // A line may be written after its reply, and one more round trip lets it land.
    owner.head("").expect(204);
    try (Stream<String> lines = Files.lines(server.shell.folder().resolve("audit.log"))) {
      return lines.filter(line -> line.contains(text)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Shell.Result gatehouse(String... arguments) throws Exception {
    return server.shell.run(
        Stream.concat(Stream.of(Shell.GATEHOUSE), Stream.of(arguments)).toArray(String[]::new));
  }

  private static long secondsSince(Instant start) {
    return Duration.between(start, Instant.now()).toSeconds();
  }
}
