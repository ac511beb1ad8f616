package dev.gatehouse.server.deployment;

import static dev.gatehouse.server.deployment.Ledger.ABSENT;
import static dev.gatehouse.server.deployment.Ledger.state;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.server.tempurl.TempUrlKey;
import dev.gatehouse.server.workloads.TokenIssuer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.RunningServer;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.SshSigner;
import java.util.List;
import java.util.function.Function;

/** A {@link Ledger}'s changes in one account, which has the admin joe. Topics run in any order. */
record AccountChanges(Ledger ledger, RunningServer server, String account) {
  private static final String PROVIDER = TokenIssuer.KUBERNETES.settings();
  private static final String INVITATION = "/auth/v2/.invitation";
  private static final String POLICY =
      """
      {"Statement": {%s"Effect": "Deny", "Action": "s3:DeleteObject", "Resource": "arn:aws:s3:::box/*"}}""";

  List<Runnable> topics() {
    return List.of(
        this::groups,
        this::buckets,
        this::sessions,
        this::newcomer,
        this::providerAndPolicy,
        this::deletionOfABusyUser);
  }

  private void groups() {
    String member = account + "/joe in staff";
    ledger.declare(member, "false", shows("joe/.groups", account + "/staff"));
    ledger.change(member, "true", admin("PUT", ".groups/staff/joe"));
    ledger.change(member, "false", admin("DELETE", ".groups/staff"));
    ledger.change(member, "true", admin("PUT", ".groups/staff/joe"));

    ledger.putUser(server, account + "/away", "first");
    String suspended = account + "/away suspended";
    ledger.declare(suspended, "false", shows("away/.status", "\"enabled\":false"));
    ledger.change(suspended, "true", admin("PUT", "away/.status").body("{\"enabled\": false}"));
  }

  private void buckets() {
    JsonNode made = ledger.send(admin("POST", "joe/.keys")).json();
    Function<RunningServer, S3Key> keyAt =
        now ->
            new S3Key(
                now.http(),
                now.clock(),
                made.path("access_key_id").asText(),
                made.path("secret_access_key").asText());
    S3Key key = keyAt.apply(server);
    String policy = account + "/box's policy";
    ledger.declare(
        policy,
        now -> state(keyAt.apply(now).request("GET", "/box?policy").signed(), reply -> "set"));
    for (int round = 0; round < 2; round++) {
      ledger.send(key.request("PUT", "/box").signed());
      ledger.change(
          policy,
          "set",
          key.request("PUT", "/box?policy")
              .body(POLICY.formatted("\"Principal\": \"*\", "))
              .signed());
      if (round == 0) {
        ledger.change(policy, ABSENT, key.request("DELETE", "/box").signed());
      }
    }

    String box = "/v1/AUTH_" + account + "/box";
    ledger.send(key.request("PUT", "/box/o").body("text").signed());
    TempUrlKey urlKey = new TempUrlKey("a key");
    String url = account + "'s temporary URL";
    ledger.declare(
        url,
        "401",
        now -> state(now.http().get(urlKey.url("GET", box + "/o")), Http.Response::text));
    String token =
        ledger.send(server.http().login(account + ":joe", "first")).header("X-Auth-Token");
    ledger.change(
        url,
        "text",
        server.http().post(box).token(token).header(TempUrlKey.OF_CONTAINER, urlKey.key()));
  }

  private void sessions() {
    String cookie = signIn("joe");
    String session = account + "/joe's browser";
    ledger.declare(
        session,
        "in",
        now -> state(now.http().get("/auth/check/page").header("Cookie", cookie), reply -> "in"));
    String id =
        admin("GET", "joe/.sessions")
            .send()
            .json()
            .path("sessions")
            .valueStream()
            .filter(each -> each.path("kind").asText().equals("browser"))
            .findFirst()
            .orElseThrow()
            .path("id")
            .asText();
    ledger.change(session, "401", admin("DELETE", "joe/.sessions/" + id));

    String login = "{\"password\": \"first\"}";
    String jwt =
        ledger
            .send(server.http().post("/auth/v1/users/" + account + ":joe").body(login))
            .json()
            .path("token")
            .asText();
    String ofJwt = account + "/joe's JWT";
    ledger.declare(
        ofJwt,
        "in",
        now ->
            state(
                now.http().get("/auth/check/page").header("Authorization", "Bearer " + jwt),
                reply -> "in"));
    ledger.change(
        ofJwt,
        "401",
        server.http().delete("/auth/v1/tokens").body(Json.object().put("token", jwt).toString()));
  }

