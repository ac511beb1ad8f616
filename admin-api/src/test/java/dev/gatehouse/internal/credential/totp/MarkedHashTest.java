package dev.gatehouse.internal.credential.totp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import org.junit.jupiter.api.Test;

/** A salt marks a user that has no password of its own, and whoever sends a hash picks the salt. */
class MarkedHashTest extends SecondFactorFixture {
  /** Real hashes of "pw", under the salts "no password yet." and "in the directory". */
  private static final String AS_UNSET =
      "argon2id:$argon2id$v=19$m=19456,t=2,p=1$bm8gcGFzc3dvcmQgeWV0Lg$+dOKspE4vWyoCJe3BcQBO6lGQoGXtw4cvcj/QNlyfk8";

  private static final String AS_IN_DIRECTORY =
      "argon2id:$argon2id$v=19$m=19456,t=2,p=1$aW4gdGhlIGRpcmVjdG9yeQ$NFf3VcnzS31yTZYVo8o8ahSgjTed+ll2TqdRG2N8ELY";

  @Test
  void aUserCannotEscapeTheRequirementByPassingForOneWithoutAPassword() {
    setOwnHash(AS_UNSET).expect(201);

    require("everyone");

    node.http.login(name, "pw").send().expect(401);
  }

  @Test
  void anAdminCannotPlantAPasswordThatOutlastsAPromotion() {
    asUser("PUT", account + "/ann").header("X-Auth-User-Key-Hash", AS_UNSET).send().expect(201);

    node.admin("PUT", account + "/ann/.groups")
        .header("X-Auth-User-Reseller-Admin", "true")
        .send()
        .expect(204);

    node.http.login(account + ":ann", "pw").send().expect(401);
  }

  @Test
  void aUserCannotPutItsPasswordOutOfItsAdminsReach() {
    assertThat(setOwnHash(AS_IN_DIRECTORY).expect(403).text()).contains("LDAP directory");

    node.http.login(name, "pw").send().expect(200);
  }

  private Http.Response setOwnHash(String auth) {
    return asUser("PUT", path).header("X-Auth-User-Key-Hash", auth).send();
  }
}
