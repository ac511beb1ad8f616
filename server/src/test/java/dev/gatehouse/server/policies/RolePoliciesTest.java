package dev.gatehouse.server.policies;

import static java.time.ZoneOffset.UTC;
import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** AWS documents as the policies of roles, on both faces. */
class RolePoliciesTest extends PolicyFixture {
  @Test
  void aHomeFolderHoldsThroughSwift() {
    Session joe = server.addUser(account, "joe");
    grant(
        "joe",
        "home",
        statement("Allow", "s3:*Object", "c/${aws:username}/*"),
        statement("Allow", "s3:ListBucket", "c")
            + ",'Condition':{'StringLike':{'s3:prefix':'${aws:username}/*'}}");
    owner.upload("/c/ann/secret", "hers");
    joe.upload("/c/joe/a", "his");

    assertThat(joe.read("/c?prefix=joe/")).isEqualToIgnoringNewLines("joe/a");
    for (String path :
        new String[] {"/c", "/c?prefix=ann/", "/c?prefix=joe/&prefix=ann/", "/c/ann/secret"}) {
      assertThat(joe.get(path).send().expect(403).text()).doesNotContain("hers");
    }
    assertThat(explain("joe", "GET", owner.storagePath() + "/c?prefix=joe/&path=ann", ""))
        .contains("undecidable: the listing is by path");
    joe.put("/c/joe/b").header("X-Copy-From", "c/ann/secret").send().expect(403);
    owner.head("/c/joe/b").expect(404);

    server.watched.drain();
    joe.get("/c/joe/a").send().expect(200);
    assertThat(server.watched.drain().toString()).doesNotContain(".policies", ".roles");
  }

  @ParameterizedTest
  @CsvSource({
    "ListAllMyBuckets, GET, /",
    "CreateBucket, PUT, /new",
    "DeleteBucket, DELETE, /c",
    "ListBucket, GET, /c?list-type=2",
    "ListBucket, HEAD, /c",
    "GetBucketLocation, GET, /c?location",
    "ListBucketMultipartUploads, GET, /c?uploads",
    "GetObject, HEAD, /c/k",
    "PutObject, PUT, /c/k",
    "PutObject, POST, /c/k?uploads",
    "PutObject, PUT, /c/k?partNumber=1&uploadId=u",
    "PutObject, POST, /c/k?uploadId=u",
    "ListMultipartUploadParts, GET, /c/k?uploadId=u",
    "AbortMultipartUpload, DELETE, /c/k?uploadId=u",
    "DeleteObject, DELETE, /c/k"
  })
  void eachOperationNeedsItsActionAndNoOther(String action, String method, String target) {
    String only = statement("Allow", "s3:" + action, "*");
    keyOf("owner", only.replace("'Action'", "'NotAction'")).send(method, target).expect(403);
    assertThat(keyOf("owner", only).send(method, target).status())
        .isNotEqualTo(403)
        .isLessThan(500);
  }

  @Test
  void aSwiftRequestCannotPassForAnS3Operation() {
    Session joe = server.addUser(account, "joe");
    grant("joe", "abort", statement("Allow", "s3:AbortMultipartUpload", "c/*"));
    owner.upload("/c/a", "x");
    joe.delete("/c/a?uploadId=u").expect(403);
    owner.head("/c/a").expect(200);
  }

  @Test
  void aDenyHoldsForAnOwnerAndAgainstAnAclAndTheRoleHeader() {
    Session joe = server.addUser(account, "joe");
    owner.post("/c").header("X-Container-Write", account + ":joe").send().expect(204);
    owner.upload("/c/keep/a", "x");
    owner.upload("/c/other", "x");
    String keep = "'Sid':'Keep'," + statement("Deny", "s3:DeleteObject", "c/keep/*");
    grant("owner", "keep", keep);
    grant("owner", "all", EVERYTHING);
    grant("joe", "keep-too", keep);
    S3Key key = keyOf("owner");

    joe.delete("/c/keep/a").expect(403);
    owner.request("DELETE", "/c/keep/a").header("Role", "all").send().expect(403);
    key.send("DELETE", "/c/keep/a").expect(403);
    String both =
        "<Delete><Object><Key>keep/a</Key></Object><Object><Key>other</Key></Object></Delete>";
    assertThat(S3Key.elements(key.request("POST", "/c?delete").body(both).send(), "Code"))
        .containsExactly("AccessDenied");
    assertThat(owner.read("/c")).isEqualToIgnoringNewLines("keep/a");
    assertThat(explain("owner", "DELETE", owner.storagePath() + "/c/keep/a", ""))
        .isEqualTo(
            "Statement[0] (Sid \"Keep\") of the policy keep, in the role keep, denies s3:DeleteObject on arn:aws:s3:::c/keep/a");

    admin("DELETE", ".roles/keep").send().expect(204);
    key.send("DELETE", "/c/keep/a").expect(204);
  }

