package dev.gatehouse.server.tempurl;

import static dev.gatehouse.server.tempurl.TempUrlKey.OF_ACCOUNT;
import static dev.gatehouse.server.tempurl.TempUrlKey.OF_CONTAINER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.StorageFixture;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Large objects where they meet the rest of the server: temporary URLs, policies and the store's
 * format.
 */
class LargeObjectsByUrlTest extends StorageFixture {
  private static final TempUrlKey ACCOUNT_KEY = new TempUrlKey("of the account");
  private static final TempUrlKey CONTAINER_KEY = new TempUrlKey("of the container");

  @BeforeEach
  void setKeys() {
    owner.post("").header(OF_ACCOUNT, ACCOUNT_KEY.key()).send().expect(204);
    owner.post("/c").header(OF_CONTAINER, CONTAINER_KEY.key()).send().expect(204);
    owner.put("/c2").send().expect(201);
    owner.upload("/c/part", "inside");
    owner.upload("/c2/part", "outside");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aUrlReachesOnlyTheSegmentsOfItsKeysContainerOrAccount(boolean isStatic) {
    manifest(isStatic, "/c/near", "c/part").expect(201);
    manifest(isStatic, "/c/far", "c2/part").expect(201);

    assertThat(byUrl(CONTAINER_KEY, "GET", "/c/near", "").text()).isEqualTo("inside");
    assertThat(byUrl(CONTAINER_KEY, "GET", "/c/far", "").expect(403).text())
        .doesNotContain("outside");
    assertThat(byUrl(ACCOUNT_KEY, "GET", "/c/far", "").text()).isEqualTo("outside");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBucketPolicysDenyHoldsForASegment(boolean isStatic) {
    manifest(isStatic, "/c/far", "c2/part").expect(201);
    String policy =
        """
        {"Version": "2012-10-17", "Statement": [{"Effect": "Deny", "Principal": "*",
         "Action": ["s3:GetObject", "s3:DeleteObject"], "Resource": "arn:aws:s3:::c2/part"}]}""";
    S3Key key =
        S3Key.create(server.admin("POST", account + "/owner/.keys"), server.http(), server.clock);
    key.request("PUT", "/c2?policy").body(policy).send().expect(204);

    byUrl(ACCOUNT_KEY, "GET", "/c/far", "").expect(403);
    owner.get("/c/far").send().expect(403);
    key.send("GET", "/c/far").expect(403);
    assertThat(owner.post("?bulk-delete").body("c2/part").send().text()).contains("c2/part, 403");
    assertThat(owner.read("/c2")).isEqualTo("part\n");
  }

  @Test
  void aUrlDeletesNoSegment() {
    manifest(true, "/c/m", "c/part").expect(201);

    byUrl(ACCOUNT_KEY, "DELETE", "/c/m", "&multipart-manifest=delete").expect(204);

    assertThat(owner.read("/c")).isEqualTo("part\n");
  }

  @Test
  void aStoreThatOlderNodesShareTakesNoManifest() throws IOException {
    setFormat(1);
    try {
      for (boolean isStatic : List.of(true, false)) {
        assertThat(manifest(isStatic, "/c/m", "c/part").expect(409).text())
            .contains("gatehouse upgrade");
      }
      owner.post("/c/part").header("X-Object-Manifest", "c2/part").send().expect(409);

      assertThat(owner.read("/c") + owner.read("/c/part")).isEqualTo("part\ninside");
    } finally {
      setFormat(2);
    }
  }

  private void setFormat(int version) throws IOException {
    byte[] json = ("{\"version\": " + version + "}").getBytes(UTF_8);
    server.files.put(
        new ContainerPath("AUTH_.auth", ".format").object("version"),
        new Upload(new ByteArrayInputStream(json), "application/json", Map.of()));
  }

  private Http.Response manifest(boolean isStatic, String path, String segment) {
    return isStatic
        ? owner
            .put(path + "?multipart-manifest=put")
            .body("[{\"path\":\"" + segment + "\"}]")
            .send()
        : owner.put(path).header("X-Object-Manifest", segment).body("").send();
  }

  private Http.Response byUrl(TempUrlKey key, String method, String path, String more) {
    return server.http().request(method, key.url(method, owner.storagePath() + path) + more).send();
  }
}
