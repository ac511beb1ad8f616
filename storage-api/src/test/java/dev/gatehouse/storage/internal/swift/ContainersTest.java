package dev.gatehouse.storage.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContainersTest extends StorageApiFixture {
  @Test
  void aContainerIsDeletedOnlyWhenEmpty() {
    owner.put("/c").send().expect(202);
    owner.upload("/c/o", "hello");

    owner.delete("/c").expect(409);
    owner.delete("/c/o").expect(204);
    owner.delete("/c").expect(204);

    owner.delete("/c").expect(404);
    owner.post("/c").send().expect(404);
    owner.head("/c").expect(404);
  }

  @Test
  void containersAndAccountsCountWhatTheyHold() {
    owner.put("/d").send().expect(201);
    owner.upload("/c/a", "hello");
    owner.upload("/c/b", "!");
    owner.upload("/d/a", "hi");

    assertThat(owner.head("/c").header("X-Container-Object-Count")).isEqualTo("2");
    assertThat(owner.head("/c/").header("X-Container-Bytes-Used")).isEqualTo("6");
    assertThat(owner.head("/c").header("X-Timestamp"))
        .startsWith(server.clock.instant().getEpochSecond() + ".");
    Http.Response totals = owner.head("").expect(204);
    assertThat(totals.header("X-Account-Container-Count")).isEqualTo("2");
    assertThat(totals.header("X-Account-Object-Count")).isEqualTo("3");
    assertThat(totals.header("X-Account-Bytes-Used")).isEqualTo("8");
    assertThat(owner.read("?format=json&marker=c"))
        .isEqualTo("[{\"name\":\"d\",\"count\":1,\"bytes\":2}]");
  }

  @Test
  void anAccountExistsOnFirstUse() {
    Session reseller = server.addUser(account, "reseller", "Reseller-Admin");
    Session unused = new Session(server.http(), reseller.token(), owner.storagePath() + "-new");

    assertThat(unused.head("").expect(204).header("X-Account-Container-Count")).isEqualTo("0");
    assertThat(unused.read("?format=json")).isEqualTo("[]");
    unused.put("").send().expect(201);
    unused.put("").send().expect(202);
    unused.put("/c").send().expect(201);
    unused.delete("").expect(409);
    unused.delete("/c").expect(204);
    unused.delete("").expect(204);
  }

  @ParameterizedTest
  @CsvSource({"'', Account", "/c, Container"})
  void metadataIsMergedAndRemoved(String path, String level) {
    String meta = "X-" + level + "-Meta-";
    owner
        .post(path)
        .header(meta + "A", "1")
        .header(meta + "B", "2")
        .header(meta + "C_c", "é")
        .send();

    owner
        .post(path)
        .header(meta + "A", "")
        .header("X-Remove-" + level + "-Meta-B", "x")
        .header(meta + "D", "4")
        .send()
        .expect(204);

    assertThat(Stream.of("A", "B", "C-C", "D").map(name -> owner.head(path).header(meta + name)))
        .containsExactly("", "", "é", "4");
  }

  @Test
  void metadataEndsAtSwiftsLimits() throws IOException {
    String meta = "X-Container-Meta-";
    owner.post("/c").header(meta + "A", "é".repeat(129)).send().expect(400);
    owner.post("/c").header(meta + "A".repeat(129), "x").send().expect(400);
    owner.post("/c").header(meta, "x").send().expect(400);
    owner.post("/c").header(meta + "A", "a\tb").send().expect(400);
    assertThat(sendRaw("POST", "/c", meta + "A: \u00ff\r\n\r\n")).contains("not valid UTF-8");
    Http.Request large = owner.post("/c");
    IntStream.range(0, 16).forEach(i -> large.header(meta + i, "x".repeat(256)));
    assertThat(large.send().expect(400).text()).contains("4096");

    Http.Request full = owner.post("/c");
    IntStream.range(0, 90).forEach(i -> full.header(meta + i, "x".repeat(40)));
    full.send().expect(204);
    assertThat(owner.post("/c").header(meta + "A", "x").send().expect(400).text()).contains("90");

    assertThat(owner.head("/c").header(meta + "89")).hasSize(40);
    assertThat(owner.head("/c").header(meta + "A")).isEmpty();
  }

  /** Each expectation is what Swift 2.30 answers for these names. */
  @ParameterizedTest
  @CsvSource({
    "'', a a/ a/b a/c/d a0 b.txt b//x",
    "delimiter=/, a a/ a0 b.txt b/",
    "delimiter=/&marker=a/, a0 b.txt b/",
    "delimiter=/&marker=a/b, a/ a0 b.txt b/",
    "delimiter=/&prefix=a/, a/ a/b a/c/",
    "delimiter=//, a a/ a/b a/c/d a0 b.txt b//",
    "delimiter=/&end_marker=a/b, a a/",
    "end_marker=a0, a a/ a/b a/c/d",
    "limit=x&prefix=b, b.txt b//x",
    "path=, a a/ a0 b.txt",
    "path=a, a/b",
    "path=a/&prefix=b&delimiter=x, a/b",
    "reverse=on, b//x b.txt a0 a/c/d a/b a/ a",
    "reverse=on&delimiter=/, b/ b.txt a0 a/ a",
    "reverse=on&delimiter=/&marker=a/, a",
    "reverse=on&delimiter=/&end_marker=a/, b/ b.txt a0",
    "reverse=on&marker=a0&end_marker=a/, a/c/d a/b",
    "reverse=on&limit=2&prefix=a/, a/c/d a/b",
    "versions=true&prefix=b, b.txt b//x",
    "limit=1, a",
    "limit=0, ''"
  })
  void listingsFollowTheQuery(String query, String names) {
    Stream.of("a", "a/", "a/b", "a/c/d", "a0", "b.txt", "b//x")
        .forEach(name -> owner.upload("/c/" + name, "x"));

    Http.Response reply = owner.get("/c?" + query).send().expect(names.isEmpty() ? 204 : 200);

    assertThat(String.join(" ", reply.text().lines().toList())).isEqualTo(names);
  }

  @Test
  void aJsonListingDescribesObjectsAndFolders() {
    owner.upload("/c/a%20b.txt", "hello");
    owner.upload("/c/a%20b/c", "x");

    JsonNode listing = owner.get("/c?format=json&delimiter=%2F&prefix=a+b").send().json();

    assertThat(listing.toString().replaceAll("\\d{4}-\\d\\d-\\d\\dT[\\d:]{8}\\.\\d{6}", "DATE"))
        .isEqualTo(
            """
            [{"name":"a b.txt","bytes":5,"hash":"%s","content_type":"text/plain",\
            "last_modified":"DATE"},{"subdir":"a b/"}]"""
                .formatted(HELLO_MD5));
  }

  @ParameterizedTest
  @CsvSource({"limit=10001, 412", "limit=99999999999, 412", "prefix=%ff, 400"})
  void aBadQueryIsRefused(String query, int status) {
    assertThat(owner.get("/c?" + query).send().expect(status).text()).hasLineCount(1);
  }

  @Test
  void pagingByMarkerYieldsEachEntryOnce() {
    Random random = new Random(1);
    List<String> letters = List.of("a", "-", "\uffee", "😀", "\udbff\udfff");
    List<String> names = new ArrayList<>();
    for (int i = 0; i < 80; i++) {
      String name = String.join("", random.ints(1 + i % 4, 0, 5).mapToObj(letters::get).toList());
      owner.upload("/c/" + Text.percentEncode(name), "");
      names.add(name.replaceFirst("-.*", "-"));
    }
    List<String> expected =
        names.stream()
            .distinct()
            .sorted((a, b) -> Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8)))
            .toList();

    for (int limit : List.of(1, 2, 7, 100)) {
      List<String> seen = new ArrayList<>();
      List<String> page;
      do {
        String marker = seen.isEmpty() ? "" : Text.percentEncode(seen.get(seen.size() - 1));
        page =
            owner
                .get("/c?delimiter=-&limit=" + limit + "&marker=" + marker)
                .send()
                .text()
                .lines()
                .toList();
        seen.addAll(page);
      } while (page.size() == limit && seen.size() <= expected.size());
      assertThat(seen).isEqualTo(expected);
    }
  }

  @Test
  void aLargeFolderIsSteppedOver() {
    IntStream.range(0, 20).forEach(i -> owner.upload("/c/a/" + i, ""));
    owner.upload("/c/b", "");
    server.watched.drain();

    assertThat(owner.read("/c?delimiter=/&limit=2")).isEqualTo("a/\nb\n");

    assertThat(server.watched.drain())
        .filteredOn(call -> call.method().equals("listObjects") && call.target().endsWith("/c"))
        .hasSize(2);
  }

  @Test
  void optionsAndWrongMethodsNameTheRightOnes() {
    assertThat(owner.anonymous().request("OPTIONS", "/c/o").send().expect(200).header("Allow"))
        .contains("COPY");
    assertThat(owner.request("COPY", "/c").send().expect(405).header("Allow"))
        .isEqualTo("GET, HEAD, PUT, POST, DELETE, OPTIONS");
  }
}
