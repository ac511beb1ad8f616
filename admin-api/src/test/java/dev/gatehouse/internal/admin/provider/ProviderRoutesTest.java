package dev.gatehouse.internal.admin.provider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A node without gatehouse-oidc. The bundled server's tests have the rest. */
class ProviderRoutesTest extends NodeFixture {
  @Test
  void aStoreAtFormatOneMustBeUpgradedFirst() throws IOException {
    overwrite(".format", "version", "{\"version\": 1}");
    restart(settings -> settings);
    Http.Request put =
        node.admin("PUT", "acme/.providers/sso").body("{\"issuer\": \"https://sso.invalid\"}");

    assertThat(put.send().expect(409).text()).contains("gatehouse upgrade");
    assertThat(node.stored(".providers")).isEmpty();
  }

  @Test
  void stsNamesTheJarThatItLacks() {
    Http.Request post =
        node.http
            .post("/auth/sts")
            .body(
                "Action=AssumeRoleWithWebIdentity&Version=2011-06-15&RoleSessionName=test"
                    + "&RoleArn=arn:aws:iam::acme:role/ci&WebIdentityToken=a.b.c");

    assertThat(post.send().expect(400).text()).contains("needs the gatehouse-oidc jar");
  }
}
