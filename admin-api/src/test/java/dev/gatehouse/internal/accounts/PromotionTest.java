package dev.gatehouse.internal.accounts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.SshSigner;
import dev.gatehouse.testkit.WatchedStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an admin could have planted on a user does not gain rights that this admin lacks. */
class PromotionTest extends NodeFixture {
  private static final String ENDED = "X-Auth-Ended-Credentials";

  private String boss;
  private S3Key planted;

  @BeforeEach
  void plantCredentials() {
    boss = node.addUser("acme/boss", AdminLevel.ADMIN);
    byBoss("PUT", "").header("X-Auth-User-Key", "planted").send().expect(201);
    planted = S3Key.create(byBoss("POST", "/.keys"), node.http, clock);
    byBoss("POST", "/.ssh-keys").body(SshSigner.ed25519().publicPem()).send().expect(201);
  }

  private Http.Request byBoss(String method, String path) {
    return node.http.request(method, "/auth/v2/acme/joe" + path).token(boss);
  }

  private Http.Request promote(String path) {
    return node.admin("PUT", "acme/joe" + path).header("X-Auth-User-Reseller-Admin", "true");
  }

  private void expectKeysGone() {
    assertThat(node.use(planted)).isEqualTo(403);
    assertThat(node.stored(".access_key")).isEmpty();
    assertThat(node.stored(".ssh_key")).isEmpty();
  }

  @Test
  void becomingAResellerAdminEndsThemAndSaysSo(@TempDir Path logs) throws IOException {
    Path audit = logs.resolve("audit.log");
    restart(settings -> settings.auditLog(audit.toString()));

    String ended = promote("/.groups").send().expect(204).header(ENDED);

    assertThat(ended).isEqualTo("1 access key, 1 SSH key, the password");
    expectKeysGone();
    node.http.login("acme:joe", "planted").send().expect(401);
    assertThat(check(false)).isEmpty();
    restart(settings -> settings);
    assertThat(Files.readString(audit)).contains("ended_credentials", ended);
  }

  @Test
  void aPasswordThatTheSuperAdminGivesStays() {
    assertThat(promote("").header("X-Auth-User-Key", "planted").send().expect(201).header(ENDED))
        .isEqualTo("1 access key, 1 SSH key");
    expectKeysGone();
    node.http.login("acme:joe", "planted").send().expect(200);
  }

  @Test
  void sendingBackTheStoredHashDoesNotSaveThePassword() {
    String auth = node.admin("GET", "acme/joe").send().json().path("auth").asText();

    assertThat(promote("").header("X-Auth-User-Key-Hash", auth).send().expect(201).header(ENDED))
        .endsWith("the password");
    node.http.login("acme:joe", "planted").send().expect(401);
  }

  @Test
  void onlyAPasswordOfUnknownOriginDrawsAWarning() throws IOException {
    node.putUser("acme/joe", "pw").send().expect(201);
    assertThat(promote("/.groups").send().expect(204).header("X-Auth-Warning")).isEmpty();

    storeAsSwauthDid("acme");
    assertThat(promote("/.groups").send().expect(204).header("X-Auth-Warning"))
        .contains("who set it is unknown");
    node.http.login("acme:joe", "old").send().expect(200);
  }

  @Test
  void onlyTheSuperAdminManagesAnOwnerOfTheAuthAccount() throws IOException {
    String root = node.addUser("acme/root", AdminLevel.RESELLER_ADMIN);
    storeAsSwauthDid("AUTH_.auth");

    for (String route : List.of("GET ", "PUT ", "PUT /.auth", "POST /.keys", "DELETE ")) {
      String[] parts = route.split(" ", 2);
      byBoss(parts[0], parts[1]).token(root).header("X-Auth-User-Key", "x").send().expect(403);
    }
    node.http.login("acme:joe", "old").send().expect(200);
    node.putUser("acme/joe", "new").send().expect(201);
  }

  private void storeAsSwauthDid(String group) throws IOException {
    overwrite(
        "acme",
        "joe",
        "{\"auth\": \"plaintext:old\", \"groups\": [{\"name\": \"acme:joe\"}, {\"name\": \"%s\"}]}"
            .formatted(group));
  }

  @Test
  void changingThePasswordInTheUsersNameDoesNotSaveIt() {
    node.http
        .put("/auth/v2/acme/joe/.auth")
        .admin("acme:joe", "planted")
        .header("X-Auth-User-Key", "laundered")
        .send()
        .expect(204);
    byBoss("DELETE", "/.tokens").send().expect(204);

    promote("/.groups").send().expect(204);
    node.http.login("acme:joe", "laundered").send().expect(401);
  }

  @Test
  void becomingAnAccountAdminEndsNothing() {
    assertThat(
            byBoss("PUT", "/.groups")
                .header("X-Auth-User-Admin", "true")
                .send()
                .expect(204)
                .header(ENDED))
        .isEmpty();
    assertThat(node.use(planted)).isEqualTo(200);
    node.http.login("acme:joe", "planted").send().expect(200);
  }

  @Test
  void aCustomGroupFromTheReplicatorEndsThem() {
    UserName joe = new UserName("acme", "joe");
    var replica = node.part(UserAdmin.class);
    replica.putReplicated(
        joe,
        node.part(Users.class).read(joe).orElseThrow().uuid(""),
        AdminLevel.USER,
        List.of("ldap/ops"));

    expectKeysGone();
    node.http.login("acme:joe", "planted").send().expect(401);
  }

  @Test
  void noCrashLeavesAPromotedUserWithAKey() {
    int status = 503;
    for (int allowed = 0; status == 503; allowed++) {
      AtomicInteger left = new AtomicInteger(allowed);
      node.watched.before(
          call -> {
            if (!WatchedStore.isBackground() && left.getAndDecrement() <= 0) {
              throw WatchedStore.outage();
            }
          });
      status = promote("/.groups").send().status();
      node.watched.heal();
      // A lease that is left behind would cost the next try more calls than it gains.
      node.part(Leases.class).run(Actor.OPERATOR, "acme", () -> {});
      if (node.list("acme/joe", "groups").contains(".reseller_admin")) {
        expectKeysGone();
        node.http.login("acme:joe", "planted").send().expect(401);
      }
    }
    assertThat(status).isEqualTo(204);
  }
}
