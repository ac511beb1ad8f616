package dev.gatehouse.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.server.fixture.ServerProcess;
import dev.gatehouse.server.fixture.Shell;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Object;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/** Real S3 clients against the packaged jar, which runs in a 128 MB heap. */
@TestInstance(PER_CLASS)
class S3ClientsIT {
  private static final String ODD_NAMES =
      """
      mkdir -p tree/day=1 tree/日本語
      for name in 'day=1/a b+c%.txt' '%41' 'a;b' 'q?x#y&z' '[1]{2}|~*' 'é😀' '<&>'; do printf %s "$name" > "tree/$name"; done
      : > tree/日本語/empty
      head -c 50000000 /dev/urandom > big
      """;

  private ServerProcess server;
  private Shell shell;

  @BeforeAll
  void startServer(@TempDir Path folder) throws Exception {
    server = new ServerProcess(new Shell(folder).with("JAVA_OPTS", "-Xmx128m"));
    server.addUser("test", "tester", "Admin");
    List<String> key =
        new Shell(folder)
            .with("GATEHOUSE_SUPER_ADMIN_KEY", server.superAdminKey())
            .run(Shell.GATEHOUSE, "add-access-key", "-A", server.url() + "/auth/", "test", "tester")
            .succeeded()
            .lines()
            .map(line -> line.split(" = ", 2)[1])
            .toList();
    shell =
        new Shell(folder)
            .with("URL", server.url())
            .with("AWS_ACCESS_KEY_ID", key.get(0))
            .with("AWS_SECRET_ACCESS_KEY", key.get(1))
            .with("AWS_DEFAULT_REGION", "us-east-1");
    shell.script(ODD_NAMES).succeeded();
  }

  @AfterAll
  void stopServer() {
    server.close();
  }

  @Test
  void theAwsCommandWorksAndSwiftDownloadsWhatItUploads() throws Exception {
    String out =
        shell
            .script(
                """
            s3() { aws --endpoint-url "$URL" s3 "$@"; }
            s3 mb s3://aws
            s3 cp --only-show-errors big s3://aws/a//b
            s3 sync --only-show-errors tree s3://aws/tree
            test -z "$(s3 sync tree s3://aws/tree)"
            s3 mb s3://aws-copies
            s3 cp --only-show-errors s3://aws/a//b s3://aws-copies/copy
            s3 cp --only-show-errors s3://aws-copies/copy aws.big
            cmp big aws.big
            s3 ls --recursive s3://aws
            swift() { command swift -A "$URL/auth/v1.0" -U test:tester -K testing "$@"; }
            swift download aws a//b -o swift.big
            cmp big swift.big
            swift download aws -p tree/ -D swift.back
            diff -r tree swift.back/tree
            s3 presign 's3://aws/tree/day=1/a b+c%.txt'
            """)
            .succeeded();
    assertThat(out).contains(" 50000000 a//b\n", " tree/day=1/a b+c%.txt\n", " 0 tree/日本語/empty\n");
    String presigned = out.substring(out.lastIndexOf(server.url()) + server.url().length()).strip();
    assertThat(server.http().get(presigned).send().text()).isEqualTo("day=1/a b+c%.txt");

    shell
        .script(
            "aws --endpoint-url $URL s3 rm --recursive s3://aws; aws --endpoint-url $URL s3 rb s3://aws")
        .succeeded();
    server.logIn("test:tester", "testing").get("/aws").send().expect(404);
  }

