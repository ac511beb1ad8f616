package dev.gatehouse.internal.credential.s3.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Settings;
import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.S3Key;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The servlet behind a rule of {@code routes} relies on that rule, and asks nothing itself. */
class KeyPolicyOnRoutesTest extends NodeFixture {
  private static final String ONLY_PHOTOS =
      """
      {"policy": {"Statement":
        {"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::photos/*"}}}
      """;

  @ParameterizedTest
  @EnumSource
  void anAdminsKeyPassesARuleOnlyWhereItsPolicyAllows(Settings.Authorization authorization) {
    restart(
        settings ->
            settings
                .authorization(authorization)
                .routes("* /billing/** .admin", "* /photos/** .admin"));
    node.addUser("acme/joe", AdminLevel.ADMIN);
    S3Key key =
        S3Key.create(node.admin("POST", "acme/joe/.keys").body(ONLY_PHOTOS), node.http, clock);
    List<String> served = new ArrayList<>();
    node.behaviour = (request, response) -> served.add(request.getRequestURI());

    for (S3Key each : List.of(key, key.temporary("Action=GetSessionToken"))) {
      each.send("DELETE", "/billing/7").expect(403);
      each.send("GET", "/photos/cat").expect(200);
    }

    assertThat(served).containsExactly("/photos/cat", "/photos/cat");
  }
}
