package dev.gatehouse.server.clients;

import static dev.gatehouse.testkit.Eventually.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.TestServer;
import dev.gatehouse.testkit.browser.OfflineChromium;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Boto3 signs, and a page of another origin in Chromium uploads, with the default settings. */
class BrowserUploadsIT {
  private static final String SIGNER =
      """
      import boto3, botocore, json, os, requests
      url, page = os.environ["URL"], os.environ["PAGE"]
      def client(version, **keys):
          return boto3.client("s3", endpoint_url=url, config=botocore.config.Config(signature_version=version), **keys)
      s3 = client("s3v4")
      s3.create_bucket(Bucket="photos")
      rules = [{"AllowedOrigins": [page], "AllowedMethods": ["PUT", "POST"], "AllowedHeaders": ["*"],
                "ExposeHeaders": ["ETag"], "MaxAgeSeconds": 60}]
      s3.put_bucket_cors(Bucket="photos", CORSConfiguration={"CORSRules": rules})
      assert s3.get_bucket_cors(Bucket="photos")["CORSRules"] == rules
      s3.delete_bucket_cors(Bucket="photos")
      s3.put_bucket_cors(Bucket="photos", CORSConfiguration={"CORSRules": rules})

      def form(signer, **fields):
          conditions = [["content-length-range", 1, 10]] + [{name: value} for name, value in fields.items()]
          return signer.generate_presigned_post("photos", "up/${filename}", fields, conditions)
      session = boto3.client("sts", endpoint_url=url).get_session_token()["Credentials"]
      temporary = dict(aws_access_key_id=session["AccessKeyId"], aws_secret_access_key=session["SecretAccessKey"],
                       aws_session_token=session["SessionToken"])
      for name, signer in {"v4": s3, "v2": client("s3"), "t4": client("s3v4", **temporary), "t2": client("s3", **temporary)}.items():
          post = form(signer, **{"x-amz-meta-by": name})
          for body, status in (b"pixels", 204), (b"far too many pixels", 400):
              reply = requests.post(post["url"], data=post["fields"], files={"file": (name + " é.png", body)})
              assert reply.status_code == status, reply.text
          got = s3.get_object(Bucket="photos", Key="up/%s é.png" % name)
          assert (got["Body"].read(), got["Metadata"]) == (b"pixels", {"by": name}), got

      print(json.dumps({
          "put": s3.generate_presigned_url("put_object", {"Bucket": "photos", "Key": "put.txt", "ContentType": "text/plain"}),
          "form": form(s3, success_action_status="201"),
          "redirecting": form(s3, success_action_redirect=page + "/done")}))
      """;

  private static final String UPLOADER =
      """
      const [signed, done] = [JSON.parse(arguments[0]), arguments[1]];
      const told = async sending => {
        try {
          const reply = await sending;
          const said = (await reply.text()).match(/<(?:Code|Key)>(.*?)</)?.[1];
          return `${reply.status} ${said ?? reply.headers.get('ETag')}`;
        } catch (error) {
          return error.name;
        }
      };
      const put = (url, options) => told(fetch(url, {method: 'PUT', body: 'x', headers: {'Content-Type': 'text/plain'}, ...options}));
      const filled = (name, text) => {
        const data = new FormData();
        Object.entries(signed.form.fields).forEach(field => data.append(...field));
        data.append('file', new File([text], name));
        return data;
      };
      const post = (name, text) => told(fetch(signed.form.url, {method: 'POST', body: filled(name, text)}));
      const withProgress = name => new Promise(resolve => {
        const request = new XMLHttpRequest();
        request.upload.onprogress = () => {};
        request.onloadend = () => resolve(String(request.status));
        request.open('POST', signed.form.url);
        request.send(filled(name, 'x'));
      });
      (async () => done([
        await put(signed.put, {credentials: 'include'}),
        await put(signed.put),
        await put(signed.put.replace('put.txt', 'other.txt')),
        await post('fetch.txt', 'fetched'),
        await post('large.txt', 'far too many bytes'),
        await withProgress('progress.txt')]))();
      """;

