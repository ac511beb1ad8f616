package dev.gatehouse.server.buckets;

import static dev.gatehouse.testkit.S3Key.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.form.S3Form;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class S3FormTest extends BucketFixture {
  private static final String DENIED = "403 AccessDenied";
  private static final String INVALID = "400 InvalidArgument";

  private S3Form form(S3Key signer) {
    return new S3Form(signer, bucket).prefixed("key", "up/", "up/${filename}");
  }

  private void assertRefused(String expected, S3Form form) {
    assertRefused(expected, form.request("new"));
  }

  private void assertRefused(String expected, Http.Request request) {
    String before = owner.get(bucket + "?format=json").send().text();
    assertThat(error(request.send())).isEqualTo(expected);
    assertThat(owner.get(bucket + "?format=json").send().text()).isEqualTo(before);
  }

  @Test
  void bothSignaturesStoreTheFileWithItsFields() {
    for (S3Form form : List.of(form(key), form(key).v2())) {
      form.filename("é 1.png")
          .prefixed("Content-Type", "image/", "image/png")
          .prefixed("x-amz-meta-name", "", "${filename}")
          .fixed("Cache-Control", "no-store")
          .fixed("acl", "bucket-owner-full-control")
          .field("bucket", account)
          .field("x-ignore-this", "anything");
      String submit = "\r\n" + S3Form.part("submit", "") + "Upload";

      Http.Response reply = form.send("pixels" + submit).expect(204);

      Http.Response stored = key.send("GET", bucket + "/up/%C3%A9%201.png").expect(200);
      assertThat(stored.text()).isEqualTo("pixels");
      assertThat(stored.header("Content-Type")).isEqualTo("image/png");
      assertThat(stored.header("Cache-Control")).isEqualTo("no-store");
      assertThat(stored.header("x-amz-meta-name")).endsWith(" 1.png");
      assertThat(reply.header("ETag")).isEqualTo(stored.header("ETag"));
      assertThat(reply.header("Location")).endsWith(bucket + "/up/%C3%A9%201.png");
      owner.delete(bucket + "/up/%C3%A9%201.png").expect(204);
    }
  }

  @Test
  void theReplyIsTheOneThatTheFormAsksFor() {
    String etag = "\"9dd4e461268c8034f5c8564e155c67a6\"";
    form(key).fixed("success_action_status", "200").send("x").expect(200);
    form(key).fixed("success_action_status", "404").send("x").expect(204);
    Http.Response created =
        form(key).filename("<&>").fixed("success_action_status", "201").send("x").expect(201);
    assertThat(created.text()).contains("<Key>up/&lt;&amp;&gt;</Key><ETag>" + etag);

    S3Form redirecting = form(key).fixed("success_action_redirect", "https://app.test/done?a=1#b");
    assertThat(redirecting.send("x").expect(303).header("Location"))
        .isEqualTo(
            "https://app.test/done?a=1&bucket=%s&key=up%%2Fphoto.png&etag=%s#b",
            account, etag.replace("\"", "%22"));
    assertThat(redirecting.field("key", "secret").send("x").expect(403).header("Location"))
        .isEmpty();
    assertRefused(INVALID, form(key).filename("n").fixed("redirect", "javascript:alert(1)"));
  }

  @Test
  void everyConditionMustHoldAndEveryFieldNeedsOne() {
    key.send("PUT", bucket + "-2").expect(200);
    assertRefused(DENIED, form(key).field("key", "secret"));
    assertRefused(DENIED, new S3Form(key, bucket).field("key", "secret"));
    assertRefused(DENIED, form(key).withoutBucketCondition());
    assertRefused(DENIED, form(key).post(bucket + "-2", form(key).head() + "x" + S3Form.END));
    assertRefused(INVALID, form(key).field("bucket", "another"));
    assertRefused(DENIED, form(key).field("x-amz-meta-a", "1"));
    assertRefused(DENIED, form(key).field("success_action_redirect", "https://evil.test/"));
    assertRefused(DENIED, form(key).condition("['eq','$x-amz-meta-a','1']"));
    assertRefused(DENIED, form(key).condition("['starts-with','$KEY','up/only/']"));
    assertRefused(DENIED, form(key).prefixed("Content-Type", "image/", "image/png, text/html"));
    assertRefused(INVALID, form(key).field("KEY", "secret"));
    for (String unknown :
        List.of(
            "['ends-with','$key','g']",
            "{}",
            "['eq','key','x']",
            "['content-length-range',-1,5]")) {
      assertRefused("400 InvalidPolicyDocument", form(key).condition(unknown));
    }
    S3Form old = form(key);
    server.clock.advance(Duration.ofSeconds(3601));
    assertRefused(DENIED, old);
  }

  @Test
  void aFileThatFailsACheckLeavesTheOldObject() {
    owner.upload(bucket + "/up/photo.png", "old");
    S3Form form = form(key).condition("['content-length-range',2,'4']");

    assertRefused("400 EntityTooSmall", form.request(""));
    assertRefused("400 EntityTooSmall", form.request("1"));
    assertRefused("400 EntityTooLarge", form.request("12345"));
    assertRefused("400 IncompleteBody", form.post(bucket, form.head() + "123"));
    assertRefused(
        "400 IncorrectNumberOfFilesInPostRequest",
        form.request("123\r\n" + S3Form.part("file", "; filename=b") + "456"));
    assertRefused("400 BadDigest", form(key).fixed("x-amz-checksum-crc32", "AAAAAA=="));
    form.send("12").expect(204);
    form.send("1234").expect(204);
    assertThat(owner.read(bucket + "/up/photo.png")).isEqualTo("1234");
  }

  @Test
  void aFormThatIsMalformedOrNotSignedGetsS3sError() {
    S3Form form = form(key);
    assertRefused("403 SignatureDoesNotMatch", form(key).field("Policy", "e30="));
    assertRefused("403 SignatureDoesNotMatch", form(key).v2().field("Signature", ""));
    assertRefused("403 InvalidAccessKeyId", form(key).v2().field("AWSAccessKeyId", "nobody"));
    assertRefused(INVALID, form(key).field("AWSAccessKeyId", key.id()));
    assertRefused(
        INVALID, form(key).field("X-Amz-Credential", key.id() + "/20200101/r/s3/aws4_request"));
    assertRefused(DENIED, form(key).field("X-Amz-Date", "29990101T000000Z"));
    assertRefused(INVALID, new S3Form(key, bucket));
    assertRefused(INVALID, form(key).prefixed("x-amz-meta-a", "", "1\r\nSet-Cookie: a"));
    assertRefused(INVALID, form.post(bucket, S3Form.part("policy", "") + S3Form.END));
    assertRefused(DENIED, form.post(bucket, S3Form.part("file", "") + S3Form.END));
    assertRefused("400 MalformedPOSTRequest", form.post(bucket, "no parts"));
    assertRefused("400 AccessControlListNotSupported", form(key).fixed("acl", "public-read"));
    assertThat(error(new S3Form(key, bucket + "-none").fixed("key", "k").send("x")))
        .isEqualTo("404 NoSuchBucket");
  }

  @Test
  void noFormReachesWhatItsSignerCouldNot() {
    S3Key user = newUser(account, "user");
    S3Key stranger = newUser(other, "admin", "Admin");
    assertRefused(DENIED, form(user));
    assertRefused(DENIED, form(stranger));

    giveRole(
        account,
        "user",
        "{'Effect':'Allow','Action':'s3:PutObject','Resource':'arn:aws:s3:::%s/up/${aws:username}/*'}"
            .formatted(account));
    form(user).field("key", "up/user/a").send("x").expect(204);
    assertRefused(DENIED, form(user).field("key", "up/owner/a"));
    assertRefused("400 InvalidRequest", form(user).field("key", "up/user/../../secret"));
    assertRefused(
        "400 InvalidRequest", form(user).field("key", "up/user/${filename}").filename(".."));
    assertRefused("501 NotImplemented", form(key).fixed("x-amz-copy-source", bucket + "/secret"));

    String arn = arn(other, "root");
    putPolicy(
            statement("Allow", arn, "PutObject", "/up/in/*"),
            statement("Deny", ANYONE, "PutObject", "/up/photo.png"))
        .expect(204);
    form(stranger).field("key", "up/in/a").send("x").expect(204);
    assertRefused(DENIED, form(key));

    S3Form revoked = form(user).field("key", "up/user/b");
    server.admin("DELETE", account + "/user/.keys/" + user.id()).send().expect(204);
    assertRefused("403 InvalidAccessKeyId", revoked);
  }

  @Test
  void temporaryCredentialsSignWithinTheirPolicyAndLifetime() {
    String policy =
        document(
            "{'Effect':'Allow','Action':'s3:PutObject','Resource':'arn:aws:s3:::*/up/photo.png'}");
    giveRole(account, "owner", "{'Effect':'Allow','Action':'s3:*','Resource':'*'}");
    S3Key session =
        key.temporary(
            "Action=AssumeRole&RoleSessionName=test&DurationSeconds=900&RoleArn=arn:aws:iam::%s:role/r&Policy=%s"
                .formatted(account, URLEncoder.encode(policy, UTF_8)));

    form(session).send("x").expect(204);
    form(session).v2().send("x").expect(204);
    assertRefused(DENIED, form(session).filename("other.png"));
    assertRefused("400 InvalidToken", form(session).field("x-amz-security-token", "other"));
    S3Form outliving = form(session);
    server.clock.advance(Duration.ofSeconds(901));
    assertRefused("400 ExpiredToken", outliving);
  }

  @Test
  void policiesSeeHowAFormWasSigned() {
    String deny =
        statement("Deny", ANYONE, "PutObject", "/*").replaceFirst("}$", ",'Condition':%s}");
    putPolicy(deny.formatted("{'StringEquals':{'s3:authType':'POST'}}")).expect(204);
    assertRefused(DENIED, form(key));
    key.request("PUT", bucket + "/o").presigned(60).send().expect(200);

    putPolicy(deny.formatted("{'StringEquals':{'s3:signatureversion':'AWS'}}")).expect(204);
    assertRefused(DENIED, form(key).v2());
    putPolicy(deny.formatted("{'NumericGreaterThan':{'s3:signatureAge':60000}}")).expect(204);
    S3Form form = form(key);
    form.send("x").expect(204);
    server.clock.advance(Duration.ofSeconds(61));
    assertRefused(DENIED, form);
  }
}
