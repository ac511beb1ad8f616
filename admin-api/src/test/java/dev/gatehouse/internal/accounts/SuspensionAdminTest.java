package dev.gatehouse.internal.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.credential.invitation.Invitations;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may suspend whom, and what a suspension outlasts. */
class SuspensionAdminTest extends NodeFixture {
  private static final String OFF = "{\"enabled\": false}";
  private static final String ON = "{\"enabled\": true}";

  private String joe;

  @BeforeEach
  void addUsers() {
    joe = node.addUser("acme/joe", AdminLevel.USER);
    node.addUser("acme/boss", AdminLevel.ADMIN);
  }

  private Http.Response put(String target, String body) {
    return node.admin("PUT", target + "/.status").body(body).send();
  }

  private JsonNode status(String target) {
    return node.admin("GET", target + "/.status").send().expect(200).json();
  }

  private boolean isEnabled(String target) {
    return status(target).required("enabled").asBoolean();
  }

  @ParameterizedTest
  @CsvSource({
    "acme:boss, acme/joe, 204",
    "acme:boss, acme/boss, 403",
    "acme:boss, acme, 403",
    "acme:boss, ops/root, 403",
    "acme:joe, acme/joe, 403",
    "acme:joe, acme/boss, 403",
    "ops:root, acme/boss, 204",
    "ops:root, acme, 204",
    "ops:root, ops, 403",
    "ops:root, ops/root, 403",
    "ops:root, rival/root, 403",
    "ops:root, rival, 403"
  })
  void nobodySuspendsItselfOrAnyoneItCannotManage(String actor, String target, int expected) {
    for (String account : new String[] {"ops", "rival"}) {
      node.addAccount(account);
      node.addUser(account + "/root", AdminLevel.RESELLER_ADMIN);
    }
    String path = "/auth/v2/" + target + "/.status";
    node.http.put(path).admin(actor, "pw").body(OFF).send().expect(expected);
    assertThat(isEnabled(target)).isEqualTo(expected != 204);

    put(target, OFF).expect(204);
    int resuming = node.http.put(path).admin(actor, "pw").body(ON).send().status();
    assertThat(resuming == 204).isEqualTo(expected == 204);
    assertThat(isEnabled(target)).isEqualTo(expected == 204);
  }

