package dev.gatehouse.internal.admin.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.internal.admin.model.Model.RoleSlot;
import dev.gatehouse.internal.admin.model.Model.User;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What users do themselves: log in and out, and trade one credential for another. */
final class Logins {
  private static final String MACAROON_POLICY =
      """
      {"expires": %d, "scopes": [{"methods": ["GET"], "routes": ["/page", "/groups/**", "/v1/*/logs/**"]}]}
      """
          .formatted(TwoNodes.LIFE.toSeconds());

  /** A user has one current token for its password, and one for each app password. */
  private record Login(Person person, @Nullable Credential appPassword) {
    String kind() {
      return appPassword == null ? "logins" : "requests by " + Scheme.APP_PASSWORD;
    }

    String describe(String key) {
      return "log in " + person + " with " + (appPassword == null ? key : appPassword);
    }

    Verdict accepts(String key, Viewpoint view) {
      return appPassword != null
          ? Model.isLive(appPassword, view)
          : Model.acceptsPassword(person, key, view);
    }

    List<User> usersWith(String key, Viewpoint view) {
      return appPassword != null
          ? usersOf(appPassword, view)
          : person.state.seenFrom(view).stream().filter(user -> user.opensWith(key)).toList();
    }

    Credential issue(Scheme scheme, long step, String text) {
      Scheme limited = scheme == Scheme.TOKEN ? Scheme.APP_TOKEN : Scheme.APP_JWT;
      Credential issued =
          Presenters.bearer(appPassword == null ? scheme : limited, person, step, text);
      issued.source = appPassword;
      if (appPassword != null) {
        issued.role = appPassword.role;
        issued.assumed = appPassword.assumed;
      }
      return issued;
    }
  }

  private record Place(Login login, int node) {}

  private final Model model;
  private final TwoNodes nodes;
  private final Map<String, Credential> tokens = new HashMap<>();
  private final Map<Login, Credential> currentTokens = new HashMap<>();

  /** Where a login failed. The node may remember a token that the model has never seen. */
  private final Set<Place> unseenTokens = new HashSet<>();

  public Logins(Model model, TwoNodes nodes) {
    this.model = model;
    this.nodes = nodes;
  }

  static void doubtTokens(Person person, Outcome outcome) {
    Stream.of(Scheme.TOKEN, Scheme.APP_TOKEN, Scheme.LOCATOR)
        .flatMap(scheme -> person.holds(scheme).stream())
        .forEach(held -> held.revoked.set(outcome.doubted(), true));
  }

  void logIn(Person person, String key, boolean replace, int node) {
    logIn(new Login(person, null), key, replace, node);
  }

  void logIn(Credential appPassword, boolean replace, int node) {
    logIn(new Login(appPassword.owner, appPassword), appPassword.secret, replace, node);
  }

  private void logIn(Login login, String key, boolean replace, int node) {
    Person person = login.person();
    Viewpoint view = nodes.view(node);
    Http.Response reply =
        http(node)
            .login(person.toString(), key)
            .header("X-Auth-New-Token", String.valueOf(replace))
            .send();
    boolean passed =
        judge(
            login.kind(),
            view,
            login.describe(key) + (replace ? " for a new token" : ""),
            login.accepts(key, view),
            reply);
    Outcome outcome = nodes.outcome(node, passed);
    if (!passed && reply.status() != 503) {
      return;
    }
    Credential current = currentTokens.remove(login);
    if (replace) {
      if (current != null && Model.isLive(current, view) == Verdict.YES) {
        current.revoked.set(outcome, true);
      }
      doubtTokens(person, outcome);
    }
    if (!passed) {
      unseenTokens.add(new Place(login, node));
      return;
    }
    Credential token =
        tokens.computeIfAbsent(
            reply.header("X-Auth-Token"), text -> login.issue(Scheme.TOKEN, outcome.step(), text));
    boolean mayBeOld = unseenTokens.remove(new Place(login, node)) && !replace;
    if (token.step == outcome.step()) {
      token.issuedTo = login.usersWith(key, view);
      long seconds = Long.parseLong(reply.header("X-Auth-Token-Expires"));
      assertThat(seconds).isBetween(1L, TwoNodes.LIFE.toSeconds());
      token.expires = view.now().plusSeconds(seconds);
      token.revoked.set(outcome.doubted(), mayBeOld);
      person.credentials.add(token);
    }
    assertThat(Model.isLive(token, view))
        .as("A login gives no dead token")
        .isNotEqualTo(Verdict.NO);
    assertThat(token.source)
        .as("A token is of the password that was sent")
        .isSameAs(login.appPassword());
    currentTokens.put(login, token);
  }

  /** It works during a suspension too, or the token would come back afterwards. */
  void logOut(Credential token, int node) {
    Viewpoint view = nodes.view(node);
    Http.Response reply = http(node).delete("/auth/v2/.token/" + token.handle).send();
    boolean passed =
        judge("log-outs", view, "log out " + token, Model.isIntact(token, view), reply);
    token.revoked.set(nodes.outcome(node, passed), true);
  }

  void logInForJwt(Person person, String key, int node) {
    logInForJwt(new Login(person, null), key, node);
  }

  void logInForJwt(Credential appPassword, int node) {
    logInForJwt(new Login(appPassword.owner, appPassword), appPassword.secret, node);
  }

