package dev.gatehouse.server.secrets;

import static dev.gatehouse.server.secrets.PlantedUser.tail;
import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.sso.SmallProvider;
import dev.gatehouse.server.tempurl.TempUrlKey;
import dev.gatehouse.server.workloads.TokenIssuer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.form.S3Form;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Goes once through each exchange that takes several steps, or a body of its own form. */
final class PlantedSignIns {
  private static final String INVITATION = "/auth/v2/.invitation";
  private static final String KEYSTONE = "/auth/v3/auth/tokens";

  private final PlantedUser user;
  private final InProcessServer server;
  private final Http http;
  private final SecretFinder secrets;
  private final List<Http.Request> sent = new ArrayList<>();

  private PlantedSignIns(PlantedUser user, InProcessServer server, SecretFinder secrets) {
    this.user = user;
    this.server = server;
    this.secrets = secrets;
    http = server.http();
  }

  /** Returns the requests, to be sent again when their secrets are spent or the store fails. */
  static List<Http.Request> plant(PlantedUser user, InProcessServer server, SecretFinder secrets) {
    PlantedSignIns signIns = new PlantedSignIns(user, server, secrets);
    signIns.browser();
    signIns.basic();
    signIns.oauth();
    signIns.keystone();
    signIns.forms();
    signIns.invitations();
    signIns.csv();
    signIns.passwordAsName();
    signIns.webIdentity();
    signIns.singleSignOn();
    // Last, since it ends the user's other credentials.
    signIns.secondFactor();
    return signIns.sent;
  }

  private void browser() {
    String cookie = cookieOf(send(passwordForm(), 303));
    send(http.get(storage()).header("Cookie", cookie), 401);
    send(http.get("/auth/check/page").header("Cookie", cookie), 200);
    send(form("logout", "").header("Cookie", cookieOf(send(passwordForm(), 303))), 303);
  }

  private void basic() {
    String appPassword =
        find(
            "\"secret\":\"([^\"]+)",
            send(admin("POST", "joe/.app-passwords").body("{\"name\": \"ci\"}"), 201).text());
    for (String password : List.of(user.key(), appPassword)) {
      secrets.add(tail(password));
      send(inBasic(http.get(storage()), user.account() + "/joe:" + password), 204);
      send(inBasic(http.get(storage()), user.name() + ":" + password), 401);
      send(inBasic(http.get(storage()), password + ":"), 401);
    }
  }

  private void oauth() {
    String client = "client_id=" + user.name() + "&client_secret=" + user.key();
    String grant = "grant_type=client_credentials";
    String jwt =
        send(form("oauth2/token", client + "&" + grant), 200).json().path("access_token").asText();
    secrets.add(tail(jwt));
    send(
        inBasic(form("oauth2/token", grant), Text.percentEncode(user.name()) + ":" + user.key()),
        200);
    send(form("oauth2/token?" + client, grant), 400);
    send(form("oauth2/token", client + "%zz&" + grant), 401);
    send(form("oauth2/introspect", client + "&token=" + jwt), 200);
    send(form("oauth2/revoke", client + "&token=" + jwt), 200);
  }

  private void keystone() {
    String byPassword =
        keystoneBody(
            "password",
            "{\"user\": {\"name\": \"%s\", \"password\": \"%s\"}}"
                .formatted(user.name(), user.key()));
    Http.Response login = send(http.post(KEYSTONE).body(byPassword), 201);
    String token = login.header("X-Subject-Token");
    secrets.add(tail(token));
    send(http.post(KEYSTONE).body(byPassword.replace("\"" + user.key(), "x" + user.key())), 400);
    send(http.get(KEYSTONE).token(token).header("X-Subject-Token", token), 200);

    String own = "/auth/v3/users/" + login.json().at("/token/user/id").asText();
    Http.Request create =
        http.post(own + "/application_credentials")
            .token(token)
            .body("{\"application_credential\": {\"name\": \"app\"}}");
    String made = send(create, 201).json().path("application_credential").toString();
    String secret = find("\"secret\":\"([^\"]+)", made);
    secrets.add(tail(secret));
    String proof =
        "{\"id\": \"%s\", \"secret\": \"%s\"}".formatted(find("\"id\":\"([^\"]+)", made), secret);
    secrets.add(
        tail(
            send(http.post(KEYSTONE).body(keystoneBody("application_credential", proof)), 201)
                .header("X-Subject-Token")));
  }

  private void forms() {
    String bucket = "/forms";
    TempUrlKey urlKey = new TempUrlKey(secrets.add(Secrets.randomHex()));
    String path = storage() + bucket;
    http.put(path)
        .token(user.token())
        .header(TempUrlKey.OF_CONTAINER, urlKey.key())
        .send()
        .expect(201);
    String fields = urlKey.fields(path, "", 100, 1);
    secrets.add(find("\"signature\"\\s+(\\w+)", fields));
    send(TempUrlKey.form(http, path, fields + TempUrlKey.file("f", "text")), 201);

    for (S3Key key : List.of(user.lasting(), user.temporary())) {
      for (S3Form form : List.of(new S3Form(key, bucket), new S3Form(key, bucket).v2())) {
        secrets.add(find("Signature\"\\s+(\\S+)", form.fixed("key", "o").head()));
        send(form.request("text"), 204);
        send(form.field("key", "another").request("text"), 403);
      }
    }
  }

