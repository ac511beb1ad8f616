package dev.gatehouse.internal.authz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.admin.fixture.RoleFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What roles let a request do. */
class RoleGrantsTest extends RoleFixture {
  private static final List<String> REQUESTS =
      List.of(
          "GET /c/o",
          "HEAD /c/o",
          "PUT /c/o",
          "POST /c/o",
          "DELETE /c/o",
          "GET /c",
          "HEAD /c",
          "PUT /c",
          "POST /c",
          "DELETE /c",
          "GET /",
          "PUT /",
          "POST /",
          "DELETE /",
          "PATCH /c/o",
          "POST /c?delete",
          "POST /c/o?bulk-delete",
          "PUT /c/o?extract-archive=tar",
          "DELETE /c?bulk%2Ddelete=1");

  @ParameterizedTest
  @CsvSource({
    "getobject, GET /c/o;HEAD /c/o",
    "putobject, PUT /c/o;POST /c/o",
    "deleteobject, DELETE /c/o",
    "getdirectory, GET /c;HEAD /c;GET /",
    "putdirectory, PUT /c;POST /c",
    "deletedirectory, DELETE /c"
  })
  void eachActionAllowsItsRequestsAndNoOther(String action, String allowed) {
    allow("CAN " + action);
    assertThat(
            REQUESTS.stream()
                .filter(line -> status(line.split(" ", 2)[0], line.split(" ", 2)[1]) == 200))
        .containsExactly(allowed.split(";"));
  }

