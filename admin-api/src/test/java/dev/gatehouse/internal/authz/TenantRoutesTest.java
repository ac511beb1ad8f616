package dev.gatehouse.internal.authz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.Access;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.TestClock;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules of {@code routes} with {@code {account}}, in the filter and through forward auth. */
@TestInstance(PER_CLASS)
class TenantRoutesTest {
  private static final String ROUTES =
      """
      GET  /t/{account}/public/**    anyone
      *    /t/{account}/settings/**  admin
      *    /t/{account}/drafts/*     {account}/editors
      *    /t/{account}/**           member
      *    /v1/orgs/*/{account}      member
      *    /members                  member
      *    /admins                   admin
      *    /%7Baccount%7D            .reseller_admin
      """;

  private final TestClock clock = new TestClock();
  private final Map<String, String> tokens = new LinkedHashMap<>();
  private TestNode node;

  @BeforeAll
  void start(@TempDir Path folder) {
    node =
        new TestNode(
            Stores.open("file:" + folder, Map.of()),
            clock,
            settings -> settings.routes(ROUTES).set("trusted_proxies", "127.0.0.1"));
    List.of("acme", "Acme", "beta", "member", "admin").forEach(node::addAccount);
    tokens.put("bo", node.addUser("acme/bo", AdminLevel.USER));
    tokens.put("ed", node.addUser("acme/ed", AdminLevel.USER));
    tokens.put("boss", node.addUser("acme/boss", AdminLevel.ADMIN));
    tokens.put("twin", node.addUser("Acme/bo", AdminLevel.USER));
    tokens.put("rival", node.addUser("beta/rival", AdminLevel.ADMIN));
    tokens.put("reseller", node.addUser("beta/reseller", AdminLevel.RESELLER_ADMIN));
    tokens.put("super", node.http.token(".super_admin:.super_admin", TestNode.SUPER_KEY));
    tokens.put("m", node.addUser("member/m", AdminLevel.USER));
    tokens.put("a", node.addUser("admin/a", AdminLevel.USER));
    node.admin("PUT", "acme/.groups/editors/ed").send().expect(201);
    node.admin("PUT", "beta/.groups/editors/rival").send().expect(201);
  }

  @AfterAll
  void stop() {
    node.close();
  }

  @ParameterizedTest
  @CsvSource({
    "/t/acme, bo ed boss",
    "/t/acme/, bo ed boss",
    "/t/acme/notes/beta, bo ed boss",
    "/t/%61cme/notes, bo ed boss",
    "/t/acme/notes;jsessionid=1, bo ed boss",
    "/t/acme/settings, boss",
    "/t/acme/drafts/1/2, ed",
    "/t/beta/drafts, rival",
    "/t/beta/settings, rival reseller",
    "/t/Acme/notes, twin",
    "/t/ACME/notes, ''",
    "/t/acme2/notes, ''",
    "/t/%2561cme/notes, ''",
    "/t/*/drafts, ''",
    "/t/acme:bo/notes, ''",
    "/t/.reseller_admin/notes, ''",
    "/T/acme/notes, bo ed boss",
    "/t/acme/SETTINGS, boss",
    "/v1/orgs/beta/acme, bo ed boss",
    // As in 0.1.0, these name groups, and the braces are part of the path.
    "/members, m",
    "/admins, a",
    "/%7Baccount%7D, reseller super"
  })
  void aPathAdmitsOnlyThese(String path, String admitted) {
    tokens.forEach(
        (name, token) -> {
          int status = List.of(admitted.split(" ")).contains(name) ? 200 : 403;
          assertThat(node.send(node.http.get(path).token(token))).as(name).isEqualTo(status);
          assertThat(forwarded(path).token(token).send().status()).as(name).isEqualTo(status);
        });
    assertThat(node.send(node.http.get(path))).isEqualTo(401);
  }