  private void invitations() {
    admin("PUT", "new").header("X-Auth-User-No-Password", "true").send().expect(201);
    String token = linkIn(send(admin("POST", "new/.invitation"), 201));
    String choice =
        Json.object()
            .put("token", token)
            .put("password", secrets.add(Secrets.randomHex()))
            .toString();
    send(http.post(INVITATION).body(Json.object().put("token", token).toString()), 200);
    send(http.put(INVITATION).body(choice.replace("\"password\":\"", "\"password\":x")), 400);
    send(http.put(INVITATION).body(choice), 204);
  }

  private void csv() {
    String rows = "user,password\nwith,%s\nwithout,\n".formatted(secrets.add(Secrets.randomHex()));
    linkIn(send(admin("POST", ".users").body(rows), 200));
  }

  private String linkIn(Http.Response reply) {
    String token = find("invitation\\.html#([^\"]+)", reply.text());
    secrets.add(tail(token));
    return token;
  }

  private void passwordAsName() {
    send(form("login", "username=" + user.key() + "&password=joe"), 401);
    send(http.post("/auth/v1/users/" + user.key()).body("{\"password\": \"joe\"}"), 401);
  }

  private void webIdentity() {
    admin("PUT", ".providers/cluster").body(KUBERNETES.settings()).send().expect(201);
    String role =
        """
        {"trust": [{"provider": "cluster", "audience": "gatehouse", "subject": "job"}]}""";
    admin("PUT", ".roles/ci").body(role).send().expect(201);
    S3Key key = TokenIssuer.keyIn(trade("job", 200), http, server.clock);
    secrets.addAll(List.of(key.secret(), tail(key.sessionToken())));
    trade("another-job", 403);
  }

  private Http.Response trade(String subject, int status) {
    String token = KUBERNETES.sign(KUBERNETES.claims(server.clock, "gatehouse", subject));
    secrets.add(tail(token));
    return send(TokenIssuer.trade(http, user.account(), "ci", token, ""), status);
  }

  /** The provider takes the first client secret, and refuses the second. */
  private void singleSignOn() {
    try (SmallProvider provider = new SmallProvider(server.clock)) {
      String right = secrets.add(find("secret\": \"([^\"]+)", SmallProvider.CLIENT));
      String settings = "{\"issuer\": \"%s\", %s}".formatted(provider.issuer, SmallProvider.CLIENT);
      admin("PUT", ".providers/corp").body(settings).send().expect(201);
      cookieOf(wayBack(provider).send().expect(303));

      String wrong = settings.replace(right, secrets.add(Secrets.randomHex()));
      assertThat(admin("PUT", ".providers/corp").body(wrong).send().status()).isLessThan(300);
      assertThat(wayBack(provider).send().text()).contains("invalid_client");
      send(admin("PUT", ".providers/corp").body(wrong.replace("secret\": \"", "secret\": x")), 400);
    }
  }

  private Http.Request wayBack(SmallProvider provider) {
    Http.Response away = form("sso", "account=" + user.account()).send().expect(303);
    String path =
        provider.authorize(
            away.header("Location"), Map.of("sub", "1", "preferred_username", "ann"));
    secrets.add(find("code=([^&]+)", path));
    return http.get(path).header("Cookie", cookieOf(away));
  }

  private void secondFactor() {
    String route = "/auth/v2/" + user.account() + "/joe/.second-factor";
    Http.Response proposed = send(http.post(route).admin(user.name(), user.key()), 200);
    Totp app = new Totp(secrets.add(proposed.json().path("secret").asText()));
    String confirmation =
        Json.object().put("secret", app.secret()).put("code", nextCode(app)).toString();
    Http.Response enrolled =
        send(http.put(route).admin(user.name(), user.key()).body(confirmation), 201);
    List<String> recoveryCodes = Json.texts(enrolled.json(), "recovery_codes");
    recoveryCodes.forEach(code -> secrets.addAll(List.of(code, code.replace("-", ""))));

    for (String code : List.of(nextCode(app), recoveryCodes.get(0))) {
      send(http.login(user.name(), user.key()).header("X-Auth-Code", code), 200);
    }
    String ticket = find("name=\"ticket\" value=\"([^\"]+)", send(passwordForm(), 200).text());
    secrets.add(tail(ticket));
    cookieOf(
        send(
            form(
                "second-factor", "ticket=" + Text.percentEncode(ticket) + "&code=" + nextCode(app)),
            303));
  }

  private String nextCode(Totp app) {
    server.clock.advance(Duration.ofSeconds(30));
    return secrets.add(app.codeAt(server.clock.instant()));
  }

  private Http.Response send(Http.Request request, int status) {
    sent.add(request);
    return request.send().expect(status);
  }

  private String cookieOf(Http.Response reply) {
    String cookie = reply.headers("Set-Cookie").get(0).split(";", 2)[0];
    secrets.add(tail(cookie));
    return cookie;
  }

  private Http.Request inBasic(Http.Request request, String pair) {
    String encoded = Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    secrets.add(tail(encoded));
    return request.header("Authorization", "Basic " + encoded);
  }

  private Http.Request passwordForm() {
    return form("login", "username=" + user.name() + "&password=" + user.key());
  }

  private Http.Request form(String route, String fields) {
    return http.post("/auth/" + route)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(fields);
  }

  private Http.Request admin(String method, String path) {
    return server.admin(method, user.account() + "/" + path);
  }

  private String storage() {
    return "/v1/AUTH_" + user.account();
  }

  private static String keystoneBody(String method, String proof) {
    return "{\"auth\": {\"identity\": {\"methods\": [\"%s\"], \"%1$s\": %s}}}"
        .formatted(method, proof);
  }

  private static String find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().findFirst().orElseThrow().group(1);
  }
}
