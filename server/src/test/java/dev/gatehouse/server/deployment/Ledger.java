package dev.gatehouse.server.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.RunningServer;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;

/** Makes changes of every kind, and remembers what the server may answer about each afterwards. */
final class Ledger {
  static final String ABSENT = "404";
  private static final String SHARED = "/v1/AUTH_shared/box";

  private final Map<String, Fact> facts = new LinkedHashMap<>();
  private final int index;
  private final int rotation;
  private int acknowledged;

  /** It has two possible states while a change to it has had no answer. */
  private record Fact(Function<RunningServer, String> probe, Set<String> states) {}

  /** The server answered a change with an error of its own. */
  static final class Failed extends RuntimeException {
    final Http.Response reply;

    Failed(Http.Response reply) {
      super(reply.status() + " " + reply.text());
      this.reply = reply;
    }
  }

  /** With no {@code rotation}, it begins with users and objects. */
  Ledger(int index, int rotation) {
    this.index = index;
    this.rotation = rotation;
  }

  /** Makes the container that all ledgers write to, and returns its owner's token. */
  static String prepare(RunningServer server) {
    Session owner = server.addUser("shared", "owner", "Admin");
    owner.put("/box").send().expect(201);
    return owner.token();
  }

  int acknowledged() {
    return acknowledged;
  }

  /**
   * Ends only by throwing: {@link Failed}, or {@link UncheckedIOException} if the server is gone.
   */
  void writeUntilStopped(RunningServer server, String token, Runnable afterEachAccount) {
    for (int number = 0; ; number++) {
      String account = "w" + index + "-" + number;
      putAccount(server, account);
      putUser(server, account + "/joe", "first");
      List<Runnable> topics = new ArrayList<>(new AccountChanges(this, server, account).topics());
      topics.add(0, () -> changeUsersAndObjects(server, token, account));
      Collections.rotate(topics, rotation + number);
      topics.forEach(Runnable::run);
      afterEachAccount.run();
    }
  }

  private void changeUsersAndObjects(RunningServer server, String token, String account) {
    putObject(server, token, account + "/kept", "first");
    addCredentials(server, account);
    putUser(server, account + "/ann", "first");
    putObject(server, token, account + "/gone", "first");
    putUser(server, account + "/ann", "second");
    putObject(server, token, account + "/kept", "second");
    change(
        account + "/gone",
        ABSENT,
        server.http().delete(SHARED + "/" + account + "/gone").token(token));
    putRole(server, account, "joe");
    putRole(server, account, "ann");
    putUser(server, account + "/bob", "first");
    change(account + "/bob", ABSENT, server.admin("DELETE", account + "/bob"));
    putAccount(server, account + "-gone");
    change(account + "-gone", ABSENT, server.admin("DELETE", account + "-gone"));
  }

  /** Also holds the server to its answer from now on. */
  void verify(RunningServer server) {
    facts.forEach(
        (what, fact) -> {
          String state = fact.probe().apply(server);
          assertThat(state).as(what).isIn(fact.states());
          fact.states().retainAll(Set.of(state));
        });
  }

  private void putAccount(RunningServer server, String account) {
    declare(
        account,
        now -> state(now.admin("GET", account), reply -> reply.json().path("account_id").asText()));
    change(
        account,
        "AUTH_" + account,
        server.admin("PUT", account).header("X-Account-Suffix", account));
  }

  /** Needs {@code auth_type = plaintext}, under which the key can be read back. */
  void putUser(RunningServer server, String user, String key) {
    declare(
        user, now -> state(now.admin("GET", user), reply -> reply.json().path("auth").asText()));
    change(
        user,
        "plaintext:" + key,
        server
            .admin("PUT", user)
            .header("X-Auth-User-Key", key)
            .header("X-Auth-User-Admin", "true"));
  }

  private void putRole(RunningServer server, String account, String member) {
    String role = account + "/.roles/reader";
    declare(
        role,
        now -> state(now.admin("GET", role), reply -> reply.json().path("members").toString()));
    String members = "[\"" + member + "\"]";
    change(role, members, server.admin("PUT", role).body("{\"members\": " + members + "}"));
  }

  private void putObject(RunningServer server, String token, String object, String word) {
    declare(
        object,
        now -> {
          String state =
              state(
                  now.http().get(SHARED + "/" + object).token(token),
                  reply -> digest(reply.text()));
          assertThat(now.http().get(SHARED + "?prefix=" + object).token(token).send().text())
              .as("the listing")
              .isEqualTo(state.equals(ABSENT) ? "" : object + "\n");
          return state;
        });
    String body = (object + word).repeat(500);
    change(object, digest(body), server.http().put(SHARED + "/" + object).token(token).body(body));
  }

  /** Nobody knows these unless they were acknowledged. */
  private void addCredentials(RunningServer server, String account) {
    JsonNode key = send(server.admin("POST", account + "/joe/.keys")).json();
    String id = key.path("access_key_id").asText();
    String secret = key.path("secret_access_key").asText();
    mustWork(
        account + "'s access key",
        now -> new S3Key(now.http(), now.clock(), id, secret).send("GET", "/"));
    String token = send(server.http().login(account + ":joe", "first")).header("X-Auth-Token");
    mustWork(account + "'s token", now -> now.http().get("/auth/v2/.token/" + token).send());
  }

  void mustWork(String what, Function<RunningServer, Http.Response> use) {
    facts.put(
        what, new Fact(now -> use.apply(now).status() / 100 + "xx", new HashSet<>(Set.of("2xx"))));
  }

  void declare(String what, Function<RunningServer, String> probe) {
    declare(what, ABSENT, probe);
  }

  void declare(String what, String first, Function<RunningServer, String> probe) {
    facts.putIfAbsent(what, new Fact(probe, new HashSet<>(Set.of(first))));
  }

  void change(String what, String state, Http.Request request) {
    Set<String> states = facts.get(what).states();
    states.add(state);
    send(request);
    states.retainAll(Set.of(state));
  }

  Http.Response send(Http.Request request) {
    return send(request, 200, 201, 202, 204);
  }

  Http.Response send(Http.Request request, Integer... successes) {
    Http.Response reply = request.send();
    if (reply.status() >= 500) {
      throw new Failed(reply);
    }
    assertThat(reply.status()).as(reply.text()).isIn(List.of(successes));
    acknowledged++;
    return reply;
  }

  static String state(Http.Request request, Function<Http.Response, String> content) {
    Http.Response reply = request.send();
    return reply.status() == 200 ? content.apply(reply) : Integer.toString(reply.status());
  }

  private static String digest(String body) {
    return UUID.nameUUIDFromBytes(body.getBytes(UTF_8)).toString();
  }
}