  @Test
  void aUserReadsItsOwnStatusAndNobodyElses() {
    node.addAccount("ops");
    node.http.get("/auth/v2/acme/joe/.status").token(joe).send().expect(200);
    node.http.get("/auth/v2/acme/boss/.status").token(joe).send().expect(403);
    node.http.get("/auth/v2/ops/.status").admin("acme:boss", "pw").send().expect(403);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {}                                                       | true or false
          {"enabled": "false"}                                     | true or false
          {"enabled": false, "untill": "2999-01-01T00:00:00Z"}     | nearest field is 'until'
          {"enabled": false, "until": "2999-01-01"}                | with its zone
          {"enabled": false, "until": 32503680000}                 | with its zone
          {"enabled": false, "until": "2001-01-01T00:00:00Z"}      | in the past
          {"enabled": false, "until": "+10000-01-01T00:00:00Z"}    | year 9999
          {"enabled": true, "until": "2999-01-01T00:00:00Z"}       | needs "enabled": false
          """)
  void aStatusThatIsNotUnderstoodChangesNothing(String body, String cause) {
    assertThat(put("acme/joe", body).expect(400).text()).contains(cause);
    assertThat(put("acme", body).expect(400).text()).contains(cause);
    assertThat(node.use(joe)).isEqualTo(200);
  }

  @Test
  void theUsersAndTheAccountsAreLiftedApartAndShowInListings() {
    put("acme/joe", "{\"enabled\": false, \"until\": \"2999-01-01T02:00:00+02:00\"}").expect(204);
    put("acme", OFF).expect(204);
    String joes = "{\"enabled\":false,\"until\":\"2999-01-01T00:00:00Z\"";
    assertThat(status("acme/joe")).hasToString(joes + ",\"account\":{\"enabled\":false}}");
    assertThat(node.admin("GET", "?status=true").send().json().at("/accounts/0/status"))
        .hasToString("{\"enabled\":false}");
    assertThat(node.admin("GET", "acme?status=true").send().json().findValues("status"))
        .map(JsonNode::toString)
        .containsExactly("{\"enabled\":true}", joes + "}");

    put("acme", ON).expect(204);
    assertThat(node.http.login("acme:joe", "pw").send().expect(401).text())
        .contains("The user is suspended until 2999-01-01T00:00:00Z");
    node.http.login("acme:boss", "pw").send().expect(200);
  }

  @Test
  void noEditLiftsItButANewUserOfTheNameStartsClean() {
    put("acme/joe", OFF).expect(204);
    node.putUser("acme/joe", "other").send().expect(201);
    node.admin("PUT", "acme/joe/.auth").header("X-Auth-User-Key", "pw").send().expect(204);
    node.admin("PUT", "acme/joe/.groups")
        .header("X-Auth-User-Reseller-Admin", "true")
        .send()
        .expect(204);
    node.admin("DELETE", "acme/joe/.tokens").send().expect(204);
    assertThat(isEnabled("acme/joe")).isFalse();

    node.admin("DELETE", "acme/joe").send().expect(204);
    assertThat(node.use(node.addUser("acme/joe", AdminLevel.USER))).isEqualTo(200);
  }

  @Test
  void aSuspendedAccountTakesNewUsersSuspendedAndItsNamesakeStartsClean() {
    node.addAccount("shop");
    put("shop", OFF).expect(204);
    node.admin("PUT", "shop").send().expect(202);
    node.putUser("shop/kim", "pw").send().expect(201);
    node.http.login("shop:kim", "pw").send().expect(401);
    assertThat(node.list("shop", "users")).containsExactly("kim");
    assertThat(check(false)).isEmpty();

    node.admin("DELETE", "shop/kim").send().expect(204);
    node.admin("DELETE", "shop").send().expect(204);
    node.addAccount("shop");
    assertThat(node.use(node.addUser("shop/kim", AdminLevel.USER))).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"acme/joe", "acme/boss", "acme"})
  void anInvitationWaitsWhileItsUserOrItsInviterIsSuspended(String target) {
    Http.Request invite = node.http.post("/auth/v2/acme/joe/.invitation").admin("acme:boss", "pw");
    String url = invite.send().json().path("url").asText();
    String token = url.substring(url.indexOf('#') + 1);
    Invitations invitations = node.part(Invitations.class);

    put(target, OFF).expect(204);
    assertThatThrownBy(() -> invitations.inspect(token)).hasMessageContaining("suspended");
    put(target, ON).expect(204);
    assertThat(invitations.inspect(token).user()).hasToString("acme:joe");
  }

  @Test
  void aResellerAdminStillReachesASuspendedAccountsData() {
    node.addAccount("ops");
    String root = node.addUser("ops/root", AdminLevel.RESELLER_ADMIN);
    put("acme", OFF).expect(204);
    String id = node.admin("GET", "acme").send().json().path("account_id").asText();
    assertThat(node.send(node.http.get("/v1/" + id + "/c/o").token(root))).isEqualTo(200);
  }

  @Test
  void aDamagedSuspensionKeepsUsersOutUntilItIsSetAgain() throws IOException {
    put("acme", OFF).expect(204);
    overwrite("acme", ".status", "{\"suspension\": {\"until\": 5}}");
    assertThat(node.use(joe)).isGreaterThanOrEqualTo(500);
    assertThat(check(true)).anyMatch(error -> error.contains(".status"));
    assertThat(
            node.admin("GET", "?status=true")
                .send()
                .expect(200)
                .json()
                .at("/accounts/0/status")
                .isNull())
        .isTrue();
    put("acme", ON).expect(204);
    assertThat(node.use(joe)).isEqualTo(200);
  }

  @Test
  void formatOneTakesADescriptionButNothingThatAnOlderNodeWouldIgnore() throws IOException {
    overwrite(".format", "version", "{\"version\": 1}");
    restart(settings -> settings);
    S3Key key =
        S3Key.create(
            node.admin("POST", "acme/joe/.keys").body("{\"description\": \"CI\"}"),
            node.http,
            clock);

    assertThat(put("acme/joe", OFF).expect(409).text()).contains("gatehouse upgrade");
    assertThat(put("acme", OFF).expect(409).text()).contains("gatehouse upgrade");
    assertThat(change(key, OFF).send().expect(409).text()).contains("gatehouse upgrade");
    put("acme/joe", ON).expect(204);
    JsonNode changed = change(key, "{\"description\": \"Backups\"}").send().expect(200).json();
    assertThat(changed.path("enabled").asBoolean()).isTrue();
    assertThat(node.use(joe)).isEqualTo(200);
  }

  private Http.Request change(S3Key key, String body) {
    return node.admin("POST", "acme/joe/.keys/" + key.id()).body(body);
  }

  @Test
  void aKeysDescriptionAndSwitchChangeApart() {
    S3Key key =
        S3Key.create(
            node.admin("POST", "acme/joe/.keys").body("{\"description\": \"CI\"}"),
            node.http,
            clock);
    assertThat(change(key, OFF).send().expect(200).json().path("description").asText())
        .isEqualTo("CI");
    change(key, "{\"description\": \"Büro <b>\"}").send().expect(200);
    for (String bad :
        new String[] {
          "{}",
          "{\"enable\": true}",
          "{\"enabled\": 1}",
          "{\"description\": \"a\\nb\"}",
          "{\"description\": 1}"
        }) {
      change(key, bad).send().expect(400);
    }
    node.admin("POST", "acme/boss/.keys/" + key.id()).body(ON).send().expect(404);

    JsonNode listed = node.admin("GET", "acme/joe/.keys").send().json().at("/keys/0");
    assertThat(listed.path("description").asText()).isEqualTo("Büro <b>");
    assertThat(listed.required("enabled").asBoolean()).isFalse();
    assertThat(check(false)).isEmpty();
  }

  @Test
  void aTokenSwitchesItsUsersKeyOffButOnlyThePasswordSwitchesItOn() {
    S3Key key = S3Key.create(node.admin("POST", "acme/joe/.keys"), node.http, clock);
    String path = "/auth/v2/acme/joe/.keys/" + key.id();
    node.http.post(path).token(joe).body(OFF).send().expect(200);
    node.http.post(path).token(joe).body(ON).send().expect(403);
    assertThat(S3Key.error(key.send("GET", "/b"))).contains("InvalidAccessKeyId");
    node.http.post(path).admin("acme:joe", "pw").body(ON).send().expect(200);
  }
}
