package dev.gatehouse.server.policies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A statement is not met by something in a request that the storage server then ignores. */
class JudgedAsServedTest extends PolicyFixture {
  private static final String ONLY_COPIES =
      statement("Allow", "s3:PutObject", "c/live")
          + ",'Condition':{'StringLike':{'s3:x-amz-copy-source':'c/reviewed'}}";

  private Session joeWith(String... statements) {
    Session joe = server.addUser(account, "joe");
    grant("joe", "policy", statements);
    return joe;
  }

  private Session publisher() {
    owner.upload("/c/reviewed", "good");
    owner.upload("/c/draft", "bad");
    Session joe =
        joeWith(
            statement("Allow", "s3:GetObject", "c/*"),
            statement("Allow", "s3:ListBucket", "c"),
            ONLY_COPIES);
    joe.put("/c/live").header("X-Copy-From", "c/reviewed").send().expect(201);
    return joe;
  }

  @Test
  void anUploadWithAMisspelledHeaderIsNoCopy() {
    Session joe = publisher();
    S3Key key = keyOf("joe");
    key.request("PUT", "/c/live").header("x-amz-copy-source", "c/reviewed").send().expect(200);

    joe.put("/c/live").header("X.Copy.From", "c/reviewed").body("bad").send().expect(403);
    key.request("PUT", "/c/live")
        .header("x.amz.copy.source", "c/reviewed")
        .body("bad")
        .send()
        .expect(403);
    assertThat(owner.read("/c/live")).isEqualTo("good");
  }

  @Test
  void aManifestOfOtherObjectsIsNoCopy() {
    publisher()
        .put("/c/live")
        .header("X-Copy-From", "c/reviewed")
        .header("X-Object-Manifest", "c/draft")
        .send()
        .expect(403);
    assertThat(owner.read("/c/live")).isEqualTo("good");
  }

  @Test
  void aPostIsNoCopy() {
    Session joe = publisher();
    joe.post("/c/live")
        .header("X-Copy-From", "c/reviewed")
        .header("Content-Type", "text/html")
        .send()
        .expect(403);
    keyOf("joe")
        .request("POST", "/c/live?uploads")
        .header("x-amz-copy-source", "c/reviewed")
        .send()
        .expect(403);
    assertThat(owner.head("/c/live").header("Content-Type")).doesNotContain("html");
  }

  @Test
  void anUploadWithAnEmptySourceIsNoCopy() {
    Session joe =
        joeWith(
            statement("Allow", "s3:PutObject", "c/*")
                + ",'Condition':{'Null':{'s3:x-amz-copy-source':false}}");
    joe.put("/c/live").header("X-Copy-From", "").body("bad").send().expect(403);
    owner.head("/c/live").expect(404);
  }

  @Test
  void anotherAccountsNamesakeIsNotTheSource() {
    Session joe = publisher();
    Session other = stranger();
    other.put("/c").header("X-Container-Read", ".r:*").send().expect(201);
    other.post("/c").header("X-Container-Write", account + ":joe").send().expect(204);
    other.upload("/c/reviewed", "bad");

    joe.put("/c/live")
        .header("X-Copy-From", "c/reviewed")
        .header("X-Copy-From-Account", other.accountId())
        .send()
        .expect(403);
    joe.visiting(other)
        .request("COPY", "/c/reviewed")
        .header("Destination", "c/live")
        .header("Destination-Account", owner.accountId())
        .send()
        .expect(403);
    assertThat(owner.read("/c/live")).isEqualTo("good");

    joe.put("/c/live")
        .header("X-Copy-From", "c/reviewed")
        .header("X-Copy-From-Account", owner.accountId())
        .send()
        .expect(201);
    joe.request("COPY", "/c/reviewed").header("Destination", "c/live").send().expect(201);
  }

  @Test
  void aLimitThatSwiftIgnoresIsNoSmallNumber() {
    owner.upload("/c/a", "x");
    owner.upload("/c/b", "x");
    Session joe =
        joeWith(
            statement("Allow", "s3:ListBucket", "c")
                + ",'Condition':{'NumericLessThanEquals':{'s3:max-keys':1}}");
    assertThat(joe.read("/c?limit=1").lines()).containsExactly("a");
    for (String limit : List.of("-1", "1.0", "0.5")) {
      joe.get("/c?limit=" + limit).send().expect(403);
    }
  }

  @Test
  void creatingAContainerAgainDoesNotChangeItsMetadata() {
    Session joe = joeWith(statement("Allow", "s3:CreateBucket", "*"));
    owner.post("/c").header("X-Container-Meta-Color", "red").send().expect(204);

    joe.put("/c").send().expect(202);
    joe.put("/c").header("X-Container-Meta-Color", "blue").send().expect(403);
    joe.put("/c").header("X-Remove-Container-Meta-Color", "x").send().expect(403);
    assertThat(owner.head("/c").header("X-Container-Meta-Color")).isEqualTo("red");
  }

  @Test
  void aDenyOfCorsHoldsThroughSwift() {
    String origins = "X-Container-Meta-Access-Control-Allow-Origin";
    grant("owner", "no-cors", statement("Deny", "s3:PutBucketCORS", "c"));

    owner.post("/c").header("X-Container-Meta-Color", "red").send().expect(204);
    owner.post("/c").header(origins, "*").send().expect(403);
    owner.put("/c").header(origins, "*").send().expect(403);
    assertThat(owner.head("/c").header(origins)).isNullOrEmpty();
  }
}
