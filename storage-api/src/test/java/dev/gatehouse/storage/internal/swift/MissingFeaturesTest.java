package dev.gatehouse.storage.internal.swift;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.testkit.Http;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissingFeaturesTest extends StorageApiFixture {
  @ParameterizedTest
  @CsvSource({
    "PUT, /c/o, X-Static-Large-Object, true, large objects",
    "PUT, /c/o, X-Delete-After, 60, expiring",
    "POST, /c/o, X-Delete-At, 4102444800, expiring",
    "PUT, /c/o, X-Symlink-Target, c/other, symlinks",
    "PUT, /c/o, If-Match, abc, conditional",
    "DELETE, /c/o, If-Match, abc, conditional",
    "PUT, /d, X-Versions-Location, old, versions",
    "PUT, /d, X-History-Location, old, versions",
    "PUT, /d, X-Versions-Enabled, true, versions",
    "PUT, /d, X-Storage-Policy, gold, policies",
    "POST, /c, X-Container-Sync-To, //realm/cluster/a/c, syncing",
    "POST, /c, X-Container-Meta-Quota-Bytes, 1, quotas",
    "POST, /c, X-Container-Meta-Web-Index, index.html, websites",
    "POST, /c, X-Container-Meta-Access-Control-Allow-Origin, *, CORS",
    "OPTIONS, /c, Origin, http://localhost, CORS",
    "GET, /c/o?part-number=1, Accept, */*, large objects",
    "DELETE, /c/o?versions, Accept, */*, versions",
    "DELETE, /c/o?version-id=1, Accept, */*, versions",
    "PUT, /d?extract-archive=tar, Accept, */*, archive"
  })
  void aMissingFeatureIsRefusedByName(
      String method, String path, String header, String value, String feature) {
    owner.upload("/c/o", "hello");

    Http.Response reply =
        owner.request(method, path).header(header, value).header("X-Object-Meta-A", "1").send();

    assertThat(reply.expect(400).text()).startsWith("Not supported: ").contains(feature);
    assertThat(owner.read("")).isEqualTo("c\n");
    assertThat(owner.read("/c/o")).isEqualTo("hello");
    assertThat(owner.head("/c/o").header("X-Object-Meta-A")).isEmpty();
  }

  @Test
  void aCopyCannotAskForOneEither() {
    owner.upload("/c/o", "hello");

    owner.put("/c/p").header("X-Copy-From", "c/o").header("X-Delete-After", "1").send().expect(400);

    owner.head("/c/p").expect(404);
  }

  @Test
  void turningOneOffOrLookingPastItIsFine() {
    owner.upload("/c/o", "hello");

    owner.post("/c").header("X-Versions-Enabled", "false").send().expect(204);
    owner.put("/c").header("X-Storage-Policy", "Policy-0").send().expect(202);
    owner.post("/c").header("X-Remove-Versions-Location", "x").send().expect(204);
    owner.post("/c").header("X-Container-Sync-To", "").send().expect(204);
    assertThat(owner.read("/c/o?multipart-manifest=get&symlink=get")).isEqualTo("hello");
  }
}
