package dev.gatehouse.server.tempurl;

import static dev.gatehouse.server.tempurl.TempUrlKey.OF_ACCOUNT;
import static dev.gatehouse.server.tempurl.TempUrlKey.OF_CONTAINER;
import static dev.gatehouse.server.tempurl.TempUrlKey.field;
import static dev.gatehouse.server.tempurl.TempUrlKey.file;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.server.fixture.StorageFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.StoreContents;
import dev.gatehouse.testkit.Vectors;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Temporary URLs and forms on the bundled server. */
class TempUrlTest extends StorageFixture {
  private static final TempUrlKey KEY = new TempUrlKey("mykey");
  private static final TempUrlKey WRONG = new TempUrlKey("wrong");

  private String root;

  @BeforeEach
  void setKey() {
    root = owner.storagePath();
    owner.post("").header(OF_ACCOUNT, KEY.key()).send().expect(204);
    owner.upload("/c/o", "hello");
  }

  @Test
  void eachUrlOfSwiftsOwnClientGetsSwiftsAnswer() {
    Session p1 = server.addUser("p1", "owner", "Admin");
    p1.post("").header(OF_ACCOUNT, "mykey").header(OF_ACCOUNT + "-2", "clé").send().expect(204);
    p1.put("/c").header(OF_CONTAINER, "ckey").send().expect(201);
    JsonNode vectors = Vectors.read("tempurl").path("vectors");
    assertThat(vectors).hasSize(10);
    for (JsonNode vector : vectors) {
      String target = vector.path("request_target").asText();
      String method = vector.path("method").asText();
      server.http().put(target.split("\\?", 2)[0]).token(p1.token()).body("x").send().expect(201);

      assertThat(send(method, target).status())
          .as(vector.path("name").asText())
          .isEqualTo(vector.path("swift_status").asInt());
      send(method, target.replaceFirst("(temp_url_expires=20)(00|33)", "$134")).expect(401);
    }
    // Swift's own example of a form.
    String fields = KEY.fields("/v1/AUTH_p1/c/up_", "", 5, 1, 2_000_000_000L);
    assertThat(fields).contains("47566e235acc5c5dc7e06c610be8bd11029778824c4ecc91660952d8af7dc591");
    TempUrlKey.form(server.http(), "/v1/AUTH_p1/c/up_", fields + file("a", "12345"))
        .send()
        .expect(201);
    assertThat(p1.read("/c/up_a")).isEqualTo("12345");
  }

  @Test
  void aRefusalIsNotOfferedAsTheFile() {
    owner.put("/c2").send().expect(201);
    owner.put("/c/far").header("X-Object-Manifest", "c2/part").body("").send().expect(201);
    owner.post("/c").header(OF_CONTAINER, "ckey").send().expect(204);

    Http.Response refusal = send("GET", new TempUrlKey("ckey").url("GET", root + "/c/far"));

    assertThat(refusal.expect(403).header("Content-Disposition")).isNullOrEmpty();
    assertThat(refusal.header("Expires")).isNullOrEmpty();
  }

  @Test
  void aUrlIsForOneMethodOneObjectAndItsTime() {
    owner.upload("/c/p", "private");
    long soon = server.clock.instant().getEpochSecond() + 5;
    String url = KEY.url("GET", root + "/c/o", soon);

    assertThat(send("GET", url).expect(200).text()).isEqualTo("hello");
    send("GET", url + "&temp_url_sig=0").expect(200);
    for (String method : List.of("PUT", "POST", "DELETE", "COPY")) {
      send(method, url).expect(401);
    }
    send("COPY", KEY.url("COPY", root + "/c/o")).expect(401);
    send("GET", url.replace("/c/o", "/c/p")).expect(401);
    send("GET", KEY.url("GET", root + "/c")).expect(401);
    send("GET", KEY.url("GET", root + "/c/none")).expect(404);
    Http.Response besideToken =
        server.http().get(WRONG.url("GET", root + "/c/o")).token(owner.token()).send();
    assertThat(besideToken.expect(401).text()).isEqualTo("Temp URL invalid\n");
    for (String method : List.of("GET", "HEAD", "PUT", "POST", "DELETE")) {
      send("HEAD", KEY.url(method, root + "/c/o")).expect(method.equals("DELETE") ? 401 : 200);
    }
    server.clock.advance(Duration.ofSeconds(5));
    send("GET", url).expect(401);
    assertThat(owner.read("/c/o")).isEqualTo("hello");
  }

