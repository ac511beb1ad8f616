package dev.gatehouse.server.buckets;

import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;
import static dev.gatehouse.testkit.S3Key.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.tempurl.TempUrlKey;
import dev.gatehouse.server.workloads.TokenIssuer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.SshSigner;
import dev.gatehouse.testkit.form.S3Form;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Looks for a way around a Deny: by another credential, another spelling or a backup. */
class BucketDenyTest extends BucketFixture {
  private static final String DENIED = "403 AccessDenied";
  private static final String ALL_OF_S3 = "{'Effect':'Allow','Action':'s3:*','Resource':'*'}";

  @Override
  Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(GLOBAL);
    settings.put("basic_auth", "true");
    return settings;
  }

  @Test
  void itHoldsForEveryOtherWayToWrite() {
    TempUrlKey urlKey = new TempUrlKey("the-key");
    owner.post(bucket).header(TempUrlKey.OF_CONTAINER, urlKey.key()).send().expect(204);
    String container = owner.storagePath() + bucket;
    String basic = Base64.getEncoder().encodeToString((account + "/owner:testing").getBytes(UTF_8));
    String swiftForm = urlKey.fields(container, "", 9, 1) + TempUrlKey.file("secret", "x");
    Http http = server.http();
    List<Http.Request> writes =
        List.of(
            signedBySsh(http.request("PUT", container + "/secret").body("x")),
            http.request("PUT", container + "/secret")
                .header("Authorization", "Basic " + basic)
                .body("x"),
            http.request("PUT", container + "/secret").token(keystoneToken()).body("x"),
            workloadKey().request("PUT", bucket + "/secret").body("x").signed(),
            http.request("PUT", urlKey.url("PUT", container + "/secret")).body("x"),
            TempUrlKey.form(http, container, swiftForm),
            new S3Form(key, bucket).fixed("key", "secret").request("x"),
            new S3Form(key, bucket).fixed("key", "secret").v2().request("x"));
    for (Http.Request write : writes) {
      assertThat(write.send().status()).isIn(200, 201, 204);
      assertThat(owner.read(bucket + "/secret")).isEqualTo("x");
      owner.upload(bucket + "/secret", "hidden");
    }

    putPolicy(statement("Deny", ANYONE, "PutObject", "/secret")).expect(204);
    assertThat(writes).allSatisfy(write -> write.send().expect(403));
    assertThat(owner.read(bucket + "/secret")).isEqualTo("hidden");
  }

  private Http.Request signedBySsh(Http.Request request) {
    SshSigner signer = SshSigner.ed25519();
    Http.Response added =
        server.admin("POST", account + "/owner/.ssh-keys").body(signer.publicPem()).send();
    String id = "/" + account + "/owner/keys/" + added.json().path("fingerprint").asText();
    String now = SshSigner.date(server.clock.instant());
    return request
        .header("Date", now)
        .header("Authorization", signer.authorization(id, "date: " + now));
  }

  private String keystoneToken() {
    String login =
        "{'auth':{'identity':{'methods':['password'],'password':{'user':{'name':'%s:owner','password':'testing'}}}}}";
    return server
        .http()
        .post("/auth/v3/auth/tokens")
        .body(login.formatted(account).replace('\'', '"'))
        .send()
        .expect(201)
        .header("X-Subject-Token");
  }

  private S3Key workloadKey() {
    String role = "{'policies':['p'],'trust':[{'provider':'k','audience':'a','subject':'job'}]}";
    server.admin("PUT", account + "/.providers/k").body(KUBERNETES.settings()).send().expect(201);
    server.admin("PUT", account + "/.policies/p").body(document(ALL_OF_S3)).send().expect(201);
    server.admin("PUT", account + "/.roles/ci").body(role.replace('\'', '"')).send().expect(201);
    String token = KUBERNETES.sign(KUBERNETES.claims(server.clock, "a", "job"));
    return TokenIssuer.keyIn(
        TokenIssuer.trade(server.http(), account, "ci", token, "").send(),
        server.http(),
        server.clock);
  }

  @Test
  void aSemicolonCannotPassOneOperationOffAsAnother() {
    putPolicy(
            statement("Allow", ANYONE, "GetObjectTagging", "/*"),
            statement("Allow", ANYONE, "AbortMultipartUpload", "/*").replace("AllowIt", "Abort"))
        .expect(204);
    assertThat(error(unsigned("GET", bucket + "/secret?x-id=;tagging"))).isEqualTo(DENIED);
    assertThat(error(unsigned("DELETE", bucket + "/secret?x-id=;uploadId"))).isEqualTo(DENIED);
    assertThat(owner.read(bucket + "/secret")).isEqualTo("hidden");

    owner.post(bucket).header("X-Container-Read", ".r:*").send().expect(204);
    putPolicy(statement("Deny", ANYONE, "GetObject", "/secret")).expect(204);
    assertThat(error(unsigned("GET", bucket + "/secret?x-id=;acl"))).isEqualTo(DENIED);
    unsigned("GET", bucket + "/public/o?x-id=a;b").expect(200);
  }

  @Test
  void aConditionThatNamesTheAnonymousCallerIsPublic() {
    String condition = ",'Condition':{'StringEquals':{'aws:%s':'anonymous'}}}";
    for (String name : List.of("userid", "PrincipalAccount")) {
      putPolicy(publicPrefix().replaceFirst("}$", condition.formatted(name))).expect(204);
      unsigned("GET", bucket + "/public/o").expect(200);
      assertThat(key.send("GET", bucket + "?policyStatus").text()).contains("<IsPublic>true");
    }
  }

  @Test
  void onlyWhoMayReadANameLearnsThatItIsMissing() {
    putPolicy(publicPrefix(), statement("Deny", ANYONE, "GetObject", "/public/o*")).expect(204);
    assertThat(error(unsigned("GET", bucket + "/public/missing"))).isEqualTo("404 NoSuchKey");
    assertThat(List.of("/secret", "/missing", "/public/o", "/public/other"))
        .allSatisfy(name -> assertThat(error(unsigned("GET", bucket + name))).isEqualTo(DENIED));
  }

  @Test
  void anExportKeepsTheDocumentsOfRolesAndKeys(@TempDir Path data) {
    giveRole(account, "owner", "{'Effect':'Deny','Action':'s3:DeleteObject','Resource':'*'}");
    String onlyPublic = ALL_OF_S3.replace("'*'", "'arn:aws:s3:::*/public/*'");
    S3Key narrow =
        S3Key.create(
            server
                .admin("POST", account + "/owner/.keys")
                .body("{\"policy\":" + document(onlyPublic) + "}"),
            server.http(),
            server.clock);
    String backup = data.resolve("backup").toString();
    gatehouse(folder, "export", backup).succeeded();
    gatehouse(data.resolve("restored"), "import", backup).succeeded();

    try (InProcessServer restored = new InProcessServer(data.resolve("restored/store"))) {
      S3Key whole = key.at(restored.http());
      whole.send("PUT", bucket).expect(200);
      assertThat(whole.send("DELETE", bucket + "/o").expect(403).text()).contains("the policy p");
      narrow.at(restored.http()).send("PUT", bucket + "/public/o").expect(200);
      narrow.at(restored.http()).send("PUT", bucket + "/secret").expect(403);
    }
  }
}
