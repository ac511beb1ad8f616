package dev.gatehouse.storage.internal.large;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargeObjectsTest extends LargeObjectFixture {
  @ParameterizedTest
  @ValueSource(strings = {"/c/static", "/c/dynamic"})
  void bothFacesReadTheWholeAndAnyRange(String path) {
    S3Key key = accessKey("owner");
    String etag = owner.head(path).header("Etag");

    assertThat(owner.read(path)).isEqualTo(TEXT);
    assertThat(owner.head(path).header("Content-Length")).isEqualTo("12");
    for (int first : List.of(0, 4, 5, 6, 7, 11)) {
      for (int last = first; last < TEXT.length(); last += 2) {
        Http.Response part = owner.get(path).header("Range", "bytes=" + first + "-" + last).send();
        assertThat(part.expect(206).text()).isEqualTo(TEXT.substring(first, last + 1));
      }
    }
    assertThat(owner.get(path).header("Range", "bytes=-6,3-5").send().expect(206).text())
        .containsSubsequence("6-11/12\r\n\r\n world\r\n", "3-5/12\r\n\r\nlo,\r\n");
    assertThat(owner.get(path).header("If-None-Match", etag).send().expect(304).header("Etag"))
        .isEqualTo(etag)
        .matches("\"[0-9a-f]{32}\"");
    Http.Response byS3 = key.send("GET", path).expect(200);
    assertThat(byS3.text()).isEqualTo(TEXT);
    assertThat(byS3.header("ETag")).isEqualTo(etag.replaceFirst("\"$", "-3\""));
    assertThat(key.request("GET", path).header("range", "bytes=4-7").send().text())
        .isEqualTo("o, w");
  }

  /** The ETag is what Swift 2.30 answers for this manifest. */
  @Test
  void aSegmentMayBeARangeOrAManifest() {
    String ranged = "[{'path':'parts/p/1','size_bytes':'5'},{'path':'parts/p/1','range':'1-2'}]";
    String etag = "\"9abf1d2731c881fadc46da3e0ba193bd\"";
    manifest(owner, "/c/m", ranged).header("ETag", HELLO_MD5).send().expect(422);
    assertThat(manifest(owner, "/c/m", ranged).header("ETag", etag).send().header("Etag"))
        .isEqualTo(etag);
    manifest(owner, "/c/n", "[{'path':'c/m','range':'-3'},{'path':'c/static'}]").send().expect(201);

    assertThat(owner.read("/c/n")).isEqualTo("oel" + TEXT);
    assertThat(owner.get("/c/n").header("Range", "bytes=2-4").send().text()).isEqualTo("lhe");
    JsonNode list = owner.get("/c/n?multipart-manifest=get").send().json();
    assertThat(list.findValuesAsText("name")).containsExactly("/c/m", "/c/static");
    assertThat(list.findValuesAsText("sub_slo")).containsExactly("true", "true");
    manifest(owner, "/c/again", owner.read("/c/n?multipart-manifest=get&format=raw")).send();
    assertThat(owner.read("/c/again")).isEqualTo("oel" + TEXT);
  }

  @Test
  void aListOfSeveralBlocksIsReadWhole() {
    String name = "parts/" + "n".repeat(1000);
    owner.upload("/" + name, "ab");
    putStatic(owner, "/c/m", Collections.nCopies(40, name).toArray(String[]::new)).expect(201);

    assertThat(owner.read("/c/m")).isEqualTo("ab".repeat(40));
  }

  @Test
  void listingsShowTheSizeOfAStaticOne() {
    owner.upload("/c/z", "z".repeat(4093));

    JsonNode listing = owner.get("/c?format=json").send().json();
    Http.Response byS3 = accessKey("owner").send("GET", "/c");

    assertThat(listing.findValuesAsText("bytes")).containsExactly("0", "12", "4093");
    assertThat(listing.findValuesAsText("slo_etag"))
        .containsExactly(owner.head("/c/static").header("Etag"));
    assertThat(S3Key.elements(byS3, "Size")).containsExactly("0", "12", "4093");
    assertThat(S3Key.elements(byS3, "ETag").get(1)).contains("-3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/c/static", "/c/dynamic"})
  void aCopyIsAnOrdinaryObjectUnlessItIsOfTheManifest(String path) {
    copy(owner, path, "c/whole").expect(201);
    accessKey("owner").request("PUT", "/c/s3").header("x-amz-copy-source", path).send().expect(200);
    copy(owner, path + "?multipart-manifest=get", "c/manifest").expect(201);

    assertThat(owner.read("/c/manifest")).isEqualTo(TEXT);
    owner.upload("/parts/p/1", "HELLO");
    assertThat(owner.read("/c/whole")).isEqualTo(TEXT);
    assertThat(owner.read("/c/s3")).isEqualTo(TEXT);
    assertThat(owner.get("/c/manifest").send().text())
        .isEqualTo(owner.get(path).send().text())
        .isNotEqualTo(TEXT);
  }

  @Test
  void aPostKeepsAStaticManifestAndMustRepeatADynamicOne() {
    owner.post("/c/static").header("X-Object-Meta-A", "1").send().expect(202);
    owner.post("/c/static").header("X-Object-Manifest", "parts/p").send().expect(400);
    owner.post("/c/dynamic").header("X-Object-Manifest", "parts/p%2F1").send().expect(202);

    assertThat(owner.read("/c/static")).isEqualTo(TEXT);
    assertThat(owner.head("/c/static").header("X-Static-Large-Object")).isEqualTo("True");
    assertThat(owner.read("/c/dynamic")).isEqualTo("hello");
    owner.post("/c/dynamic").send().expect(202);
    assertThat(owner.read("/c/dynamic")).isEmpty();
  }

  @Test
  void aChangedSegmentIsNeverServed() {
    owner.upload("/parts/p/3", "WORLD");
    assertThat(owner.get("/c/static").send().expect(409).text()).contains("has changed");
    copy(owner, "/c/static", "c/copy").expect(409);
    owner.head("/c/copy").expect(404);

    AtomicInteger listings = new AtomicInteger();
    server.watched.before(
        call -> {
          if (call.method().equals("listObjects")
              && call.target().endsWith("/parts")
              && listings.incrementAndGet() == 2) {
            server.files.delete(stored("parts", "p/1"));
          }
        });
    owner.get("/c/dynamic").send().expect(409);
  }

  @Test
  void aDynamicOneDoesNotExpandOtherManifests() {
    putDynamic(owner, "/parts/p/4", "parts/p/").expect(201);
    assertThat(owner.read("/parts/p/4")).isEqualTo(TEXT);

    putDynamic(owner, "/c/m", "c/static").expect(201);
    assertThat(owner.get("/c/m").send().expect(409).text()).contains("manifest itself");
  }

  @Test
  void anotherBodyDoesNotPassForAManifest() throws IOException {
    Map<String, String> marks = server.files.head(stored("c", "static")).orElseThrow().metadata();
    Upload other = new Upload(new ByteArrayInputStream(new byte[] {'x'}), "text/plain", marks);
    server.files.put(stored("c", "static"), other);

    assertThat(owner.read("/c/static")).isEqualTo("x");
  }

  @Test
  void aBadManifestIsRefusedWithItsPlace() {
    owner.upload("/parts/empty", "");
    Map.of(
            "{'path':'parts/none'}", "no such object",
            "{'path':'parts/p/1','etag':'0'}", "another ETag",
            "{'path':'parts/p/1','size_bytes':4}", "another size",
            "{'path':'parts/p/1','range':'5-'}", "outside",
            "{'path':'parts/../c/o'}", ". or ..",
            "{'path':'c/static'}", "its own segment",
            "{'path':'c/dynamic'}", "only a static one",
            "{'path':'parts/empty'},{'path':'parts/p/1'}", "Only the last",
            "{'data':'eA=='}", "only path")
        .forEach(
            (entry, cause) -> {
              String json = "[{'path':'parts/p/1'}," + entry + "]";
              assertThat(manifest(owner, "/c/static", json).send().expect(400).text())
                  .startsWith("Index 1")
                  .contains(cause);
            });
    for (String prefix : List.of("parts", "parts/", "/parts/p", "../p", "parts/%ff")) {
      putDynamic(owner, "/c/static", prefix).expect(400);
    }
    owner.put("/c/static?multipart-manifest=PUT").body("[]").send().expect(400);

    assertThat(owner.read("/c/static")).isEqualTo(TEXT);
  }

  @Test
  void theSegmentsAreDeletedOnlyOnRequest() {
    putStatic(owner, "/c/plain", "parts/p/1").expect(201);
    putStatic(owner, "/c/outer", "c/static", "parts/p/1").expect(201);
    owner.delete("/c/plain").expect(204);
    owner.delete("/c/dynamic?multipart-manifest=delete").expect(400);

    assertThat(owner.delete("/c/outer?multipart-manifest=delete").expect(200).text())
        .isEqualTo(
            """
            Number Deleted: 5
            Number Not Found: 1
            Response Body:\s
            Response Status: 200 OK
            Errors:
            """);

    owner.get("/parts").send().expect(204);
    assertThat(owner.read("/c")).isEqualTo("dynamic\n");
  }

  private ObjectPath stored(String container, String name) {
    return new ContainerPath(owner.accountId(), container).object(name);
  }
}