  @Test
  void aPrefixAndARangeBindAsTheyAreSigned() {
    owner.upload("/c/gone", "x");
    String query = "?temp_url_expires=4000000000&temp_url_sig=";
    String go = query + KEY.sign("GET\n4000000000\nprefix:" + root + "/c/go");
    send("GET", root + "/c/gone" + go + "&temp_url_prefix=go").expect(200);
    send("GET", root + "/c/o" + go + "&temp_url_prefix=go").expect(401);
    send("GET", root + "/c/o" + go + "&temp_url_prefix=").expect(401);
    send("GET", root + "/c/gone" + go).expect(401);
    for (String range : List.of("127.0.0.0/8", "127.0.0.1/8", "192.0.2.0/24")) {
      String signature = KEY.sign("ip=" + range + "\nGET\n4000000000\n" + root + "/c/o");
      server
          .http()
          .get(root + "/c/o" + query + signature + "&temp_url_ip_range=" + range)
          .header("X-Forwarded-For", "192.0.2.1")
          .send()
          .expect(range.equals("127.0.0.0/8") ? 200 : 401);
    }
  }

  @Test
  void aDownloadIsNamedAndHidesPrivateMetadata() {
    owner
        .post("/c/o")
        .header("X-Object-Meta-Cost", "1")
        .header("X-Object-Meta-Public-A", "2")
        .send();
    String url = KEY.url("GET", root + "/c/o");

    for (String method : List.of("GET", "HEAD")) {
      Http.Response reply = send(method, url).expect(200);
      assertThat(reply.header("X-Object-Meta-Cost")).isEmpty();
      assertThat(reply.header("X-Object-Meta-Public-A")).isEqualTo("2");
      assertThat(reply.header("Expires")).isEqualTo("Tue, 02 Oct 2096 07:06:40 GMT");
      assertThat(reply.header("Content-Disposition"))
          .isEqualTo("attachment; filename=\"o\"; filename*=UTF-8''o");
    }
    owner.post("/c/o").header("Content-Disposition", "stored").send().expect(202);
    assertThat(send("GET", url).header("Content-Disposition")).isEqualTo("stored");
    assertThat(send("GET", url + "&inline").header("Content-Disposition")).isEqualTo("inline");
    assertThat(send("GET", url + "&filename=a+%22%0A").header("Content-Disposition"))
        .isEqualTo("attachment; filename=\"a %22%0A\"; filename*=UTF-8''a%20%22%0A");
    assertThat(send("GET", KEY.url("GET", root + "/c/none")).header("Expires")).isEmpty();
  }

  @Test
  void anUploadNeitherCopiesNorStoresAPointer() {
    String url = KEY.url("PUT", root + "/c/new");
    for (String header :
        List.of("X-Copy-From", "X_Copy_From", "X-Object-Manifest", "X-Symlink-Target")) {
      Http.Response reply = server.http().put(url).header(header, "c/o").send();
      assertThat(reply.expect(400).text()).contains("A temporary URL cannot");
    }
    owner.head("/c/new").expect(404);

    String manifest = "[{\"path\": \"/c/o\"}]";
    server.http().put(url + "&multipart-manifest=put").body(manifest).send().expect(201);
    assertThat(owner.read("/c/new")).isEqualTo(manifest);
  }

  @Test
  void aContainersKeyStaysInItAndEndsWithIt() {
    TempUrlKey key = new TempUrlKey("ckey");
    owner.put("/d").header(OF_CONTAINER + "-2", key.key()).send().expect(201);
    String url = key.url("PUT", root + "/d/o");
    send("PUT", url).expect(201);
    send("GET", key.url("GET", root + "/c/o")).expect(401);
    send("GET", KEY.url("GET", stranger().storagePath() + "/c/o")).expect(401);
    send("GET", KEY.url("GET", "/v1/AUTH_.auth/" + account + "/owner")).expect(401);

    owner.delete("/d/o").expect(204);
    owner.delete("/d").expect(204);
    owner.put("/d").send().expect(201);

    send("PUT", url).expect(401);
    assertThat(owner.head("/d").header(OF_CONTAINER + "-2")).isEmpty();
  }

  @Test
  void aSuspendedOrDeletedAccountHasNoUrls() {
    String url = KEY.url("GET", root + "/c/o");
    send("GET", url).expect(200);
    setSuspended(true);
    assertThat(send("GET", url).expect(401).text()).contains("suspended");
    assertThat(send("GET", WRONG.url("GET", root + "/c/o")).text()).doesNotContain("suspended");
    post(KEY.fields(root + "/c", "", 9, 1) + file("a", "x")).expect(401);
    setSuspended(false);
    send("GET", url).expect(200);

    owner = server.logIn(account + ":owner", "testing");
    owner.delete("/c/o").expect(204);
    owner.delete("/c").expect(204);
    server.admin("DELETE", account + "/owner").send().expect(204);
    server.admin("DELETE", account).send().expect(204);
    send("GET", url).expect(401);
    assertThat(StoreContents.contents(server.files).keySet())
        .noneMatch(name -> name.startsWith(".storage_key/" + account));

    Session heir = server.addUser(account, "owner", "Admin");
    heir.put("/c").send().expect(201);
    heir.upload("/c/o", "the heir's");
    send("GET", url).expect(401);
  }