  private void logInForJwt(Login login, String key, int node) {
    Person person = login.person();
    Viewpoint view = nodes.view(node);
    Http.Response reply =
        http(node).post("/auth/v1/users/" + person).body("{\"password\": \"" + key + "\"}").send();
    long step = nodes.step();
    if (judge(
        login.kind(), view, login.describe(key) + " for a JWT", login.accepts(key, view), reply)) {
      keep(
          login.issue(Scheme.JWT, step, reply.json().path("token").asText()),
          login.usersWith(key, view),
          view);
    }
  }

  void refresh(Credential jwt, int node) {
    Viewpoint view = nodes.view(node);
    Http.Response reply = sendJwt("POST", jwt, node);
    long step = nodes.step();
    if (judge("trades", view, "refresh " + jwt, Model.isLive(jwt, view), reply)) {
      String text = reply.json().path("token").asText();
      Credential refreshed = new Login(jwt.owner, jwt.source).issue(Scheme.JWT, step, text);
      keep(refreshed, jwt.issuedTo, view).revoked = jwt.revoked;
    }
  }

  /** It gets 200 in any case, and ends the session even if its own key has retired. */
  void logOutJwt(Credential jwt, int node) {
    Viewpoint view = nodes.view(node);
    boolean passed =
        judge("log-outs", view, "log out " + jwt, Verdict.YES, sendJwt("DELETE", jwt, node));
    jwt.revoked.set(nodes.outcome(node, passed), true);
  }

  void mintMacaroon(Credential token, int node) {
    Viewpoint view = nodes.view(node);
    Http.Response reply =
        http(node).post("/auth/v2/.macaroons").token(token.handle).body(MACAROON_POLICY).send();
    long step = nodes.step();
    Verdict verdict = token.source == null ? Model.isLive(token, view) : Verdict.NO;
    if (judge("trades", view, "mint a macaroon with " + token, verdict, reply)) {
      keep(
          Presenters.bearer(Scheme.MACAROON, token.owner, step, reply.json().path("GET").asText()),
          token.issuedTo,
          view);
    }
  }

  void signLocator(Credential token, int node) {
    Viewpoint view = nodes.view(node);
    Http.Response reply =
        http(node)
            .post("/auth/v2/.locators")
            .token(token.handle)
            .body("{\"locators\": [\"acbd18db4cc2f85cedef654fccc4a4d8+3\"]}")
            .send();
    long step = nodes.step();
    if (judge("trades", view, "sign a locator for " + token, Model.isLive(token, view), reply)) {
      Credential locator =
          keep(
              Presenters.locator(token, step, reply.json().at("/locators/0").asText()),
              token.issuedTo,
              view);
      locator.revoked = token.revoked;
      locator.expires = token.expires;
    }
  }

  /** Asks STS for a key in the role or, without one, for a session. */
  void askSts(Credential key, @Nullable RoleSlot role, int node) {
    Viewpoint view = nodes.view(node);
    Person owner = key.owner;
    String action =
        role == null
            ? "GetSessionToken"
            : "AssumeRole&RoleSessionName=model&RoleArn=arn:aws:iam::"
                + owner.account.name
                + ":role/"
                + role.name();
    Http.Response reply =
        key.accessKey.at(http(node)).sts("DurationSeconds=900&Action=" + action).send();
    long step = nodes.step();
    Verdict verdict =
        Model.isLiveAnd(
            key,
            view,
            user -> role == null ? Verdict.YES : Model.isMember(role, owner, user, view));
    if (judge("trades", view, action + " with " + key, verdict, reply)) {
      S3Key issued =
          new S3Key(
              http(node),
              nodes.clock,
              S3Key.elements(reply, "AccessKeyId").get(0),
              S3Key.elements(reply, "SecretAccessKey").get(0),
              S3Key.elements(reply, "SessionToken").get(0));
      Credential temporary =
          keep(Presenters.s3(Scheme.STS, owner, step, issued), usersOf(key, view), view);
      temporary.revoked = key.revoked;
      temporary.expires = Collections.min(List.of(key.expires, view.now().plusSeconds(900)));
      temporary.role = role;
      temporary.assumed = role == null ? List.of() : role.state().seenFrom(view);
    }
  }

  Credential keep(Credential signed, List<User> issuedTo, Viewpoint view) {
    signed.issuedTo = issuedTo;
    signed.expires = view.now().plus(TwoNodes.LIFE);
    signed.signedBy = model.signingKeys(view);
    signed.owner.credentials.add(signed);
    return signed;
  }

  private boolean judge(
      String kind, Viewpoint view, String what, Verdict verdict, Http.Response reply) {
    nodes.judge(kind, view.node(), what, verdict, reply.status());
    return reply.status() < 300;
  }

  private Http.Response sendJwt(String method, Credential jwt, int node) {
    return http(node)
        .request(method, "/auth/v1/tokens")
        .body("{\"token\": \"" + jwt.handle + "\"}")
        .send();
  }

  private Http http(int node) {
    return nodes.node(node).http;
  }

  private static List<User> usersOf(Credential lasting, Viewpoint view) {
    return lasting.owner.state.seenFrom(view).stream()
        .filter(user -> lasting.issuedTo.stream().anyMatch(first -> lasting.belongsTo(user, first)))
        .toList();
  }
}
