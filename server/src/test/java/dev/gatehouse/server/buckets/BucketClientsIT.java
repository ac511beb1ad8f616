package dev.gatehouse.server.buckets;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.S3Key;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** Real S3 clients on a bucket that is opened to others. */
class BucketClientsIT extends BucketFixture {
  private static final String CLIENT =
      """
      import boto3, botocore, botocore.config, json, os, sys, urllib.request
      bucket, partner_id, partner_secret = sys.argv[1:]
      url = os.environ["URL"]
      def client(**more):
          return boto3.client("s3", endpoint_url=url, region_name="us-east-1", **more)
      owner = client()
      other = client(aws_access_key_id=partner_id, aws_secret_access_key=partner_secret)
      anyone = client(config=botocore.config.Config(signature_version=botocore.UNSIGNED))
      def code(call, **arguments):
          try:
              call(Bucket=bucket, **arguments)
          except botocore.exceptions.ClientError as error:
              return error.response["Error"]["Code"]
      def read(caller, key):
          return caller.get_object(Bucket=bucket, Key=key)["Body"].read()

      assert code(other.create_bucket) == "BucketAlreadyExists"
      assert code(anyone.get_object, Key="public/o") == "AccessDenied"
      assert code(other.put_object, Key="inbox/a") == "AccessDenied"
      policy = json.load(open("policy.json"))
      owner.put_bucket_policy(Bucket=bucket, Policy=json.dumps(policy, indent=2))
      assert json.loads(owner.get_bucket_policy(Bucket=bucket)["Policy"]) == policy
      assert owner.get_bucket_policy_status(Bucket=bucket)["PolicyStatus"] == {"IsPublic": True}

      assert read(anyone, "public/o") == b"open"
      assert urllib.request.urlopen("%s/%s/public/o" % (url, bucket)).read() == b"open"
      assert code(anyone.get_object, Key="secret") == code(anyone.list_objects_v2) == "AccessDenied"

      other.put_object(Bucket=bucket, Key="inbox/a", Body=b"small", ACL="bucket-owner-full-control")
      upload = dict(Bucket=bucket, Key="inbox/b")
      upload["UploadId"] = other.create_multipart_upload(**upload)["UploadId"]
      part = other.upload_part(PartNumber=1, Body=b"parts", **upload)["ETag"]
      other.complete_multipart_upload(MultipartUpload={"Parts": [{"PartNumber": 1, "ETag": part}]}, **upload)
      assert (read(owner, "inbox/a"), read(owner, "inbox/b")) == (b"small", b"parts")
      assert code(other.get_object, Key="inbox/a") == code(other.put_object, Key="secret") == "AccessDenied"

      assert code(owner.put_object, Key="secret", ACL="public-read") == "AccessControlListNotSupported"
      grant, = owner.get_object_acl(Bucket=bucket, Key="secret")["Grants"]
      assert (grant["Grantee"]["Type"], grant["Permission"]) == ("CanonicalUser", "FULL_CONTROL")

      block = dict.fromkeys(["BlockPublicAcls", "IgnorePublicAcls", "BlockPublicPolicy", "RestrictPublicBuckets"], True)
      owner.put_public_access_block(Bucket=bucket, PublicAccessBlockConfiguration=block)
      assert owner.get_public_access_block(Bucket=bucket)["PublicAccessBlockConfiguration"] == block
      assert code(anyone.get_object, Key="public/o") == "AccessDenied"
      owner.delete_bucket_policy(Bucket=bucket)
      print(code(owner.get_bucket_policy))
      """;

  private Shell shell() {
    return new Shell(folder)
        .with("URL", server.url())
        .with("AWS_ACCESS_KEY_ID", key.id())
        .with("AWS_SECRET_ACCESS_KEY", key.secret());
  }

  @Test
  void boto3UsesAPublicPrefixAndAGrantToAnotherAccount() throws Exception {
    S3Key partner = newUser(other, "boss", "Admin");
    String manual = Files.readString(Shell.ROOT.resolve("docs/aws-policies.md"));
    String policy = manual.split("## Bucket policies", 2)[1].split("```(json)?", 3)[1];
    Files.writeString(
        folder.resolve("policy.json"),
        policy.replace(":::site", ":::" + account).replace("::globex:", "::" + other + ":"));
    Files.writeString(folder.resolve("client.py"), CLIENT);

    assertThat(
            shell()
                .run("/usr/bin/python3", "client.py", account, partner.id(), partner.secret())
                .succeeded())
        .isEqualTo("NoSuchBucketPolicy\n");
    assertThat(owner.read(bucket + "/secret")).isEqualTo("hidden");
  }

  @Test
  void s3cmdCopiesAnObjectWithItsAcl() throws Exception {
    shell()
        .with("BUCKET", account)
        .script(
            """
            s3cmd -c /dev/null --no-ssl --host "${URL#http://}" --host-bucket "${URL#http://}" \\
                cp "s3://$BUCKET/secret" "s3://$BUCKET/copy"
            """)
        .succeeded();
    assertThat(owner.read(bucket + "/copy")).isEqualTo("hidden");
  }
}
