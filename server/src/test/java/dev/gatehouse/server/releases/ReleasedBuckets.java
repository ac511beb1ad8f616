package dev.gatehouse.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.tempurl.TempUrlKey;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Properties;

/** AWS policies, what is kept for a bucket, and the new kinds of object, since 0.2.0. */
record ReleasedBuckets(InProcessServer server, Properties issued) {
  private static final String ORIGIN = "https://app.example";
  private static final TempUrlKey ACCOUNT_KEY = new TempUrlKey("the account's key");
  private static final TempUrlKey CONTAINER_KEY = new TempUrlKey("the container's key");
  private static final String CRC32_OF_TEXT = "O4unxw==";
  private static final String CRC32_OF_XS = "xWFIKA==";

  void record() {
    Session owner = server.addUser("shop", "owner", "Admin");
    S3Key key = newKey("owner_s3", "shop/owner", "{}");
    key.send("PUT", "/goods").expect(200);
    List.of("shared/o", "role/o", "role/other", "denied")
        .forEach(o -> owner.upload("/goods/" + o, o));
    recordPolicies(key);
    recordBucket(owner, key);
    recordObjects(owner, key);
  }

  void assertKept() {
    Session owner = server.logIn("shop:owner", "testing");
    assertPolicies(owner);
    assertBucket(owner);
    assertObjects(owner);
  }

  private void recordPolicies(S3Key key) {
    server.addUser("partner", "ann", "Admin");
    newKey("partner_s3", "partner/ann", "{}");
    String bucketPolicy =
        policy(
            getObject("Allow", "'Principal':{'AWS':'arn:aws:iam::partner:user/ann'},", "shared/*"),
            getObject("Deny", "'Principal':'*',", "denied"));
    key.request("PUT", "/goods?policy").body(bucketPolicy).send().expect(204);

    server.addUser("shop", "clerk");
    String narrow = policy(getObject("Allow", "", "role/*"));
    server.admin("PUT", "shop/.policies/aws").body(narrow).send().expect(201);
    server
        .admin("PUT", "shop/.roles/clerks")
        .body("{\"policies\": [\"aws\"], \"default_members\": [\"clerk\"]}")
        .send()
        .expect(201);
    newKey("aws_role_s3", "shop/clerk", "{}");
    newKey("policy_s3", "shop/owner", "{\"policy\": " + narrow + "}");
    String session = "Action=AssumeRole&RoleSessionName=test&RoleArn=arn:aws:iam::shop:role/clerks";
    String narrower = policy(getObject("Allow", "", "role/o"));
    issued.setProperty(
        "session_policy_sts",
        Release.text(
            key("aws_role_s3")
                .temporary(
                    session + "&Policy=" + URLEncoder.encode(narrower, StandardCharsets.UTF_8))));
    switchKey(newKey("off_s3", "shop/owner", "{\"description\": \"spare\"}"), false);
  }

  private void assertPolicies(Session owner) {
    server.http().get("/goods/shared/o").send().expect(403);
    key("partner_s3").send("GET", "/goods/shared/o").expect(200);
    owner.get("/goods/denied").send().expect(403);
    for (String name : List.of("aws_role_s3", "policy_s3", "session_policy_sts")) {
      key(name).send("GET", "/goods/role/o").expect(200);
      key(name).send("GET", "/goods/shared/o").expect(403);
    }
    key("aws_role_s3").send("GET", "/goods/role/other").expect(200);
    key("session_policy_sts").send("GET", "/goods/role/other").expect(403);

    key("off_s3").send("GET", "/goods/role/o").expect(403);
    assertThat(switchKey(key("off_s3"), true).text()).contains("spare");
    key("off_s3").send("GET", "/goods/role/o").expect(200);
  }

  private void recordBucket(Session owner, S3Key key) {
    key.request("PUT", "/goods?publicAccessBlock")
        .body(
            "<PublicAccessBlockConfiguration><BlockPublicAcls>true</BlockPublicAcls></PublicAccessBlockConfiguration>")
        .send()
        .expect(200);
    key.request("PUT", "/goods?cors")
        .body(
            "<CORSConfiguration><CORSRule><AllowedOrigin>%s</AllowedOrigin><AllowedMethod>PUT</AllowedMethod></CORSRule></CORSConfiguration>"
                .formatted(ORIGIN))
        .send()
        .expect(200);
    owner.post("").header(TempUrlKey.OF_ACCOUNT, ACCOUNT_KEY.key()).send().expect(204);
    owner
        .post("/goods")
        .header(TempUrlKey.OF_CONTAINER + "-2", CONTAINER_KEY.key())
        .header("X-Container-Sync-Key", "the sync key")
        .send()
        .expect(204);
  }