  @Test
  void aDenyInTheBucketsPolicyHolds() {
    String policy =
        """
        {"Version": "2012-10-17", "Statement": [{"Effect": "Deny", "Principal": "*",
         "Action": ["s3:GetObject", "s3:PutObject"], "Resource": "arn:aws:s3:::c/o*"}]}""";
    S3Key.create(server.admin("POST", account + "/owner/.keys"), server.http(), server.clock)
        .request("PUT", "/c?policy")
        .body(policy)
        .send()
        .expect(204);

    send("GET", KEY.url("GET", root + "/c/o")).expect(403);
    send("PUT", KEY.url("PUT", root + "/c/p")).expect(201);
    post(KEY.fields(root + "/c", "", 9, 1) + file("other", "x")).expect(403);
    assertThat(owner.read("/c")).isEqualTo("o\np\n");
  }

  @Test
  void infoNamesBoth() {
    JsonNode info = server.http().get("/info").send().json();

    assertThat(info.at("/tempurl/methods")).hasSize(5);
    assertThat(info.at("/formpost/allowed_digests").toString()).contains("sha512");
  }

  @Test
  void aFormStoresItsFilesAndRedirects() {
    String files =
        field("content-type", "text/x-a") + file("", "") + file("é ;%41", "1") + file("d/b", "");

    Http.Response reply = post(KEY.fields(root + "/c", "/done?a=1#top", 1, 2) + files).expect(303);

    assertThat(reply.header("Location")).isEqualTo("/done?a=1&status=201&message=#top");
    assertThat(owner.read("/c")).isEqualTo("d/b\no\né ;%41\n");
    assertThat(owner.head("/c/d/b").header("Content-Type")).isEqualTo("text/x-a");
  }

  @Test
  void aFormThatIsRefusedStoresNothingAndRedirectsNobodyUnverified() {
    String path = root + "/c";
    String good = KEY.fields(path, "", 5, 1);
    refused(
        WRONG.fields(path, "https://example.com/", 5, 0) + file("a", "x"),
        401,
        "Invalid Signature");
    refused(KEY.fields(path + "/up", "", 5, 1) + file("a", "x"), 401, "Invalid Signature");
    refused(good + field("max_file_size", 6) + file("a", "123456"), 401, "Invalid Signature");
    refused(file("a", "x") + good, 401, "Invalid Signature");
    refused(KEY.fields(path, "/done", 5, 1, 1) + file("a", "x"), 401, "Form Expired");
    refused(KEY.fields(path, "/done", 5, 1) + file("a", "123456"), 400, "max_file_size");
    refused(good + file("../z", "x"), 400, ".. segment");
    refused(good + field("x_delete_after", 5) + file("a", "x"), 400, "expiring objects");
    refused(good, 400, "no files");
    TempUrlKey.form(server.http(), path, "").body(good + file("a", "x")).send().expect(400);
    assertThat(owner.read("/c")).isEqualTo("o\n");

    refused(good + file("a", "x") + file("b", "x"), 400, "max file count");
    assertThat(owner.read("/c")).isEqualTo("a\no\n");
  }

  @Test
  void aFormWithAMacaroonsCookieIsLeftToTheServlet() {
    String scope = "{\"scopes\": [{\"methods\": [\"POST\"], \"routes\": [\"%s/c/o\"]}]}";
    Http.Request mint = server.http().post("/auth/v2/.macaroons").token(owner.token());
    String macaroon = mint.body(scope.formatted(root)).send().json().path("POST").asText();

    TempUrlKey.form(server.http(), root + "/c/o", field("a", 1))
        .header("Cookie", "gatehouse-POST=" + macaroon)
        .header("X-Object-Meta-Colour", "red")
        .send()
        .expect(202);

    assertThat(owner.head("/c/o").header("X-Object-Meta-Colour")).isEqualTo("red");
  }

  @Test
  void theHeadersOfAFormsRequestDoNotReachItsFiles() {
    TempUrlKey.form(
            server.http(),
            root + "/c?multipart-manifest=put",
            KEY.fields(root + "/c", "", 5, 1) + file("a", ""))
        .header("X-Copy-From", "c/o")
        .header("X-Object-Manifest", "c/o")
        .send()
        .expect(201);

    assertThat(owner.read("/c/a")).isEmpty();
  }

  private void setSuspended(boolean suspended) {
    server
        .admin("PUT", account + "/.status")
        .body("{\"enabled\": " + !suspended + "}")
        .send()
        .expect(204);
  }

  private void refused(String parts, int status, String cause) {
    Http.Response reply = post(parts).expect(status);
    assertThat(reply.text()).contains(cause);
    assertThat(reply.header("Location")).isEmpty();
  }

  private Http.Response post(String parts) {
    return TempUrlKey.form(server.http(), root + "/c", parts).send();
  }

  private Http.Response send(String method, String url) {
    return server.http().request(method, url).send();
  }
}
