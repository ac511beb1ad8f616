package dev.gatehouse.server.sso;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** The users that a provider makes: who they are, what they may do, and for how long. */
class ExternalUserTest extends SingleSignOnFixture {
  private Http.Request own(String method, String route, String token) {
    return http.request(method, "/auth/v2/" + account + "/ann/" + route).token(token);
  }

  private Http.Request newAppPassword(String token) {
    return own("POST", ".app-passwords", token).body("{\"name\": \"sync\"}");
  }

  private JsonNode profile() {
    return server.admin("GET", account + "/ann/.groups").send().expect(200).json();
  }

  private List<String> groups() {
    return profile().path("groups").findValuesAsText("name").stream()
        .filter(group -> group.contains("/"))
        .map(group -> group.substring(account.length() + 1))
        .toList();
  }

  @Test
  void aUserIsItsIssuerAndSubjectWhateverItsName() {
    signIn(ANN);
    assertThat(check(signIn(ann("preferred_username", "anna"))).header("X-Auth-User"))
        .isEqualTo(account + ":ann");
    assertRefused(start(ann("sub", "2")), 409, "belongs to another user");

    try (SmallProvider other = new SmallProvider(server.clock)) {
      putProvider(account + "/.providers/other", other.issuer, "");
      Http.Response sent = form("provider=other&account=" + account).send();
      assertRefused(
          new WayBack(http, other.authorize(sent.header("Location"), ANN), cookieOf(sent)),
          409,
          "belongs to another user");
    }
  }

  @Test
  void aLocalUserIsNeverTakenOver() {
    for (String name : List.of("ann", "ann@example.com")) {
      server.addUser(account, name, "Admin");
      assertRefused(
          start(Map.of("sub", "1", "preferred_username", name, "email", name)),
          409,
          "belongs to another user");
      server.logIn(account + ":" + name, "testing");
    }
  }

  @Test
  void aProviderCannotNameAnotherTenantsUser() {
    server.addUser("victim", "boss", "Reseller-Admin");
    Http.Response seen = check(signIn(ann("preferred_username", "victim:boss"))).expect(200);
    assertThat(seen.header("X-Auth-User")).isEqualTo(account + ":victim:boss");
    assertThat(seen.header("X-Auth-Groups")).isEqualTo(account + ":victim:boss," + account);
    for (String name : List.of("../victim/boss", ".super_admin", "x,victim:boss", "a\nb", "")) {
      assertRefused(
          start(Map.of("sub", "2", "preferred_username", name)), 400, "The user name cannot");
    }
    putProvider("victim/.providers/corp", provider.issuer, "");
    assertRefused(start(ANN).at(path -> path.replace(account, "victim")), 400, "sign in again");
    assertThat(check(cookieOf(start("account=victim", ANN).follow())).header("X-Auth-User"))
        .isEqualTo("victim:ann");
  }

  @Test
  void requiredClaimsAndANameAreDemanded() {
    assertRefused(start(Map.of("sub", "1")), 403, "sent no name");
    assertRefused(start(ann("_claim_names", Map.of("groups", "src1"))), 403, "too many groups");
    putProvider(
        account + "/.providers/corp",
        provider.issuer,
        ", \"name_claim\": \"email\", \"required_claims\": {\"amr\": \"mfa\"}");
    assertRefused(
        start(Map.of("sub", "1", "email", "a@b.test", "amr", List.of("pwd"))),
        403,
        "your claim amr");
    assertRefused(
        start(Map.of("sub", "1", "email", "a@b.test", "amr", "mfa", "email_verified", false)),
        403,
        "unverified");
    signIn(Map.of("sub", "1", "email", "a@b.test", "amr", List.of("pwd", "mfa")));
    assertThat(users()).containsExactly("a@b.test");
  }

  @Test
  void anUnverifiedAddressMeetsNoRule() {
    Map<String, Object> claims = ann("email", "boss@b.test");
    String rule = ", \"%s\": {\"email\": \"boss@b.test\"}";
    putProvider(account + "/.providers/corp", provider.issuer, rule.formatted("admin_claims"));
    signIn(claims);
    assertThat(profile().path("rank").asText()).isEqualTo("admin");

    claims.put("email_verified", false);
    signIn(claims);
    assertThat(profile().path("rank").asText()).isEqualTo("user");
    putProvider(account + "/.providers/corp", provider.issuer, rule.formatted("required_claims"));
    assertRefused(start(claims), 403, "your claim email");
  }

  @Test
  void aSecondFactorFromAnEditOfTheStoreIsNotPassedOver() throws IOException {
    signIn(ANN);
    ObjectPath path = new ContainerPath("AUTH_.auth", account).object("ann");
    try (Download stored = server.files.get(path).orElseThrow()) {
      byte[] edited =
          Json.bytes(Json.parseObject(stored.body().readAllBytes()).put("second_factor", "x"));
      server.files.put(
          path,
          new Upload(
              new ByteArrayInputStream(edited), "application/json", stored.info().metadata()));
    }
    start("for=admin&account=" + account, ANN).post().send().expect(403);
    assertRefused(start(ANN), 403, "reset-second-factor");
    server.admin("DELETE", account + "/ann/.second-factor").send().expect(204);
    token(ANN);
  }