  private void assertBucket(Session owner) {
    owner.post("/goods").header("X-Container-Read", ".r:*").send().expect(400);
    Http.Request preflight =
        server
            .http()
            .request("OPTIONS", "/goods/new")
            .header("Origin", ORIGIN)
            .header("Access-Control-Request-Method", "PUT");
    assertThat(preflight.send().header("Access-Control-Allow-Origin")).isEqualTo(ORIGIN);
    for (TempUrlKey key : List.of(ACCOUNT_KEY, CONTAINER_KEY)) {
      server.http().get(key.url("GET", "/v1/AUTH_shop/goods/role/o")).send().expect(200);
    }
    assertThat(owner.head("/goods").header("X-Container-Sync-Key")).isEqualTo("the sync key");
    server.logIn("acme:owner", "testing").put("/goods").send().expect(409);
  }

  private void recordObjects(Session owner, S3Key key) {
    owner.upload("/goods/segments/1", "one");
    owner.upload("/goods/segments/2", "two");
    owner.put("/goods/dynamic").header("X-Object-Manifest", "goods/segments/").send().expect(201);
    owner.upload(
        "/goods/static?multipart-manifest=put",
        "[{\"path\": \"/goods/segments/2\"}, {\"path\": \"/goods/segments/1\"}]");
    key.request("PUT", "/goods/summed")
        .header("x-amz-checksum-crc32", CRC32_OF_TEXT)
        .body("text")
        .send()
        .expect(200);
    // A checksum that follows so long a body is stored apart.
    key.request("PUT", "/goods/trailing")
        .mode(S3Key.UNSIGNED_TRAILER)
        .trailer("x-amz-checksum-crc32", CRC32_OF_XS)
        .body("x".repeat(70_000))
        .send()
        .expect(200);
    complete(key, "/goods/joined", startUpload(key, "/goods/joined"));
    issued.setProperty("upload_id", startUpload(key, "/goods/pending"));
  }

  private void assertObjects(Session owner) {
    S3Key key = key("owner_s3");
    assertThat(owner.read("/goods/dynamic")).isEqualTo("onetwo");
    assertThat(owner.read("/goods/static")).isEqualTo("twoone");
    assertThat(owner.get("/goods?format=json&prefix=static").send().json().at("/0/bytes").asInt())
        .isEqualTo(6);
    assertThat(checksum(key, "/goods/summed")).isEqualTo(CRC32_OF_TEXT);
    assertThat(checksum(key, "/goods/trailing")).isEqualTo(CRC32_OF_XS);
    complete(key, "/goods/pending", issued.getProperty("upload_id"));
    for (String path : List.of("/goods/joined", "/goods/pending")) {
      Http.Response object = key.send("GET", path).expect(200);
      assertThat(object.text()).isEqualTo("part");
      assertThat(object.header("ETag")).endsWith("-1\"");
    }
  }

  private static String checksum(S3Key key, String path) {
    return key.request("HEAD", path)
        .header("x-amz-checksum-mode", "ENABLED")
        .send()
        .header("x-amz-checksum-crc32");
  }

  private static String startUpload(S3Key key, String path) {
    String id = S3Key.elements(key.send("POST", path + "?uploads").expect(200), "UploadId").get(0);
    key.request("PUT", path + "?partNumber=1&uploadId=" + id).body("part").send().expect(200);
    return id;
  }

  private static void complete(S3Key key, String path, String id) {
    String upload = path + "?uploadId=" + id;
    key.request("POST", upload)
        .body(
            "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>%s</ETag></Part></CompleteMultipartUpload>"
                .formatted(S3Key.elements(key.send("GET", upload), "ETag").get(0)))
        .send()
        .expect(200);
  }

  private S3Key newKey(String name, String user, String body) {
    Http.Request create = server.admin("POST", user + "/.keys").body(body);
    S3Key key = S3Key.create(create, server.http(), server.clock);
    issued.setProperty(name, Release.text(key));
    return key;
  }

  private S3Key key(String name) {
    return Release.key(server, issued.getProperty(name));
  }

  private Http.Response switchKey(S3Key key, boolean on) {
    Http.Request change = server.admin("POST", "shop/owner/.keys/" + key.id());
    return change.body("{\"enabled\": " + on + "}").send().expect(200);
  }

  private static String getObject(String effect, String principal, String keys) {
    return "{'Effect':'%s',%s'Action':'s3:GetObject','Resource':'arn:aws:s3:::goods/%s'}"
        .formatted(effect, principal, keys);
  }

  private static String policy(String... statements) {
    return ("{'Version':'2012-10-17','Statement':[" + String.join(",", statements) + "]}")
        .replace('\'', '"');
  }
}
