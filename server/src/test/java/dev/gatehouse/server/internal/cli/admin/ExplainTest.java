package dev.gatehouse.server.internal.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.server.fixture.StorageFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExplainTest extends StorageFixture {
  @Test
  void theAnswerIsWhatARealRequestGets() {
    Session reader = server.addUser(account, "reader");
    owner.post("/c").header("X-Container-Read", account + ":reader").send().expect(204);
    owner.put("/open").header("X-Container-Read", ".r:*").send().expect(201);
    Map<String, Session> callers =
        Map.of(
            account + ":owner",
            owner,
            account + ":reader",
            reader,
            account + "-other:owner",
            stranger().visiting(owner),
            "",
            owner.anonymous());
    List<String> paths =
        List.of("", "/c", "/%63/o", "/c/a//b?x=/..", "/c;v=1/o", "/open", "/open/o", "/c/../open");

    callers.forEach(
        (user, caller) -> {
          for (String method : List.of("GET", "POST")) {
            for (String path : paths) {
              JsonNode answer = ask(user, method, owner.storagePath() + path).expect(200).json();
              int real = caller.request(method, path).send().status();
              assertThat(answer.path("status").asInt())
                  .as("%s %s by '%s'", method, path, user)
                  .isEqualTo(List.of(400, 401, 403).contains(real) ? real : 0);
            }
          }
        });
  }

  @Test
  void theCommandPrintsTheRuleAndExitsWith3ForADenial() {
    server.addUser(account, "田中");
    String user = account + ":田中";
    String path = owner.storagePath() + "/c/50% off";
    owner.post("/c").header("X-Container-Read", user + ",.r:example.com").send().expect(204);

    assertThat(explain(user, "GET", path).succeeded())
        .isEqualToIgnoringNewLines("Allowed: The container's read ACL names " + user);
    assertThat(explain(account + ":owner", "put", path).succeeded())
        .startsWith("Allowed as an owner: ");
    assertThat(explain("--referrer", "https://example.com/", "GET", path).succeeded())
        .contains("referrer rule");
    Shell.Result denied = explain(user, "PUT", path);
    assertThat(denied.status()).isEqualTo(3);
    assertThat(denied.out()).startsWith("Denied with 403: ").hasLineCount(1);
    assertThat(explain("GET", path).out()).startsWith("Denied with 401: ");
    assertThat(explain(account + ":nobody", "GET", path).failedWith(1)).contains("No such user");
    assertThat(explain("GET").failedWith(2)).contains("METHOD PATH");
    assertThat(explain(user, "GET", "/a", "b").failedWith(2)).contains("Too many");
  }

  @Test
  void aPathThatNamesNoContainerIsAnsweredAsForwardAuthWould() {
    server.addUser(account, "kim");
    String token = server.http().token(account + ":kim", "testing");

    server.http().get("/auth/check/reports/q1").token(token).send().expect(200);
    assertThat(explain(account + ":kim", "GET", "/reports/q1").succeeded())
        .startsWith("Allowed")
        .contains("As a bucket and key it is denied");
  }

  @Test
  void aPathWrittenAsInARuleIsAnsweredAsS3Would() {
    owner.put("/projects").send().expect(201);
    server.addUser(account, "kim");
    String rules = "{\"rules\": [\"CAN getobject\", \"CAN NOT getobject /projects/secret/*\"]}";
    server.admin("PUT", account + "/.policies/p").body(rules).send().expect(201);
    String role = "{\"policies\": [\"p\"], \"default_members\": [\"kim\"]}";
    server.admin("PUT", account + "/.roles/r").body(role).send().expect(201);

    Shell.Result denied = explain(account + ":kim", "GET", "/projects/secret/pay.txt");
    assertThat(denied.status()).isEqualTo(3);
    assertThat(denied.out())
        .contains("Denied with 403", owner.storagePath() + "/projects/secret/pay.txt", "Rule 2");
    assertThat(explain(account + ":kim", "GET", "/projects/plan.txt").succeeded())
        .contains("Rule 1");
  }

  @Test
  void anAccountAdminLearnsNothingOfAnotherAccountsAcls() {
    Session other = stranger();
    String[] question = {
      "-U",
      account + ":owner",
      "-K",
      "testing",
      account + ":owner",
      "GET",
      other.storagePath() + "/x"
    };
    Shell.Result before = explain(question);
    other.put("/x").header("X-Container-Read", account).send().expect(201);

    assertThat(explain(question)).isEqualTo(before);
    assertThat(before.out()).startsWith("Denied").contains("Only the account's owners");
    assertThat(explain(question[4], "GET", question[6]).succeeded()).startsWith("Allowed");
  }

  @Test
  void aNameThatTheStoreCannotHoldIsRefusedWithItsCause() {
    String tooLong = "n".repeat(300);
    assertThat(ask("", "GET", owner.storagePath() + "/" + tooLong).expect(400).text())
        .contains("over 256 bytes");
    assertThat(ask("", "GET", "/v1/AUTH_" + tooLong).expect(400).text()).contains("over 256 bytes");
  }

  @Test
  void theCommandExplainsAnActionOfTheApplication() {
    server.addUser(account, "bo");
    String user = account + ":bo";
    String rules = "{\"rules\": [\"CAN approve /invoices/*\", \"CAN pay IF method = POST\"]}";
    server.admin("PUT", account + "/.policies/books").body(rules).send().expect(201);
    String role = "{\"policies\": [\"books\"], \"default_members\": [\"bo\"]}";
    server.admin("PUT", account + "/.roles/clerk").body(role).send().expect(201);

    assertThat(explain("--action", "approve", user, "/invoices/7").succeeded())
        .startsWith("Allowed: Rule 1 of the policy books, in the role clerk");
    assertThat(explain("--action", "pay", user, "POST", "/invoices/7").succeeded())
        .startsWith("Allowed: Rule 2");
    Shell.Result denied = explain("--action", "pay", user, "/invoices/7");
    assertThat(denied.status()).isEqualTo(3);
    assertThat(denied.out()).contains("No rule of the active roles (clerk) allows pay");
  }

  @Test
  void theServerHasTheAdminPage() {
    assertThat(server.http().get("/auth/").send().expect(200).text()).contains("<title>Gatehouse");
  }

  private Http.Response ask(String user, String method, String path) {
    String query = "user=%s&method=%s&path=%s".formatted(user, method, Text.percentEncode(path));
    return server.admin("GET", ".explain?" + query).send();
  }

  private Shell.Result explain(String... arguments) {
    return InProcessCli.run(
        Map.of("GATEHOUSE_SUPER_ADMIN_KEY", server.superAdminKey()),
        Stream.concat(Stream.of("explain", "-A", server.url() + "/auth"), Stream.of(arguments))
            .toArray(String[]::new));
  }
}