  private static final String PLAIN_FORM =
      """
      const {url, fields} = JSON.parse(arguments[0]).redirecting;
      document.body.innerHTML = '<form method=post enctype=multipart/form-data><input type=file name=file><button name=go>Go</button></form>';
      const form = document.forms[0];
      form.action = url;
      for (const [name, value] of Object.entries(fields)) {
        form.prepend(Object.assign(document.createElement('input'), {type: 'hidden', name, value}));
      }
      """;

  @Test
  void aPageUploadsByPresignedPutAndByForm(@TempDir Path folder) throws Exception {
    try (InProcessServer server = new InProcessServer(folder.resolve("store"));
        TestServer site = new TestServer("", context -> context.addServlet(new Page(), "/*"))) {
      server.clock.step(Duration.between(server.clock.instant(), Instant.now()));
      Session owner = server.addUser("test", "tester", "Admin");
      S3Key key =
          S3Key.create(server.admin("POST", "test/tester/.keys"), server.http(), server.clock);
      String page = "http://app.test:" + site.http().base().getPort();
      Files.writeString(folder.resolve("signer.py"), SIGNER);
      String signed =
          new Shell(folder)
              .with("URL", server.http().base().toString())
              .with("PAGE", page)
              .with("AWS_ACCESS_KEY_ID", key.id())
              .with("AWS_SECRET_ACCESS_KEY", key.secret())
              .with("AWS_DEFAULT_REGION", "us-east-1")
              .with("AWS_EC2_METADATA_DISABLED", "true")
              .run("/usr/bin/python3", "signer.py")
              .succeeded();

      ChromeDriver browser =
          new ChromeDriver(
              new ChromeDriverService.Builder()
                  .usingDriverExecutable(OfflineChromium.driver())
                  .build(),
              new ChromeOptions()
                  .setBinary(OfflineChromium.browser())
                  .addArguments(OfflineChromium.arguments()));
      try {
        browser.get(page.replace("app.test", "other.test"));
        assertThat(browser.executeAsyncScript(UPLOADER, signed))
            .isEqualTo(
                List.of("TypeError", "TypeError", "TypeError", "TypeError", "TypeError", "0"));
        owner.head("/photos/put.txt").expect(404);
        // CORS keeps a page from reading the reply to a form, and never from posting it.
        owner.delete("/photos/up/fetch.txt").expect(204);

        browser.get(page);
        assertThat(browser.executeAsyncScript(UPLOADER, signed))
            .isEqualTo(
                List.of(
                    "TypeError",
                    "200 \"9dd4e461268c8034f5c8564e155c67a6\"",
                    "403 SignatureDoesNotMatch",
                    "201 up/fetch.txt",
                    "400 EntityTooLarge",
                    "201"));

        browser.executeScript(PLAIN_FORM, signed);
        Path file = Files.writeString(folder.resolve("chosen.txt"), "chosen");
        browser.findElement(By.name("file")).sendKeys(file.toString());
        browser.findElement(By.name("go")).click();
        soon(
            () ->
                assertThat(browser.getCurrentUrl())
                    .startsWith(page + "/done?bucket=photos&key=up%2Fchosen.txt&etag="));
      } finally {
        browser.quit();
      }
      assertThat(owner.read("/photos/put.txt")).isEqualTo("x");
      assertThat(owner.read("/photos/up/fetch.txt")).isEqualTo("fetched");
      assertThat(owner.read("/photos/up/chosen.txt")).isEqualTo("chosen");
      owner.head("/photos/up/large.txt").expect(404);
    }
  }

  private static final class Page extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.setContentType("text/html");
      response.getWriter().write("<!doctype html><title>Another origin</title>");
    }
  }
}
