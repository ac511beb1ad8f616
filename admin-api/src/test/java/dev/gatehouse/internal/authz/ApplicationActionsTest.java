package dev.gatehouse.internal.authz;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.Access;
import dev.gatehouse.internal.admin.fixture.RoleFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@link Access#can}, and what the access checker says of it. */
class ApplicationActionsTest extends RoleFixture {
  private static final TestNode.Behaviour ASK =
      (request, response) -> {
        try {
          boolean can =
              Access.of(request).can(request.getHeader("Action"), request.getHeader("Resource"));
          response.getWriter().print(can);
        } catch (IllegalArgumentException e) {
          response.getWriter().print(e.getMessage());
        }
      };

  @BeforeEach
  void letTheServletAsk() {
    node.behaviour = ASK;
  }

  @Test
  void theRulesOfTheActiveRolesDecideAndTheCheckerNamesThem() {
    assertBoth("approve", "/invoices/7", false, "no active role");
    allow("CAN approve /invoices/*", "CAN NOT approve /invoices/13");
    role("payer", "members", "CAN pay /invoices/*");

    assertBoth("approve", "/invoices/7", true, "Rule 1 of the policy usual, in the role usual");
    assertBoth("approve", "/invoices/13", false, "Rule 2 of the policy usual");
    assertBoth("approve", "/invoices/%31%33?a", true, "Rule 1");
    assertBoth("Approve", "/invoices/7", false, "No rule of the active roles (usual) allows");
    assertBoth("approve", "/orders/7", false, "allows approve on /orders/7");
    assertBoth("approve", "/invoices/../payroll", false, ".. segment");
    assertBoth("pay", "/invoices/7", false, "holds the role payer, which is not active");
    assertThat(ask(page().header("Role", "payer"), "pay", "/invoices/7")).isEqualTo("true");
    assertThat(explain("acme:bo", "pay", "/invoices/7", "&role=payer").path("allowed").asBoolean())
        .isTrue();
    assertThat(canApprove(page().header("Role", "usual, boss"))).isFalse();
    assertThat(ask(page(), "approve", "/invoices/" + "7".repeat(4096))).isEqualTo("false");
    assertThat(status("GET", "/invoices/7")).isEqualTo(403);
  }

  @Test
  void conditionsSeeTheRequest() {
    allow("CAN approve IF method = POST AND sourceip = 127.0.0.1");

    assertThat(canApprove(node.http.post("/page").token(token))).isTrue();
    assertThat(canApprove(page())).isFalse();
    assertThat(explain("acme:bo", "approve", "/a", "&method=POST&address=127.0.0.1").toString())
        .contains("\"allowed\":true");
  }

  @Test
  void nobodyElseIsAllowedWhateverItsAdminLevel() {
    restart(settings -> settings.routes("* /** anyone"));
    node.behaviour = ASK;
    allow("CAN approve");
    node.addAccount("beta");

    assertThat(canApprove(page())).isTrue();
    assertThat(canApprove(node.http.get("/page"))).isFalse();
    for (String other :
        List.of(
            node.addUser("beta/bo", AdminLevel.USER),
            node.addUser("acme/boss", AdminLevel.ADMIN),
            node.addUser("acme/root", AdminLevel.RESELLER_ADMIN),
            node.http.token(".super_admin:.super_admin", TestNode.SUPER_KEY))) {
      assertThat(canApprove(node.http.get("/page").token(other))).isFalse();
    }
    assertThat(explain("", "approve", "/a", "").path("status").asInt()).isEqualTo(401);
  }

  @Test
  void aGroupsRoleFollowsItsMembersOnAnotherNode() {
    putPolicy("books", "CAN approve /invoices/*").expect(201);
    node.admin("PUT", "acme/.groups/clerks/bo").send().expect(201);
    putRole("clerk", "{'policies': ['books'], 'groups': ['clerks']}").expect(201);

    try (TestNode second = new TestNode(store, clock)) {
      second.behaviour = ASK;
      assertThat(canApprove(second.http.get("/page").token(token))).isTrue();
      node.admin("DELETE", "acme/.groups/clerks/bo").send().expect(204);
      second.poll();
      assertThat(canApprove(second.http.get("/page").token(token))).isFalse();
    }
  }

  @Test
  void aRestrictedCredentialCanDoNoMoreThanItCovers() {
    restart(settings -> settings.set("authorization", "delegate"));
    node.behaviour = ASK;
    allow("CAN approve");
    role("payer", "members", "CAN pay");
    String macaroon = "Macaroon " + node.macaroon(token, "GET", "/page");
    String secret =
        node.admin("POST", "acme/bo/.app-passwords")
            .body("{\"name\": \"a\", \"role\": \"payer\"}")
            .send()
            .json()
            .path("secret")
            .asText();
    String payer = node.http.token("acme:bo", secret);
    S3Key assumed =
        S3Key.create(node.admin("POST", "acme/bo/.keys"), node.http, clock).assume("acme", "payer");

    assertThat(canApprove(node.http.get("/page").header("Authorization", macaroon))).isTrue();
    assertThat(node.send(node.http.get(storage).header("Authorization", macaroon))).isEqualTo(403);
    assertThat(ask(node.http.get("/v1/AUTH_beta").token(payer), "pay", "/a")).isEqualTo("false");
    assertThat(ask(node.http.get(storage).token(payer), "pay", "/a")).isEqualTo("true");
    assertThat(canApprove(node.http.get(storage).token(payer))).isFalse();
    assertThat(ask(assumed.request("GET", "/b").signed(), "pay", "/a")).isEqualTo("true");
    assertThat(canApprove(assumed.request("GET", "/b").signed())).isFalse();
  }

  @Test
  void aMalformedQuestionIsAnError() {
    assertThat(ask(page(), "approve", "invoices/7")).contains("must start with a slash");
    assertThat(ask(page(), "", "/invoices/7")).contains("must be a name");
    assertThat(node.admin("GET", ".explain?action=%20&path=/a").send().expect(400).text())
        .contains("must be a name");
  }

  private void assertBoth(String action, String resource, boolean allowed, String reason) {
    assertThat(ask(page(), action, resource)).isEqualTo(String.valueOf(allowed));
    JsonNode answer = explain("acme:bo", action, resource, "");
    assertThat(answer.path("allowed").asBoolean()).isEqualTo(allowed);
    assertThat(answer.path("reason").asText()).contains(reason);
  }

  private JsonNode explain(String user, String action, String resource, String more) {
    String query =
        "user=%s&action=%s&path=%s".formatted(user, action, Text.percentEncode(resource));
    return node.admin("GET", ".explain?" + query + more).send().expect(200).json();
  }

  private Http.Request page() {
    return node.http.get("/page").token(token);
  }

  private static boolean canApprove(Http.Request request) {
    return ask(request, "approve", "/invoices/7").equals("true");
  }

  private static String ask(Http.Request request, String action, String resource) {
    return request.header("Action", action).header("Resource", resource).send().expect(200).text();
  }
}