  @Test
  void aRoleReachesOnlyItsOwnAccountAndMembersAndMakesNoOwner() {
    allow("CAN * *");
    node.addAccount("other");
    String otherStorage =
        "/v1/" + node.admin("GET", "other").send().json().path("account_id").asText();
    AtomicReference<Decision> seen = new AtomicReference<>();
    node.behaviour = (request, response) -> seen.set(Access.of(request).authorize(Acls.NONE));

    assertThat(status("POST", "/c")).isEqualTo(200);
    assertThat(seen)
        .hasValue(
            new Decision.Allowed(false, "Rule 1 of the policy usual, in the role usual: CAN * *"));
    assertThat(node.send(node.http.get(otherStorage + "/c/o").token(token))).isEqualTo(403);
    assertThat(node.send(node.http.get("/v1/AUTH_.auth/acme/bo").token(token))).isEqualTo(403);
    assertThat(node.send(request("GET", "/c/o").token(node.addUser("other/bo", AdminLevel.USER))))
        .isEqualTo(403);
    assertThat(node.send(request("GET", "/c/o").token(node.addUser("acme/cy", AdminLevel.USER))))
        .isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource({
    "/c, X-Container-Read, .r:*, 403",
    "/c, x_container_write, acme, 403",
    "/c, X-Remove-Container-Read, x, 403",
    "/c, X-Container-Sync-To, //a/b, 403",
    "/c, X-Container-Meta-Temp-URL-Key, k, 403",
    "/c/o, x-amz-acl, public-read, 403",
    "/c/o, x-amz-grant-read, id=x, 403",
    "/c?acl, Accept, */*, 403",
    "/c?publicAccessBlock, Accept, */*, 403",
    "/c/o, x-amz-acl, private, 200",
    "/c, X-Container-Meta-Colour, red, 200"
  })
  void noRuleLetsAnAclThroughToAServletThatNeverAsks(
      String path, String header, String value, int status) {
    allow("CAN * *");
    assertThat(node.send(request("PUT", path).header(header, value))).isEqualTo(status);
  }

  @Test
  void canNotOverridesOtherRolesButNeitherAnAclNorAnOwner() {
    allow("CAN *");
    role("guard", "default_members", "CAN NOT getobject /secret/*");
    assertThat(status("GET", "/open/o")).isEqualTo(200);
    assertThat(status("GET", "/secret/a%0Ab")).isEqualTo(403);
    assertThat(node.send(request("PUT", "/open/o").header("X-Copy-From", "secret/o")))
        .isEqualTo(403);

    AtomicReference<Decision> byAcl = new AtomicReference<>();
    Resource secret = new Resource(storage.substring("/v1/".length()), "secret", "o");
    node.behaviour =
        (request, response) ->
            byAcl.set(Access.of(request).authorize("GET", secret, Acls.NONE.withRead("acme:bo")));
    assertThat(status("GET", "/open/o")).isEqualTo(200);
    assertThat(byAcl.get()).isInstanceOf(Decision.Allowed.class);

    token = node.addUser("acme/bo", AdminLevel.ADMIN);
    assertThat(status("GET", "/secret/o")).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''              | 200 | 403
      writer          | 403 | 200
      usual , writer  | 200 | 200
      *               | 200 | 200
      writer, foreign | 409 | 409
      nonesuch        | 409 | 409
      """)
  void theRoleHeaderReplacesTheDefaults(String header, int get, int put) {
    allow("CAN getobject");
    role("writer", "members", "CAN putobject");
    putRole("foreign", "{'policies': ['writer']}").expect(201);
    assertThat(node.send(request("GET", "/c/o").header("Role", header))).isEqualTo(get);
    assertThat(node.send(request("PUT", "/c/o").header("Role", header))).isEqualTo(put);
  }

  @Test
  void everySchemeGetsTheSameVerdicts() {
    allow("CAN getobject /logs/*");
    String jwt = "Bearer " + node.jwt("acme:bo");
    String macaroon = "Macaroon " + node.macaroon(token, "GET", "/v1/**");
    S3Key key = accessKey();

    Map.of("/logs/o", 200, "/other/o", 403)
        .forEach(
            (path, status) -> {
              assertThat(node.send(node.http.get(storage + path).header("Authorization", jwt)))
                  .isEqualTo(status);
              assertThat(node.send(node.http.get(storage + path).header("Authorization", macaroon)))
                  .isEqualTo(status);
              assertThat(node.send(key.request("GET", path).signed())).isEqualTo(status);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''                     | 10.1.1.1               | 403
      192.0.2.1              | 10.1.1.1               | 403
      127.0.0.1              | 10.1.1.1               | 200
      127.0.0.1              | 10.1.1.1:4711          | 200
      127.0.0.1              | 10.1.1.1, 192.0.2.1    | 403
      127.0.0.1,192.0.2.0/24 | 10.1.1.1, 192.0.2.1    | 200
      127.0.0.1,10.0.0.0/8   | 10.1.1.1, hidden, 10.0.0.1 | 403
      """)
  void sourceipBelievesOnlyTrustedProxies(String trusted, String forwardedFor, int status) {
    restart(settings -> settings.trustedProxies(trusted));
    allow("CAN getobject IF sourceip = 10.0.0.0/8");
    assertThat(node.send(request("GET", "/c/o").header("X-Forwarded-For", forwardedFor)))
        .isEqualTo(status);
  }

  @Test
  void aGrantEndsAtItsInstant() {
    allow(
        "bo CAN putobject /backups/* IF owner = acme AND activeRoles contains usual AND date < "
            + clock.instant().plusSeconds(1));
    assertThat(status("PUT", "/backups/o")).isEqualTo(200);
    clock.advance(Duration.ofSeconds(1));
    assertThat(status("PUT", "/backups/o")).isEqualTo(403);
  }

  @Test
  void aSizeCountsOnlyWhereTheBodyIsTheObject() {
    allow("CAN getobject", "CAN putobject IF size::number <= 3");
    assertThat(node.send(request("PUT", "/c/o").body("abc"))).isEqualTo(200);
    assertThat(
            List.of(
                request("PUT", "/c/o").body("abcd"),
                request("PUT", "/c/o")
                    .header("Transfer-Encoding", "chunked")
                    .body("1\r\na\r\n0\r\n\r\n"),
                request("PUT", "/c/o").header("X-Copy-From", "c/large"),
                request("PUT", "/c/o").header("X_Copy_From", "c/large").body(""),
                request("PUT", "/c/o").header("x-object_manifest", "c/large").body(""),
                request("COPY", "/c/large").header("Destination", "c/o"),
                request("PUT", "/c/o?partNumber=1&uploadId=x").body("abc")))
        .allSatisfy(request -> assertThat(node.send(request)).isEqualTo(403));
  }

  @Test
  void theOtherEndOfACopyIsCheckedHoweverItsHeaderIsSpelled() {
    allow("CAN * /open/*");
    assertThat(node.send(request("PUT", "/open/o").header("X_Copy_From", "open/a"))).isEqualTo(200);
    assertThat(node.send(request("PUT", "/open/o").header("X_Copy_From", "secret/a")))
        .isEqualTo(403);
    assertThat(
            node.send(
                request("COPY", "/open/a")
                    .header("Destination", "open/o")
                    .header("Destination_Account", "AUTH_other")))
        .isEqualTo(403);
    assertThat(
            node.send(
                request("PUT", "/open/o")
                    .header("X-Copy-From", "open/a")
                    .header("X_Copy_From", "secret/a")))
        .isEqualTo(400);
    assertThat(
            node.send(
                accessKey()
                    .request("PUT", "/open/o")
                    .header("x_amz_copy_source", "secret/a")
                    .signed()))
        .isEqualTo(400);
  }

  @Test
  void aConditionValueThatIsTooLongIsMissing() {
    allow("CAN getobject IF user-agent LIKE /^a/", "CAN getdirectory IF prefix::string LIKE /^a/");
    Map.of("a".repeat(1024), 200, "a".repeat(1025), 403)
        .forEach(
            (text, status) -> {
              assertThat(node.send(request("GET", "/c/o").header("User-Agent", text)))
                  .isEqualTo(status);
              assertThat(status("GET", "/c?prefix=" + text)).isEqualTo(status);
            });
  }

  @ParameterizedTest
  @CsvSource({
    "?prefix=logs%2Fa, 200",
    "'', 403",
    "?prefix=x, 403",
    "?prefix=logs/&prefix=x, 403",
    "?prefix=logs/&p%61th=x, 403",
    "?a=1;prefix=logs/, 403"
  })
  void aListingCanBeHeldToAPrefix(String query, int status) {
    allow("CAN getdirectory /c IF prefix::string LIKE /^logs\\//");
    assertThat(status("GET", "/c" + query)).isEqualTo(status);
  }

  @Test
  void removingAMemberHoldsHereAtOnceAndElsewhereAtTheNextPoll() {
    allow("CAN getobject");
    try (TestNode other = new TestNode(store, clock)) {
      Http.Request there = other.http.get(storage + "/c/o").token(token);
      assertThat(other.send(there)).isEqualTo(200);
      putRole("usual", "{'policies': ['usual']}").expect(200);
      assertThat(status("GET", "/c/o")).isEqualTo(403);
      other.poll();
      assertThat(other.send(there)).isEqualTo(403);
    }
  }

  @Test
  void aWarmDecisionAmongAHundredRolesAndAThousandRulesMakesNoStoreCall() {
    for (int i = 0; i < 100; i++) {
      String start = "CAN getobject /c" + i + "/";
      role(
          "r" + i,
          "default_members",
          IntStream.range(0, 10).mapToObj(n -> start + n + "/*").toArray(String[]::new));
    }
    assertThat(status("GET", "/c0/0/o")).isEqualTo(200);
    node.watched.drain();
    assertThat(status("GET", "/c99/9/o")).isEqualTo(200);
    assertThat(status("GET", "/c99/10/o")).isEqualTo(403);
    assertThat(node.watched.drain()).isEmpty();
  }

  @Test
  void whatCannotBeReadAllowsNothingUntilItIsPutAgain() throws IOException {
    allow("CAN *");
    role("guard", "default_members", "CAN NOT deleteobject");
    node.watched.stop();
    assertThat(status("GET", "/c/o")).isEqualTo(503);
    node.watched.heal();

    overwrite(".policies", "acme/guard", "{");
    assertThat(status("DELETE", "/c/o")).isEqualTo(403);
    overwrite(".roles", "acme/guard", "{");
    restart(settings -> settings);
    assertThat(status("DELETE", "/c/o")).isEqualTo(500);

    role("guard", "default_members", "CAN NOT deleteobject");
    assertThat(status("GET", "/c/o")).isEqualTo(200);
  }

  @Test
  void theCheckerNamesTheDecidingRule() {
    role(
        "backup",
        "members",
        "CAN putobject IF sourceip = 10.0.0.0/8 AND user-agent = rclone",
        "CAN NOT * IF size::number > 9");
    String question =
        ".explain?user=acme:bo&method=PUT&role=backup&user_agent=rclone&path=" + storage + "/c/o";
    assertThat(reason(question + "&size=9&address=10.0.0.1"))
        .startsWith("Rule 1 of the policy backup, in the role backup: CAN putobject");
    assertThat(reason(question + "&size=10&address=10.0.0.1"))
        .startsWith("Rule 2 of the policy backup");
    assertThat(reason(question + "&size=9"))
        .isEqualTo(
            "No ACL allows this, and no rule of the active roles (backup) allows putobject on /c/o");
    assertThat(node.admin("GET", question + "&address=here").send().expect(400).text())
        .contains("IP address");
  }

  private S3Key accessKey() {
    return S3Key.create(node.admin("POST", "acme/bo/.keys"), node.http, clock);
  }

  private String reason(String question) {
    return node.admin("GET", question).send().expect(200).json().path("reason").asText();
  }
}
