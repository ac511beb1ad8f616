package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageFilesTest {
  private static final String POLICY = "Content-Security-Policy";

  private Site site;

  @BeforeEach
  void startSite(@TempDir Path folder) {
    site = new Site(folder);
  }

  @AfterEach
  void stopSite() {
    site.close();
  }

  @Test
  void thePageIsThereWithoutCredentialsAndUnderAStrictPolicy() {
    Http.Response page = get("").send().expect(200);

    assertThat(page.text()).contains("<title>Gatehouse</title>");
    assertThat(page.header("Content-Type")).startsWith("text/html");
    assertThat(page.header(POLICY))
        .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    assertThat(get("lib/dom.js").send().expect(200).header("Content-Type"))
        .startsWith("text/javascript");
  }

  @Test
  void aBrowserKeepsAFileUntilItIsOverridden() {
    String etag = get("app.js").send().header("ETag");
    assertThat(get("app.js").header("If-None-Match", etag).send().expect(304).bytes()).isEmpty();
    get("lib/dom.js").header("If-None-Match", etag).send().expect(200);

    site.put(".webadmin", "app.js", "application/octet-stream", "// ours");
    Http.Response ours = get("app.js").header("If-None-Match", etag).send().expect(200);
    assertThat(ours.text()).isEqualTo("// ours");
    assertThat(ours.header("Content-Type")).startsWith("text/javascript");
    assertThat(get("").send().header(POLICY)).contains("default-src 'none'");
  }

  @Test
  void anUploadedPageMayHaveInlineScriptsAndFilesOfItsOwn() {
    String large = "x".repeat(3 << 20);
    site.put(".webadmin", "index.html", "text/html", "<script>old()</script>");
    site.put(".webadmin", "img/田 1.png", "image/png", large);

    Http.Response page = get("").send().expect(200);
    assertThat(page.text()).isEqualTo("<script>old()</script>");
    assertThat(page.header(POLICY)).isEqualTo("frame-ancestors 'none'");
    Http.Response image = get("img/%E7%94%B0%201.png").send().expect(200);
    assertThat(image.header("Content-Type")).isEqualTo("image/png");
    assertThat(image.bytes()).hasSize(large.length());
    Http.Response head = site.http.request("HEAD", Site.PREFIX).send().expect(200);
    assertThat(head.header("Content-Length")).isEqualTo("22");
  }

  @Test
  void nothingElseInTheJarOrTheStoreCanBeFetched() {
    for (String name :
        List.of(
            "lib",
            "lib/",
            "index.html/",
            "/app.js",
            "WebAdmin.class",
            ".format/version",
            "n".repeat(2000))) {
      assertThat(get(name).send().status()).as(name).isEqualTo(404);
    }
    get("..%2FWebAdmin.class").send().expect(400);
    site.http.post(Site.PREFIX + "app.js").send().expect(404);
  }

  @Test
  void duringAnOutageTheBundledPageLoadsWithoutWaitingForEachFile() {
    site.put(".webadmin", "index.html", "text/html", "uploaded");
    site.watched.stop();
    site.watched.drain();

    assertThat(get("").send().expect(200).text()).contains("<title>Gatehouse</title>");
    get("app.js").send().expect(200);
    assertThat(site.watched.drain()).hasSize(1);
    get("logo.png").send().expect(503);

    site.watched.heal();
    site.clock.advance(Duration.ofSeconds(5));
    assertThat(get("").send().text()).isEqualTo("uploaded");
  }

  private Http.Request get(String name) {
    return site.http.get(Site.PREFIX + name);
  }
}