  @Test
  void eitherLanguageTakesBackWhatTheOtherAllows() {
    Session joe = server.addUser(account, "joe");
    grant(
        "joe",
        "aws",
        statement("Allow", "s3:PutObject", "c/a*"),
        statement("Deny", "s3:PutObject", "c/b2"));
    admin("PUT", ".policies/own")
        .body(json("{'rules':['CAN putobject /c/b*','CAN NOT putobject /c/a2']}"))
        .send()
        .expect(201);
    admin("PUT", ".roles/own")
        .body(json("{'policies':['own'],'default_members':['joe']}"))
        .send()
        .expect(201);
    for (String name : new String[] {"a1", "a2", "b1", "b2"}) {
      joe.put("/c/" + name).body("x").send().expect(name.endsWith("1") ? 201 : 403);
    }
    assertThat(owner.read("/c").lines()).containsExactly("a1", "b1");
    assertThat(explain("joe", "PUT", "/c/a1", ""))
        .endsWith("Statement[0] of the policy aws, in the role aws, allows s3:PutObject");
  }

  @Test
  void conditionsSeeTheRequest() {
    owner.upload("/c/a", "x");
    S3Key key =
        keyOf(
            "owner",
            EVERYTHING
                + ",'Condition':{'IpAddress':{'aws:SourceIp':['127.0.0.0/8','::1']},'Bool':{'aws:SecureTransport':false},"
                + "'StringEquals':{'s3:signatureversion':'AWS4-HMAC-SHA256','aws:PrincipalArn':'arn:aws:iam::%s:user/owner'},"
                    .formatted(owner.accountId())
                + "'NumericLessThanIfExists':{'s3:signatureAge':60000,'s3:max-keys':10},"
                + "'StringNotLike':{'s3:x-amz-copy-source':'c/a*'}}");
    key.send("GET", "/c?max-keys=9").expect(200);
    key.send("GET", "/c?max-keys=10").expect(403);
    key.request("PUT", "/c/b").header("x-amz-copy-source", "/c/%61").send().expect(403);
    owner.head("/c/b").expect(404);
    var url = key.request("GET", "/c/a").presigned(600);
    String httpDate = RFC_1123_DATE_TIME.format(server.clock.instant().atOffset(UTC));
    var withHttpDate = key.request("GET", "/c/a").presigned(600, httpDate);
    url.send().expect(200);
    withHttpDate.send().expect(200);
    server.clock.advance(Duration.ofSeconds(61));
    url.send().expect(403);
    withHttpDate.send().expect(403);
  }

  @Test
  void theRouteTakesADocumentInEachFormAndGivesItBack() {
    String document = document(EVERYTHING);
    String shown = admin("PUT", ".policies/p").body(document).send().expect(201).text();
    admin("PUT", ".policies/p").body(shown).send().expect(200);
    String asText = "{\"document\":\"" + document.replace("\"", "\\\"") + "\"}";
    assertThat(admin("PUT", ".policies/p").body(asText).send().expect(200).text()).isEqualTo(shown);

    String mixed = "{\"rules\":[\"CAN getobject\"],\"document\":" + document + "}";
    assertThat(admin("PUT", ".policies/p").body(mixed).send().expect(400).text())
        .contains("not both");
    assertThat(
            admin("PUT", ".policies/p")
                .body(document.replace("Allow", "Permit"))
                .send()
                .expect(400)
                .text())
        .contains("at Statement[0].Effect");
    assertThat(admin("GET", ".policies/p").send().json().path("document").toString())
        .isEqualTo(document);
  }
}
