package dev.gatehouse.server.policies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.S3Key;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real boto3, with the home-folder policy that the manual prints. */
class Boto3PoliciesIT extends PolicyFixture {
  private static final String CLIENT =
      """
      import boto3, botocore, json, os
      def client(service, path="", **key):
          return boto3.client(service, endpoint_url=os.environ["URL"] + path, **key)
      def refused(call, **arguments):
          try:
              call(Bucket="home", **arguments)
          except botocore.exceptions.ClientError as error:
              return error.response["Error"]["Code"] == "AccessDenied"
      def listed(s3, prefix):
          return [item["Key"] for item in s3.list_objects_v2(Bucket="home", Prefix=prefix)["Contents"]]

      joe = client("s3")
      joe.put_object(Bucket="home", Key="joe/a", Body=b"his")
      upload = joe.create_multipart_upload(Bucket="home", Key="joe/big")["UploadId"]
      joe.list_parts(Bucket="home", Key="joe/big", UploadId=upload)
      joe.abort_multipart_upload(Bucket="home", Key="joe/big", UploadId=upload)
      assert listed(joe, "joe/") == ["joe/a"]
      assert refused(joe.list_objects_v2) and refused(joe.list_objects_v2, Prefix="ann/")
      assert refused(joe.get_object, Key="ann/a") and refused(joe.put_object, Key="ann/b")
      assert refused(joe.copy_object, Key="joe/b", CopySource="home/ann/a")

      made = client("sts", "/auth/sts").assume_role(
          RoleArn=os.environ["ROLE"], RoleSessionName="nightly", Policy=json.dumps({"Statement": {
              "Effect": "Allow", "Action": ["s3:GetObject", "s3:PutObject"], "Resource": "arn:aws:s3:::home/ann/*"}}, indent=2))["Credentials"]
      session = client("s3", aws_access_key_id=made["AccessKeyId"],
                       aws_secret_access_key=made["SecretAccessKey"], aws_session_token=made["SessionToken"])
      assert session.get_object(Bucket="home", Key="ann/a")["Body"].read() == b"hers"
      assert refused(session.get_object, Key="joe/a") and refused(session.put_object, Key="ann/b")
      """;

  @Test
  void aHomeFolderAndASessionPolicyThatNarrowsARole(@TempDir Path folder) throws Exception {
    server.addUser(account, "joe");
    owner.put("/home").send().expect(201);
    owner.upload("/home/ann/a", "hers");
    String manual = Files.readString(Path.of("../docs/aws-policies.md"));
    admin("PUT", ".policies/home").body(manual.split("```(json)?", 3)[1]).send().expect(201);
    admin("PUT", ".roles/home")
        .body(json("{'policies':['home'],'default_members':['joe']}"))
        .send()
        .expect(201);
    admin("PUT", ".policies/audit")
        .body(document(statement("Allow", "s3:GetObject", "home/*")))
        .send()
        .expect(201);
    admin("PUT", ".roles/audit")
        .body(json("{'policies':['audit'],'members':['joe']}"))
        .send()
        .expect(201);
    S3Key key = keyOf("joe");
    Files.writeString(folder.resolve("client.py"), CLIENT);

    new Shell(folder)
        .with("URL", server.url())
        .with("ROLE", "arn:aws:iam::" + account + ":role/audit")
        .with("AWS_EC2_METADATA_DISABLED", "true")
        .with("AWS_DEFAULT_REGION", "us-east-1")
        .with("AWS_ACCESS_KEY_ID", key.id())
        .with("AWS_SECRET_ACCESS_KEY", key.secret())
        .script("/usr/bin/python3 client.py")
        .succeeded();

    assertThat(owner.read("/home").lines()).containsExactly("ann/a", "joe/a");
  }
}
