package dev.gatehouse.server.clients;

import static dev.gatehouse.testkit.S3Key.elements;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every operation of the S3 face, for a user whose only rights come from a role. */
class S3RolesIT {
  private static final String POLICY =
      """
      {"rules": [
        "CAN getdirectory /", "CAN getdirectory, putdirectory and deletedirectory /work*",
        "CAN getobject, putobject and deleteobject /work/*", "CAN NOT deleteobject /work/keep/*"]}
      """;

  private static final String EVERY_OPERATION =
      """
      set -e
      s3() { aws --endpoint-url $URL --output text s3api "$@"; }
      echo -n hello > small
      head -c 5242880 /dev/zero > least
      s3 create-bucket --bucket work2 > /dev/null
      s3 delete-bucket --bucket work2
      s3 list-buckets --query 'Buckets[].Name'
      s3 head-bucket --bucket work > /dev/null
      s3 get-bucket-location --bucket work > /dev/null
      s3 put-object --bucket work --key a --body small > /dev/null
      s3 copy-object --bucket work --key b --copy-source work/a > /dev/null
      s3 head-object --bucket work --key b --query ContentLength
      id=$(s3 create-multipart-upload --bucket work --key big --query UploadId)
      upload="--bucket work --key big --upload-id $id"
      s3 upload-part $upload --part-number 1 --body least > /dev/null
      s3 upload-part-copy $upload --part-number 2 --copy-source work/a > /dev/null
      s3 list-multipart-uploads --bucket work --query 'Uploads[].Key'
      parts=$(s3 list-parts $upload --output json --query '{Parts: Parts[].{PartNumber: PartNumber, ETag: ETag}}')
      s3 complete-multipart-upload $upload --multipart-upload "$parts" > /dev/null
      s3 get-object --bucket work --key big got --query ContentLength
      id=$(s3 create-multipart-upload --bucket work --key dropped --query UploadId)
      s3 abort-multipart-upload --bucket work --key dropped --upload-id $id
      s3 delete-object --bucket work --key b > /dev/null
      s3 list-objects --bucket work --query 'Contents[].Key'
      s3 delete-objects --bucket work --delete 'Objects=[{Key=a},{Key=keep/k},{Key=big}]' \\
        --query '[Deleted[].Key, Errors[].[Key, Code][]]'
      s3 list-objects-v2 --bucket work --query 'Contents[].Key'
      """;

  @Test
  void theRealClientDoesItAllWithARolesTemporaryKey(@TempDir Path folder) throws Exception {
    try (InProcessServer server = new InProcessServer(folder.resolve("data"))) {
      Session owner = server.addUser("acme", "boss", "Admin");
      S3Key key = member(server, owner).assume("acme", "worker");
      String printed =
          new Shell(folder)
              .with("URL", server.url())
              .with("AWS_EC2_METADATA_DISABLED", "true")
              .with("AWS_DEFAULT_REGION", "us-east-1")
              .with("AWS_ACCESS_KEY_ID", key.id())
              .with("AWS_SECRET_ACCESS_KEY", key.secret())
              .with("AWS_SESSION_TOKEN", key.sessionToken())
              .script(EVERY_OPERATION)
              .succeeded();
      assertThat(printed.lines())
          .containsExactly(
              "other\twork",
              "5",
              "big",
              "5242885",
              "a\tbig\tkeep/k",
              "a\tbig",
              "keep/k\tAccessDenied",
              "keep/k");
      assertThat(owner.read("/work")).isEqualTo("keep/k\n");
    }
  }

  @Test
  void eachKeyOfAMultiDeleteIsAuthorizedByItself(@TempDir Path folder) {
    try (InProcessServer server = new InProcessServer(folder)) {
      Session owner = server.addUser("acme", "boss", "Admin");
      S3Key lasting = member(server, owner);
      String deletion =
          "<Delete><Object><Key>k</Key></Object><Object><Key>keep/k</Key></Object></Delete>";
      owner.upload("/other/k", "kept");
      for (S3Key key :
          List.of(
              lasting,
              lasting.temporary("Action=GetSessionToken"),
              lasting.assume("acme", "worker"))) {
        owner.upload("/work/k", "doomed");
        Http.Response reply = key.request("POST", "/work?delete").body(deletion).send();
        assertThat(reply.expect(200).text()).contains("<Deleted><Key>k</Key>");
        assertThat(elements(reply, "Code")).containsExactly("AccessDenied");
        assertThat(elements(key.request("POST", "/other?delete").body(deletion).send(), "Code"))
            .containsExactly("AccessDenied", "AccessDenied");
        assertThat(owner.read("/work") + owner.read("/other")).isEqualTo("keep/k\nk\n");
      }
    }
  }

  private static S3Key member(InProcessServer server, Session owner) {
    owner.put("/work").send().expect(201);
    owner.put("/other").send().expect(201);
    owner.upload("/work/keep/k", "kept");
    server.addUser("acme", "kim");
    server.admin("PUT", "acme/.policies/work").body(POLICY).send().expect(201);
    server
        .admin("PUT", "acme/.roles/worker")
        .body("{\"policies\": [\"work\"], \"members\": [\"kim\"], \"default_members\": [\"kim\"]}")
        .send()
        .expect(201);
    return S3Key.create(server.admin("POST", "acme/kim/.keys"), server.http(), server.clock);
  }
}
