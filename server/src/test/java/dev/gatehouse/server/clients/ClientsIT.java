package dev.gatehouse.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.server.fixture.ServerProcess;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Session;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Real clients against the packaged jar, which runs in a 128 MB heap. */
@TestInstance(PER_CLASS)
class ClientsIT {
  private ServerProcess server;
  private Shell shell;

  @BeforeAll
  void startServer(@TempDir Path folder) throws Exception {
    server = new ServerProcess(new Shell(folder).with("JAVA_OPTS", "-Xmx128m"));
    shell =
        new Shell(folder)
            .with("GATEHOUSE_SUPER_ADMIN_KEY", server.superAdminKey())
            .with("AUTH", server.url() + "/auth/v1.0");
    String adminUrl = server.url() + "/auth/";
    shell
        .run(Shell.GATEHOUSE, "add-user", "-A", adminUrl, "-a", "test", "tester", "testing")
        .succeeded();
  }

  @AfterAll
  void stopServer() {
    server.close();
  }

  private Shell.Result swift(String arguments) throws Exception {
    return shell.script("swift -A $AUTH -U test:tester -K testing " + arguments);
  }

  @Test
  void theSwiftCommandWorks() throws Exception {
    Session anonymous = server.logIn("test:tester", "testing").anonymous();
    shell.script("mkdir docs; printf hello > 'docs/é 100%.txt'").succeeded();

    assertThat(swift("stat").succeeded()).contains("Account: " + anonymous.accountId());
    swift("upload -m Colour:grün books docs").succeeded();
    assertThat(swift("list books").succeeded()).isEqualTo("docs/é 100%.txt\n");
    assertThat(swift("list -l").succeeded()).contains("books").doesNotContain("??");
    assertThat(swift("stat books 'docs/é 100%.txt'").succeeded()).contains("Meta Colour: grün");
    swift("copy -d /books/copy books 'docs/é 100%.txt'").succeeded();

    anonymous.get("/books/copy").send().expect(401);
    swift("post -r '.r:*' books").succeeded();
    assertThat(anonymous.read("/books/copy")).isEqualTo("hello");

    swift("download -D back books && diff -r docs back/docs").succeeded();
    assertThat(swift("post -H 'X-Delete-After: 5' books copy").err())
        .contains("Not supported: expiring objects");
    swift("delete books").succeeded();
    assertThat(swift("list").succeeded()).doesNotContain("books");
  }

  @Test
  void curlUsesTheTemporaryUrlsOfTheSwiftCommandAndPostsAForm() throws Exception {
    Session user = server.addUser("urls", "owner", "Admin");
    user.put("/inbox").send().expect(201);
    String out =
        shell
            .with("URL", server.url() + user.storagePath())
            .with("FOLDER", user.storagePath() + "/inbox")
            .script(
                """
                set -e
                swift -A $AUTH -U urls:owner -K testing post -m Temp-URL-Key:secret
                printf hello > note.txt
                curl -fsS -T note.txt "$(swift tempurl PUT 600 $URL/inbox/note.txt secret)"
                curl -fsS "$(swift tempurl --digest sha512 GET 600 $URL/inbox/note.txt secret)"
                expires=$(($(date +%s) + 600))
                signature=$(printf '%s\\n\\n1000\\n1\\n%s' $FOLDER $expires | openssl dgst -sha256 -hmac secret -r | cut -d' ' -f1)
                curl -fsS $URL/inbox -F max_file_size=1000 -F max_file_count=1 -F expires=$expires \\
                    -F signature=$signature -F 'file=@note.txt;filename=é.txt'
                """)
            .succeeded();

    assertThat(out).isEqualTo("hello201 Created\n");
    assertThat(user.read("/inbox/%C3%A9.txt")).isEqualTo("hello");
  }

  @Test
  void rcloneSyncsAwkwardNamesBothWays() throws Exception {
    shell
        .script(
            """
            export RCLONE_SWIFT_AUTH=$AUTH RCLONE_SWIFT_USER=test:tester RCLONE_SWIFT_KEY=testing
            rclone() { command rclone --config /dev/null --retries 1 --low-level-retries 1 "$@"; }
            mkdir -p 'tree/day=1/deep er' tree/日本語
            for name in 'a b+c%.txt' '%41' 'a;b' 'a;b%c' 'a\\b' 'q?x#y&z' '[1]{2}|' 'é😀' CASE case ...x gone; do
              printf %s "$name" > "tree/$name"
              printf %s "$name" > "tree/day=1/deep er/$name"
            done
            : > tree/日本語/empty
            rclone sync tree :swift:mirror
            rm tree/gone
            echo changed > tree/case
            mv 'tree/a;b' 'tree/moved %2F;'
            rclone sync --track-renames tree :swift:mirror
            rclone check tree :swift:mirror
            rclone sync :swift:mirror tree-again
            diff -r tree tree-again
            """)
        .succeeded();

    assertThat(server.logIn("test:tester", "testing").read("/mirror").lines())
        .hasSize(24)
        .contains("a b+c%.txt", "%41", "moved %2F;", "day=1/deep er/a\\b")
        .doesNotContain("gone", "a;b");
  }