  @Test
  void anyoneMayUseWhatIsPublic() {
    assertThat(node.send(node.http.get("/t/acme/public/logo"))).isEqualTo(200);
    assertThat(node.send(node.http.put("/t/acme/public/logo"))).isEqualTo(401);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/t/beta/../acme", "/t/beta%2F..%2Facme", "/t//acme", "/t/beta/..;/acme"})
  void aPathThatStartsInOneAccountCannotEndInAnother(String path) {
    assertThat(node.send(node.http.get(path).token(tokens.get("rival")))).isEqualTo(400);
    forwarded(path).token(tokens.get("rival")).send().expect(403);
  }

  @ParameterizedTest
  @CsvSource({
    "田中 商事, 200",
    "a+b, 200",
    "50% off, 200",
    "*, 200",
    "{account}, 200",
    "acme;x, 403",
    "acme?, 403",
    "acme#, 403",
    "%61cme, 403"
  })
  void anOddNameWorksUnlessItCouldBeReadAsAnother(String account, int status) {
    String encoded = Text.percentEncode(account);
    node.addAccount(encoded);
    node.putUser(encoded + "/u", "pw").send().expect(201);
    String token = node.http.token(encoded + ":u", "pw");

    assertThat(node.send(node.http.get("/t/" + encoded + "/a").token(token))).isEqualTo(status);
    forwarded("/t/" + encoded + "/a").token(token).send().expect(status);
    assertThat(node.send(node.http.get("/t/acme/a").token(token))).isEqualTo(403);
  }

  @Test
  void aMacaroonNeedsBothItsScopeAndTheAccount() {
    String wide = node.macaroon(tokens.get("bo"), "GET", "/t/**");
    String narrow = node.macaroon(tokens.get("bo"), "GET", "/t/acme/a");

    assertThat(get("/t/acme/b", "Macaroon " + wide)).isEqualTo(200);
    assertThat(get("/t/beta/b", "Macaroon " + wide)).isEqualTo(403);
    assertThat(get("/t/acme/b", "Macaroon " + narrow)).isEqualTo(403);
    assertThat(get("/t/acme/drafts", "Bearer " + node.jwt("acme:ed"))).isEqualTo(200);
  }

  @Test
  void aCredentialThatIsLimitedToARoleIsNoMember() {
    node.admin("PUT", "acme/.policies/all").body("{\"rules\": [\"CAN *\"]}").send().expect(201);
    String role = "{\"policies\": [\"all\"], \"members\": [\"boss\"]}";
    node.admin("PUT", "acme/.roles/all").body(role).send().expect(201);
    S3Key key = S3Key.create(node.admin("POST", "acme/boss/.keys"), node.http, clock);

    assertThat(get("/t/acme/a", appPassword("{\"name\": \"a\"}"))).isEqualTo(200);
    assertThat(get("/t/acme/a", appPassword("{\"name\": \"b\", \"role\": \"all\"}")))
        .isEqualTo(403);
    assertThat(node.send(key.request("GET", "/t/acme/a").signed())).isEqualTo(200);
    assertThat(node.send(key.assume("acme", "all").request("GET", "/t/acme/a").signed()))
        .isEqualTo(403);
  }

  @Test
  void theServletLearnsTheAccountsId() {
    node.behaviour =
        (request, response) ->
            response.setHeader(
                "Id", Access.of(request).identity().flatMap(who -> who.accountId()).orElse("none"));

    assertThat(node.http.get("/t/acme").token(tokens.get("bo")).send().header("Id"))
        .startsWith("AUTH_")
        .isEqualTo(node.admin("GET", "acme").send().json().path("account_id").asText());
  }

  @Test
  void theCheckerSaysWhomTheRouteIsFor() {
    assertThat(node.admin("GET", ".explain?user=acme:bo&path=/t/acme/drafts").send().text())
        .contains("This route is for the group editors of the account that the path names");
  }

  @Test
  void aTenantsWordWithoutTheVariableDrawsAWarning() {
    assertThat(RouteRules.parse("* /t/{account} member, * /a admin", "AUTH_", false).warnings())
        .singleElement()
        .asString()
        .contains("an account named admin");
  }

  @Test
  void theRootNamesNoAccount() {
    RouteRules rules = RouteRules.parse("* /{account}/** member", "AUTH_", false);

    assertThat(rules.find("GET", "/")).isNull();
    assertThat(rules.find("GET", "/acme")).isNotNull();
  }

  @ParameterizedTest
  @CsvSource({
    "* /t/x{account}/** member, one whole segment",
    "* /{account}/{account} member, appear once",
    "* /t/{Account}/** member, or {account} for",
    "* /t/** {account}/editors, needs {account} in the pattern",
    "* /t/{account}/** authenticated, 'write member, admin'",
    "* /t/{account}/** .admin, 'write member, admin'",
    "* /t/{account}/** */editors, 'write member, admin'",
    "* /t/{account}/** Member, 'write member, admin'",
    "* /t/{account}/** {account}/.admin, 'for admins, write admin'"
  })
  void aRuleThatWouldNotKeepTenantsApartIsRefused(String rule, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RouteRules.parse(rule, "AUTH_", false))
        .withMessageContaining(advice);
  }

  private String appPassword(String body) {
    Http.Response made = node.admin("POST", "acme/boss/.app-passwords").body(body).send();
    return "Bearer " + node.http.token("acme:boss", made.json().path("secret").asText());
  }

  private int get(String path, String authorization) {
    return node.send(node.http.get(path).header("Authorization", authorization));
  }

  private Http.Request forwarded(String path) {
    return node.http
        .get("/auth/check")
        .header("X-Forwarded-Method", "GET")
        .header("X-Forwarded-Uri", path);
  }
}
