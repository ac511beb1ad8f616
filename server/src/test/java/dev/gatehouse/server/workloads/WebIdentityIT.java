package dev.gatehouse.server.workloads;

import static dev.gatehouse.server.workloads.TokenIssuer.GITHUB;
import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.S3Key;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real {@code aws}, with no key, and tokens shaped as those of two platforms. */
class WebIdentityIT extends WorkloadFixture {
  @Test
  void aPodsTokenGivesKeysThatReadOnePrefix(@TempDir Path folder) throws Exception {
    Map<String, Object> pod =
        Map.of("namespace", "ops", "serviceaccount", Map.of("name", "backup"));
    String token =
        KUBERNETES.sign(
            claims().audience(List.of("gatehouse", "vault")).claim("kubernetes.io", pod));
    S3Key key = assume(folder, "", token);

    Shell.Result copied =
        shell(folder)
            .with("AWS_ACCESS_KEY_ID", key.id())
            .with("AWS_SECRET_ACCESS_KEY", key.secret())
            .with("AWS_SESSION_TOKEN", key.sessionToken())
            .script("aws --endpoint-url $URL s3 cp s3://c/open/a -");
    assertThat(copied.succeeded()).isEqualTo("open");
    key.send("GET", "/c/closed").expect(403);
  }

  @Test
  void aWorkflowsTokenDoesTheSameUnderTheAuthPrefix(@TempDir Path folder) throws Exception {
    String subject = "repo:acme@123/site@456:ref:refs/heads/main";
    admin("PUT", ".providers/github").body(GITHUB.settings()).send().expect(201);
    gatehouse("set-role", "ci", "-p", "p", "--trust", "github", "sts.amazonaws.com", subject)
        .succeeded();
    String token =
        GITHUB.sign(
            GITHUB
                .claims(server.clock, "sts.amazonaws.com", subject)
                .claim("repository", "acme/site")
                .claim("ref", "refs/heads/main"));
    S3Key key = assume(folder, "/auth/sts", token);

    assertThat(read(key).text()).isEqualTo("open");
    key.send("GET", "/c/closed").expect(403);
  }

  private S3Key assume(Path folder, String path, String token) throws Exception {
    Files.writeString(folder.resolve("token"), token + "\n");
    String[] parts =
        shell(folder)
            .script(
                """
                aws sts assume-role-with-web-identity --endpoint-url $URL%s \\
                  --role-arn arn:aws:iam::%s:role/ci --role-session-name nightly --web-identity-token file://token \\
                  --output text --query 'Credentials.[AccessKeyId,SecretAccessKey,SessionToken]'
                """
                    .formatted(path, account))
            .succeeded()
            .strip()
            .split("\t", 3);
    return new S3Key(server.http(), server.clock, parts[0], parts[1], parts[2]);
  }

  private Shell shell(Path folder) {
    return new Shell(folder).with("URL", server.url()).with("AWS_DEFAULT_REGION", "us-east-1");
  }
}