  @Test
  void largeObjectsOfBothKindsGoUpAndDownAndAreDeleted() throws Exception {
    Session user = server.addUser("segments", "owner", "Admin");
    Shell client =
        shell
            .with("ST_AUTH", server.url() + "/auth/v1.0")
            .with("ST_USER", "segments:owner")
            .with("ST_KEY", "testing");
    client
        .script(
            """
            export RCLONE_SWIFT_AUTH=$AUTH RCLONE_SWIFT_USER=$ST_USER RCLONE_SWIFT_KEY=$ST_KEY
            rclone() { command rclone --config /dev/null --retries 1 --low-level-retries 1 "$@"; }
            seq 400000 > big
            swift upload -S 100000 --object-name 'dynamic é%' c big
            swift upload -S 1000000 --use-slo --object-name 'static é%' c big
            cat big | rclone rcat --swift-chunk-size 1M :swift:c/stream
            swift download -D joined c
            for name in 'dynamic é%' 'static é%' stream; do
              cmp big "joined/$name"
              rclone cat ":swift:c/$name" | cmp big -
            done
            """)
        .succeeded();
    assertThat(user.head("/c/static%20%C3%A9%25").header("X-Static-Large-Object")).isNotEmpty();
    assertThat(user.head("/c/dynamic%20%C3%A9%25").header("X-Object-Manifest")).isNotEmpty();
    assertThat(user.read("/c_segments?prefix=stream")).hasLineCount(3);

    client.script("swift delete c 'static é%'").succeeded();
    assertThat(user.read("/c_segments")).doesNotContain("static");
    client.script("swift delete --all").succeeded();
    user.get("").send().expect(204);
  }

  @Test
  void duplicityBacksUpAndRestores() throws Exception {
    Session user = server.addUser("duplicity", "owner", "Admin");
    shell
        .script(
            """
            export SWIFT_AUTHURL=$AUTH SWIFT_USERNAME=duplicity:owner SWIFT_PASSWORD=testing
            duplicity() { command duplicity --no-encryption --num-retries 1 "$@"; }
            mkdir work; seq 1000 > work/a
            duplicity --archive-dir cache work swift://backups/daily
            duplicity --archive-dir no-cache restore swift://backups/daily restored
            diff -r work restored
            """)
        .succeeded();

    assertThat(user.read("/backups?path=daily")).contains("daily/duplicity-full.");
  }

  @Test
  void theConformanceToolPasses() throws Exception {
    String tool = Shell.ROOT.resolve("tools/conformance").toString();
    Path cases = Shell.ROOT.resolve("testkit/src/main/resources/vectors/swauth-api.json");

    assertThat(shell.run(tool, server.url(), server.superAdminKey(), cases.toString()).succeeded())
        .contains("253 passed");
  }

  @Test
  void anObjectOfOverTwoGigabytesPassesThroughTheSmallHeap() throws Exception {
    Session user = server.logIn("test:tester", "testing");
    user.put("/large").send().expect(201);
    byte[] block = new byte[1 << 20];
    new Random(1).nextBytes(block);
    long size = 2049L * block.length;

    HttpURLConnection put = open(user, "PUT");
    put.setDoOutput(true);
    put.setFixedLengthStreamingMode(size);
    MessageDigest md5 = MessageDigest.getInstance("MD5");
    try (OutputStream out = new DigestOutputStream(put.getOutputStream(), md5)) {
      for (long sent = 0; sent < size; sent += block.length) {
        block[0]++;
        out.write(block);
      }
    }
    String sent = HexFormat.of().formatHex(md5.digest());
    assertThat(put.getResponseCode()).isEqualTo(201);
    assertThat(put.getHeaderField("Etag")).isEqualTo(sent);

    try (InputStream in = open(user, "GET").getInputStream()) {
      assertThat(in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), md5)))
          .isEqualTo(size);
    }
    assertThat(HexFormat.of().formatHex(md5.digest())).isEqualTo(sent);
    assertThat(user.get("/large/o").header("Range", "bytes=-1048576").send().bytes())
        .isEqualTo(block);
    user.delete("/large/o").expect(204);
  }

  @Test
  void aBrowserRunsNoScriptOfAnUploadedPage() throws Exception {
    String page = "<p id=p>inert</p><script>p.textContent = 'script' + ' ran'</script>";
    Session user = server.logIn("test:tester", "testing");
    user.put("/site").header("X-Container-Read", ".r:*").send().expect(201);
    user.upload("/site/page.html", page);
    Path local = Files.writeString(shell.folder().resolve("page.html"), page);

    assertThat(render(local.toUri().toString())).contains("script ran");
    assertThat(render(server.url() + user.storagePath() + "/site/page.html"))
        .contains(">inert<")
        .doesNotContain("script ran");
  }

  private String render(String url) throws Exception {
    return shell
        .run(
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--dump-dom",
            url)
        .succeeded();
  }

  private HttpURLConnection open(Session user, String method) throws IOException {
    URI object = URI.create(server.url() + user.storagePath() + "/large/o");
    HttpURLConnection connection = (HttpURLConnection) object.toURL().openConnection();
    connection.setRequestMethod(method);
    connection.setRequestProperty("X-Auth-Token", user.token());
    connection.setReadTimeout(180_000);
    return connection;
  }
}
