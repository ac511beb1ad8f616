package dev.gatehouse.internal.admin.model;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.internal.admin.model.Model.User;
import dev.gatehouse.testkit.Http;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;

/** The other ways in with a password: a browser, Keystone, OAuth, and with a second factor. */
record SignIns(TwoNodes nodes, Logins logins) {
  private static final String KEYSTONE = "/auth/v3/auth/tokens";

  /** A code lasts this long, which is longer than a lease. */
  private static final int CODE_SECONDS = 30;

  void inBrowser(Person person, String key, int node) {
    Http.Response reply = form(node, "login", "username=" + person + "&password=" + key).send();
    String cookie = reply.header("Set-Cookie").split(";", 2)[0];
    // A page that asks for the code is a refusal of the password alone.
    int status = cookie.isEmpty() ? (reply.status() == 200 ? 401 : reply.status()) : 200;
    keepIfIssued(Presenters.cookie(person, nodes.step(), cookie), key, node, status);
  }

  /** It is redirected in any case. */
  void signOut(Credential cookie, int node) {
    int status = form(node, "logout", "").header("Cookie", cookie.handle).send().status();
    end(cookie, node, Verdict.YES, status == 303 ? 200 : status);
  }

  void atKeystone(Person person, String key, int node) {
    String body =
        """
        {"auth": {"identity": {"methods": ["password"], "password": {"user": {"name": "%s", "password": "%s"}}}}}""";
    Http.Response reply = http(node).post(KEYSTONE).body(body.formatted(person, key)).send();
    String token = reply.header("X-Subject-Token");
    keepIfIssued(
        Presenters.bearer(Scheme.KEYSTONE, person, nodes.step(), token), key, node, reply.status());
  }

  void revokeAtKeystone(Credential token, int node) {
    Http.Request request =
        http(node).delete(KEYSTONE).token(token.handle).header("X-Subject-Token", token.handle);
    end(token, node, Model.isLive(token, nodes.view(node)), request.send().status());
  }

  void asOAuthClient(Person person, String key, int node) {
    Http.Response reply = oauth(node, "token", person, key, "grant_type=client_credentials");
    String jwt = reply.status() == 200 ? reply.json().path("access_token").asText() : "";
    keepIfIssued(
        Presenters.bearer(Scheme.OAUTH, person, nodes.step(), jwt), key, node, reply.status());
  }

  void revokeAsOAuthClient(Credential jwt, String key, int node) {
    int status = oauth(node, "revoke", jwt.owner, key, "token=" + jwt.handle).status();
    end(jwt, node, Model.acceptsPassword(jwt.owner, key, nodes.view(node)), status);
  }

  /** Logs in with a new code, and then tries the same code at the other node. */
  void withCode(Person person, User as, int node) {
    if (as.factor().isEmpty() || !Changes.KEYS.contains(as.key())) {
      return;
    }
    nodes.pass(CODE_SECONDS);
    Viewpoint view = nodes.view(node);
    String code = new Totp(as.factor()).codeAt(view.now());
    Predicate<User> opens =
        user ->
            user.opensWith(as.key())
                || (user.key().equals(as.key()) && user.factor().equals(as.factor()));
    Verdict verdict =
        Verdict.across(
            person.state.seenFrom(view),
            user -> Verdict.of(opens.test(user)).and(Model.isEnabled(person, user, view)));
    Http.Response reply = logIn(person, as.key(), code, node);
    long step = nodes.step();
    String what = "log in " + person + " with " + as.key() + " and a code";
    boolean struck = nodes.judge("logins with a code", node, what, verdict, reply.status());
    if (reply.status() == 200) {
      String jwt = reply.json().path("token").asText();
      logins.keep(
          Presenters.bearer(Scheme.JWT, person, step, jwt), users(person, view, opens), view);
      if (!struck && users(person, view, user -> user.opensWith(as.key())).isEmpty()) {
        Verdict needsNoCode = Model.acceptsPassword(person, as.key(), nodes.view(1 - node));
        int again = logIn(person, as.key(), code, 1 - node).status();
        struck = nodes.judge("logins with a code", 1 - node, what + " again", needsNoCode, again);
      }
    }
    if (struck) {
      // It may have left a lease behind.
      nodes.pass(CODE_SECONDS);
    }
  }

  private Http.Response logIn(Person person, String key, String code, int node) {
    return http(node)
        .post("/auth/v1/users/" + person)
        .header("X-Auth-Code", code)
        .body("{\"password\": \"" + key + "\"}")
        .send();
  }

  private void keepIfIssued(Credential issued, String key, int node, int status) {
    Viewpoint view = nodes.view(node);
    Person person = issued.owner;
    String what = "log in with " + key + " for " + issued;
    nodes.judge("logins", node, what, Model.acceptsPassword(person, key, view), status);
    if (status < 300) {
      logins.keep(issued, users(person, view, user -> user.opensWith(key)), view);
      if (issued.scheme != Scheme.OAUTH) {
        issued.signedBy = List.of(new Fact<>(Instant.MAX));
      }
    }
  }

  private void end(Credential credential, int node, Verdict verdict, int status) {
    nodes.judge("log-outs", node, "log out " + credential, verdict, status);
    if (status < 300 || status == 503) {
      credential.revoked.set(nodes.outcome(node, status < 300), true);
    }
  }

  private static List<User> users(Person person, Viewpoint view, Predicate<User> test) {
    return person.state.seenFrom(view).stream().filter(test).toList();
  }

  private Http.Response oauth(int node, String endpoint, Person client, String key, String more) {
    return form(
            node,
            "oauth2/" + endpoint,
            "client_id=%s&client_secret=%s&%s".formatted(client, key, more))
        .send();
  }

  private Http.Request form(int node, String route, String fields) {
    return http(node)
        .post("/auth/" + route)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(fields);
  }

  private Http http(int node) {
    return nodes.node(node).http;
  }
}