  @ParameterizedTest
  @CsvSource({"s3v4, path", "s3, path", "s3v4, virtual", "s3, virtual"})
  void boto3Works(String signature, String style) throws Exception {
    Files.writeString(
        shell.folder().resolve("client.py"),
        """
        import boto3, botocore, os, socket, sys, urllib.request
        signature, style = sys.argv[1:]
        resolve = socket.getaddrinfo
        socket.getaddrinfo = lambda host, *rest, **options: resolve("127.0.0.1", *rest, **options)
        # Under V2 boto3 signs ?delete and ?list-type wrongly, so those always go by V4.
        s3, v4 = (boto3.client("s3", endpoint_url=os.environ["URL"].replace("127.0.0.1", "localhost"),
                               config=botocore.config.Config(signature_version=version, s3={"addressing_style": style}))
                  for version in (signature, "s3v4"))
        bucket = "boto-%s-%s" % (signature, style)
        s3.create_bucket(Bucket=bucket)
        keys = sorted(["day=1/a b+c%.txt", "a//b", "a b+c//d;e%f~*", "é\\\\", "dir/", "auth/x", "v1/x", "info"])
        for key in keys:
            s3.put_object(Bucket=bucket, Key=key, Body=key.encode(), ContentType="text/plain; charset=UTF-8", Metadata={"a_b": "c  d"})
            got = s3.get_object(Bucket=bucket, Key=key)
            assert (got["Body"].read().decode(), got["Metadata"]) == (key, {"a_b": "c  d"}), got
            url = s3.generate_presigned_url("get_object", {"Bucket": bucket, "Key": key, "ResponseContentType": "a/b c"})
            assert (bucket + ".localhost" in url) == (style == "virtual"), url
            assert urllib.request.urlopen(url).read().decode() == key
        for listing in s3.get_paginator("list_objects"), v4.get_paginator("list_objects_v2"):
            pages = listing.paginate(Bucket=bucket, PaginationConfig={"PageSize": 3})
            assert [item["Key"] for page in pages for item in page["Contents"]] == keys

        url = s3.generate_presigned_url("put_object", {"Bucket": bucket, "Key": "a//b", "ContentType": "x/y"})
        urllib.request.urlopen(urllib.request.Request(url, b"new", {"Content-Type": "x/y"}, method="PUT"))
        s3.copy_object(Bucket=bucket, Key="info", CopySource={"Bucket": bucket, "Key": "a//b"})
        assert s3.get_object(Bucket=bucket, Key="info")["Body"].read() == b"new"
        v4.delete_objects(Bucket=bucket, Delete={"Objects": [{"Key": key} for key in keys]})
        s3.delete_bucket(Bucket=bucket)
        print(bucket in [item["Name"] for item in s3.list_buckets()["Buckets"]])
        """);
    assertThat(shell.run("/usr/bin/python3", "client.py", signature, style).succeeded())
        .isEqualTo("False\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--signature-v2"})
  void s3cmdWorks(String option) throws Exception {
    String out =
        shell
            .with("OPTION", option)
            .script(
                """
            s3cmd() { command s3cmd -c /dev/null --no-ssl --host "${URL#http://}" --host-bucket "${URL#http://}" $OPTION "$@"; }
            s3cmd mb s3://s3cmd
            s3cmd sync tree/ s3://s3cmd/tree/
            s3cmd put big s3://s3cmd/a//b
            rm -rf s3cmd.back; mkdir s3cmd.back
            s3cmd sync s3://s3cmd/tree/ s3cmd.back/
            diff -r tree s3cmd.back
            s3cmd get --force s3://s3cmd/a//b s3cmd.big
            cmp big s3cmd.big
            s3cmd ls -r s3://s3cmd
            s3cmd del -r --force s3://s3cmd
            s3cmd rb s3://s3cmd
            """)
            .succeeded();
    assertThat(out).contains("50000000  s3://s3cmd/a//b\n", "Bucket 's3://s3cmd/' removed");
  }

  @Test
  void rcloneWorks() throws Exception {
    String out =
        shell
            .script(
                """
            export RCLONE_S3_PROVIDER=Other RCLONE_S3_ENDPOINT=$URL RCLONE_S3_UPLOAD_CUTOFF=10M
            export RCLONE_S3_ACCESS_KEY_ID=$AWS_ACCESS_KEY_ID RCLONE_S3_SECRET_ACCESS_KEY=$AWS_SECRET_ACCESS_KEY
            rclone() { command rclone --config /dev/null --retries 1 --low-level-retries 1 "$@"; }
            rclone sync tree :s3:rclone/tree
            rclone check --download tree :s3:rclone/tree
            rclone copyto big :s3:rclone/big
            rclone moveto :s3:rclone/big ':s3:rclone/a b+c%'
            rclone cat ':s3:rclone/a b+c%' | cmp big
            rclone lsf :s3:rclone
            rclone purge :s3:rclone
            """)
            .succeeded();
    assertThat(out.lines()).containsExactlyInAnyOrder("a b+c%", "tree/");
  }

