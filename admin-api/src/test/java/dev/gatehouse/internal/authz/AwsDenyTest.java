package dev.gatehouse.internal.authz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An AWS policy's Deny for an owner, before a servlet that leaves every decision to the filter. */
class AwsDenyTest extends NodeFixture {
  private static final String KEEP =
      """
      {"Statement": {"Effect": "Deny", "Action": "s3:DeleteObject", "Resource": "arn:aws:s3:::c/keep"}}""";

  private String token;
  private String storage;

  @BeforeEach
  void addOwner() {
    token = node.addUser("acme/boss", AdminLevel.ADMIN);
    storage = "/v1/" + node.admin("GET", "acme").send().json().path("account_id").asText();
  }

  private void deny() {
    node.admin("PUT", "acme/.policies/keep").body(KEEP).send().expect(201);
    String role = "{\"policies\": [\"keep\"], \"default_members\": [\"boss\"]}";
    node.admin("PUT", "acme/.roles/keep").body(role).send().expect(201);
  }

  private int status(TestNode at, String method, String path) {
    return at.send(at.http.request(method, storage + path).token(token));
  }

  @Test
  void itReachesASecondNodeAfterOnePoll() {
    try (TestNode other = new TestNode(store, clock)) {
      assertThat(status(other, "DELETE", "/c/keep")).isEqualTo(200);
      deny();
      other.poll();
      assertThat(status(other, "DELETE", "/c/keep")).isEqualTo(403);
      assertThat(status(other, "DELETE", "/c/other")).isEqualTo(200);
    }
    assertThat(check(false)).isEmpty();
  }

  @Test
  void aDamagedPolicyRefusesAllWhoHoldItUntilItIsPutAgain() throws IOException {
    String bystander = node.addUser("acme/ann", AdminLevel.ADMIN);
    deny();
    overwrite(".policies", "acme/keep", "{");
    restart(settings -> settings);

    assertThat(
            node.http.request("DELETE", storage + "/c/keep").token(token).send().expect(403).text())
        .contains("The policy keep, in the role keep, is damaged");
    assertThat(node.send(node.http.get(storage + "/c/keep").token(bystander))).isEqualTo(200);
    node.http.request("PUT", "/auth/v2/acme/.policies/keep").token(token).body(KEEP).send();
    assertThat(status(node, "DELETE", "/c/keep")).isEqualTo(403);
    assertThat(status(node, "DELETE", "/c/other")).isEqualTo(200);
  }

  @Test
  void aDamagedPolicyAtFormatOneHadNoDenyAndLeavesOwnersAlone() throws IOException {
    deny();
    overwrite(".policies", "acme/keep", "{");
    overwrite(".format", "version", "{\"version\": 1}");
    restart(settings -> settings);

    assertThat(status(node, "DELETE", "/c/keep")).isEqualTo(200);
  }

  @Test
  void aBulkRequestCannotGoAroundIt() {
    for (int expected : List.of(200, 403)) {
      if (expected == 403) {
        deny();
      }
      assertThat(List.of("?bulk-delete", "/c?delete", "/c?bulk%2Ddelete=1"))
          .allSatisfy(path -> assertThat(status(node, "POST", path)).isEqualTo(expected));
    }
  }
}
