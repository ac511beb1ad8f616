package dev.gatehouse.storage.internal.swift;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.testkit.Http;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The headers and elements are those that Swift 2.30 sends. */
class SwiftRepliesTest extends StorageApiFixture {
  @ParameterizedTest
  @CsvSource({"If-None-Match, *, 304", "If-Match, other, 412", "Range, bytes=9-, 416"})
  void anUnmetConditionStillDescribesTheObject(String header, String value, int status) {
    owner
        .put("/c/o")
        .header("X-Object-Meta-A", "é")
        .header("Content-Encoding", "gzip")
        .body("hello")
        .send();

    Http.Response reply = owner.get("/c/o").header(header, value).send().expect(status);

    for (String name : List.of("Etag", "Last-Modified", "X-Timestamp", "X-Object-Meta-A")) {
      assertThat(reply.header(name)).isNotEmpty().isEqualTo(owner.head("/c/o").header(name));
    }
    assertThat(reply.header("Content-Encoding")).isEqualTo(status == 304 ? "gzip" : "");
  }

  @Test
  void aContainerHasSwiftsHeaders() {
    Http.Response reply = owner.head("/c");

    assertThat(reply.header("Last-Modified")).endsWith(" GMT");
    assertThat(reply.header("Accept-Ranges")).isEqualTo("bytes");
    assertThat(reply.headers("Vary")).contains("Accept");
  }

  @Test
  void listingsComeAsXml() {
    owner.upload("/c/%3Ca%3E", "hello");
    owner.upload("/c/b%22&/c", "");

    assertThat(owner.read("/c?format=xml&delimiter=/").replaceAll("20[-\\d]+T[\\d:.]+", "DATE"))
        .isEqualTo(
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <container name="c"><object><name>&#60;a&#62;</name><bytes>5</bytes><hash>%s</hash>\
            <content_type>application/octet-stream</content_type><last_modified>DATE</last_modified>\
            </object><subdir name="b&#34;&#38;/"><name>b&#34;&#38;/</name></subdir></container>"""
                .formatted(HELLO_MD5));
    Http.Response containers = owner.get("").header("Accept", "text/xml").send();
    assertThat(containers.header("Content-Type")).startsWith("text/xml");
    assertThat(containers.text())
        .endsWith(
            "<container><name>c</name><count>2</count><bytes>5</bytes></container></account>");
    owner.get("/c").header("Accept", "image/png").send().expect(406);
  }

  @Test
  void aListingByPathHasTheObjectsThatStandForFolders() {
    List.of("a/", "a/b", "a/c/", "a/c/d", "a/e/f").forEach(name -> owner.upload("/c/" + name, ""));

    assertThat(owner.read("/c?path=a")).isEqualTo("a/b\na/c/\n");
    assertThat(owner.read("/c?path=a&marker=a/b&limit=1")).isEqualTo("a/c/\n");
  }
}