  private S3Client sdk() {
    Map<String, String> given = shell.environment();
    return S3Client.builder()
        .endpointOverride(URI.create(server.url()))
        .region(Region.EU_WEST_1)
        .credentialsProvider(
            StaticCredentialsProvider.create(
                AwsBasicCredentials.create(
                    given.get("AWS_ACCESS_KEY_ID"), given.get("AWS_SECRET_ACCESS_KEY"))))
        .build();
  }

  @Test
  void theSdkForJavaWorksWithItsDefaults() {
    try (S3Client s3 = sdk()) {
      s3.createBucket(request -> request.bucket("java"));
      List<String> keys = List.of("a//b", "day=1/a b+c%.txt", "empty");
      for (String key : keys) {
        String body = key.replace("empty", "").repeat(50_000);
        s3.putObject(request -> request.bucket("java").key(key), RequestBody.fromString(body));
        assertThat(s3.getObjectAsBytes(request -> request.bucket("java").key(key)).asUtf8String())
            .isEqualTo(body);
      }
      assertThat(s3.listObjectsV2Paginator(request -> request.bucket("java").maxKeys(2)).contents())
          .map(S3Object::key)
          .isEqualTo(keys);
      s3.deleteObjects(
          request ->
              request
                  .bucket("java")
                  .delete(list -> list.objects(ObjectIdentifier.builder().key("a//b").build())));
      assertThatThrownBy(() -> s3.getObjectAsBytes(request -> request.bucket("java").key("a//b")))
          .isInstanceOf(NoSuchKeyException.class);
    }
  }

  @Test
  void theSdkForJavaGetsItsChecksumsBackAndRepeatsACompletion() {
    try (S3Client s3 = sdk()) {
      s3.createBucket(request -> request.bucket("sums"));
      RequestBody body = RequestBody.fromString("x".repeat(5 << 20));
      PutObjectResponse put = s3.putObject(request -> request.bucket("sums").key("k"), body);
      // The SDK checks what it reads against this.
      assertThat(
              s3.getObjectAsBytes(
                      request -> request.bucket("sums").key("k").checksumMode(ChecksumMode.ENABLED))
                  .response()
                  .checksumCRC32())
          .isNotNull()
          .isEqualTo(put.checksumCRC32());

      String id =
          s3.createMultipartUpload(
                  request -> request.bucket("sums").key("k").checksumAlgorithm("SHA256"))
              .uploadId();
      UploadPartResponse part =
          s3.uploadPart(
              request ->
                  request
                      .bucket("sums")
                      .key("k")
                      .uploadId(id)
                      .partNumber(1)
                      .checksumAlgorithm("SHA256"),
              body);
      CompletedPart listed =
          CompletedPart.builder()
              .partNumber(1)
              .eTag(part.eTag())
              .checksumSHA256(part.checksumSHA256())
              .build();
      for (int attempt = 0; attempt < 2; attempt++) {
        CompleteMultipartUploadResponse done =
            s3.completeMultipartUpload(
                request ->
                    request
                        .bucket("sums")
                        .key("k")
                        .uploadId(id)
                        .ifMatch(put.eTag())
                        .multipartUpload(list -> list.parts(listed)));
        assertThat(done.eTag()).endsWith("-1\"");
        assertThat(done.checksumSHA256()).endsWith("-1");
      }
    }
  }

  @Test
  void twoGigabytesInSignedChunksPassThroughTheSmallHeap() throws Exception {
    Path sparse = shell.folder().resolve("sparse");
    shell.script("truncate -s 2G sparse").succeeded();
    try (S3Client s3 = sdk()) {
      s3.createBucket(request -> request.bucket("huge"));
      String etag = s3.putObject(request -> request.bucket("huge").key("k"), sparse).eTag();
      assertThat(etag)
          .as("the MD5 of 2 GiB of zeros")
          .isEqualTo("\"a981130cf2b7e09f4686dc273cf7187e\"");
      assertThat(s3.headObject(request -> request.bucket("huge").key("k")).contentLength())
          .isEqualTo(2L << 30);
      s3.deleteObject(request -> request.bucket("huge").key("k"));
    }
  }
}