  private void newcomer() {
    ledger.putUser(server, account + "/new", "first");
    String choice =
        Json.object()
            .put("token", invite("new"))
            .put("password", "a password of my own")
            .toString();
    ledger.change(
        account + "/new",
        "plaintext:a password of my own",
        server.http().put(INVITATION).body(choice));

    String factor = account + "/new's second factor";
    ledger.declare(factor, "false", shows("new/.second-factor", "\"enrolled\":true"));
    ledger.change(factor, "true", enrolment("new", "a password of my own"));

    String app = account + "/new's app password";
    ledger.declare(app, "false", shows("new/.app-passwords", "backup"));
    ledger.change(app, "true", appPassword("new"));

    String pending = Json.object().put("token", invite("new")).toString();
    ledger.mustWork(
        account + "/new's link", now -> now.http().post(INVITATION).body(pending).send());
  }

  private void providerAndPolicy() {
    for (String path : List.of(".providers/cluster", ".policies/p")) {
      ledger.declare(
          account + path, now -> state(now.admin("GET", account + "/" + path), reply -> "set"));
    }
    ledger.change(
        account + ".providers/cluster", "set", admin("PUT", ".providers/cluster").body(PROVIDER));
    ledger.change(
        account + ".policies/p", "set", admin("PUT", ".policies/p").body(POLICY.formatted("")));
    String role =
        """
        {"policies": ["p"], "trust": [{"provider": "cluster", "audience": "gatehouse", "subject": "job"}]}""";
    ledger.send(admin("PUT", ".roles/ci").body(role));
    ledger.change(account + ".providers/cluster", ABSENT, admin("DELETE", ".providers/cluster"));
  }

  /** A deletion that breaks off may have taken any of these, and {@code check} finds the rest. */
  private void deletionOfABusyUser() {
    ledger.putUser(server, account + "/busy", "first");
    ledger.send(admin("PUT", ".groups/busy/busy"));
    ledger.send(appPassword("busy"));
    ledger.send(admin("POST", "busy/.ssh-keys").body(SshSigner.ed25519().publicPem()));
    signIn("busy");
    ledger.send(enrolment("busy", "first"));
    invite("busy");
    ledger.change(account + "/busy", ABSENT, admin("DELETE", "busy"));
  }

  private Http.Request appPassword(String user) {
    return admin("POST", user + "/.app-passwords").body("{\"name\": \"backup\"}");
  }

  private Http.Request enrolment(String user, String password) {
    Totp app = new Totp("GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ");
    return server
        .http()
        .put("/auth/v2/" + account + "/" + user + "/.second-factor")
        .admin(account + ":" + user, password)
        .body(
            Json.object()
                .put("secret", app.secret())
                .put("code", app.codeAt(server.clock().instant()))
                .toString());
  }

  private String invite(String user) {
    String link = ledger.send(admin("POST", user + "/.invitation")).json().path("url").asText();
    return link.substring(link.indexOf('#') + 1);
  }

  private String signIn(String user) {
    Http.Request form =
        server
            .http()
            .post("/auth/login")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .body("username=" + account + ":" + user + "&password=first");
    return ledger.send(form, 303).header("Set-Cookie").split(";", 2)[0];
  }

  private Function<RunningServer, String> shows(String path, String text) {
    return now ->
        state(
            now.admin("GET", account + "/" + path),
            reply -> String.valueOf(reply.text().contains(text)));
  }

  private Http.Request admin(String method, String path) {
    return server.admin(method, account + "/" + path);
  }
}