  @Test
  void listedGroupsAndTheAdminLevelFollowTheClaims() {
    String asAdmin =
        token(ann("groups", List.of("/staff", "/admins", "/unlisted", ".reseller_admin")));
    assertThat(profile().path("rank").asText()).isEqualTo("admin");
    assertThat(groups()).containsExactly("staff");
    server.admin("PUT", account + "/.groups/by-hand/ann").send().expect(201);

    signIn(ann("groups", "/editors"));
    assertThat(profile().path("rank").asText()).isEqualTo("user");
    assertThat(groups()).containsExactly("by-hand", "editors");
    http.get("/auth/v2/" + account).token(asAdmin).send().expect(401);

    putProvider(account + "/.providers/corp", provider.issuer, "");
    signIn(ann("groups", "/editors"));
    assertThat(groups()).containsExactly("by-hand");
  }

  @Test
  void itGetsNoPasswordAndIsNeverAResellerAdmin() {
    signIn(ANN);
    String ann = account + "/ann";
    String before = server.admin("GET", ann).send().text();
    server.admin("PUT", ann).header("X-Auth-User-Key", "testing").send().expect(403);
    server.admin("PUT", ann + "/.auth").header("X-Auth-User-Key", "testing").send().expect(403);
    server.admin("POST", ann + "/.invitation").send().expect(403);
    server
        .admin("PUT", ann + "/.groups")
        .header("X-Auth-User-Reseller-Admin", "true")
        .send()
        .expect(403);
    assertThat(server.admin("GET", ann).send().text()).isEqualTo(before);
    server.tryLogIn(account + ":ann", "testing").expect(401);
  }

  @Test
  void aSuspendedUserStaysOutAndADeletedOneStartsAfresh() {
    String secret = newAppPassword(token(ANN)).send().expect(201).json().path("secret").asText();
    server.admin("PUT", account + "/ann/.status").body("{\"enabled\": false}").send();
    assertRefused(start(ANN), 401, "The user is suspended");
    server.admin("DELETE", account + "/ann").send().expect(204);
    signIn(ANN);
    server.tryLogIn(account + ":ann", secret).expect(401);
    server.admin("PUT", account + "/.status").body("{\"enabled\": false}").send();
    assertRefused(
        start(Map.of("sub", "2", "preferred_username", "bob")), 401, "The account is suspended");
  }

  @Test
  void credentialsTakeAFreshSignIn() {
    String token = token(ANN);
    String secret = newAppPassword(token).send().expect(201).json().path("secret").asText();
    newAppPassword(server.logIn(account + ":ann", secret).token()).send().expect(403);
    server.clock.advance(Duration.ofSeconds(301));
    String fresh = token(ANN);
    assertThat(newAppPassword(token).send().expect(403).text()).contains("takes a fresh sign-in");
    own("POST", ".keys", token).send().expect(403);
    own("POST", ".keys", fresh).send().expect(201);
  }

  /** One of each kind of credential, which are warm in the caches once they have been tried. */
  private List<IntSupplier> credentials() {
    Map<String, Object> admin = ann("groups", "/admins");
    String cookie = signIn(admin);
    String token = token(admin);
    String secret = newAppPassword(token).send().expect(201).json().path("secret").asText();
    String fromSecret = server.logIn(account + ":ann", secret).token();
    S3Key key = S3Key.create(own("POST", ".keys", token), http, server.clock);
    return List.of(
        () -> server.tryLogIn(account + ":ann", secret).status(),
        () -> key.send("GET", "/").status(),
        () -> check(cookie).status(),
        () -> own("GET", ".groups", token).send().status(),
        () -> own("GET", ".groups", fromSecret).send().status());
  }

  private static List<Integer> statuses(List<IntSupplier> credentials) {
    return credentials.stream().map(IntSupplier::getAsInt).toList();
  }

  @Test
  void credentialsLapseAndTheLastingOnesReturnWithASignIn() {
    List<IntSupplier> credentials = credentials();
    server.clock.advance(Duration.ofSeconds(3599));
    assertThat(statuses(credentials)).containsOnly(200);
    server.clock.advance(Duration.ofSeconds(1));
    assertThat(statuses(credentials)).containsExactly(401, 403, 401, 401, 401);
    signIn(ann("groups", "/admins"));
    assertThat(statuses(credentials)).containsExactly(200, 200, 401, 401, 401);
  }

  @Test
  void deletingTheProviderEndsEveryCredentialAndKeepsTheUser() {
    List<IntSupplier> credentials = credentials();
    assertThat(statuses(credentials)).containsOnly(200);
    WayBack underWay = start(ANN);
    server.admin("DELETE", account + "/.providers/corp").send().expect(204);
    assertThat(statuses(credentials)).containsExactly(401, 403, 401, 401, 401);
    assertRefused(underWay, 400, "sign in again");

    putProvider(account + "/.providers/renamed", provider.issuer, MAPPING);
    signIn(ann("groups", "/admins"));
    assertThat(statuses(credentials)).containsExactly(200, 200, 401, 401, 401);
    putProvider(account + "/.providers/renamed", provider.issuer + "/other", MAPPING);
    assertThat(statuses(credentials)).doesNotContain(200);
  }

  @Test
  void removingTheClientEndsEveryCredentialToo() {
    List<IntSupplier> credentials = credentials();
    assertThat(statuses(credentials)).containsOnly(200);
    server
        .admin("PUT", account + "/.providers/corp")
        .body("{\"issuer\": \"" + provider.issuer + "\"}")
        .send()
        .expect(200);
    assertThat(statuses(credentials)).doesNotContain(200);
  }
}
