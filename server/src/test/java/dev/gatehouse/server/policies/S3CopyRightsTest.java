package dev.gatehouse.server.policies;

import static dev.gatehouse.testkit.S3Key.elements;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A write that also reads needs both rights, and is audited as a write only once it has them. */
class S3CopyRightsTest extends PolicyFixture {
  private static final String SOURCE = "x-amz-copy-source";
  private static Path auditLog;

  @Override
  protected InProcessServer newServer(Path folder) {
    auditLog = folder.resolve("audit.log");
    return new InProcessServer(
        folder.resolve("store"), Map.of("audit_writes", "true", "audit_log", auditLog.toString()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCopyThatIsRefusedForItsSourceIsNoWrite(boolean ofPart) throws IOException {
    owner.upload("/c/secret", "hello");
    owner.upload("/c/open", "hello");
    S3Key key = keyOf("owner", EVERYTHING, statement("Deny", "s3:GetObject", "c/secret"));
    String target = ofPart ? start(key, "/c/copy") + "&partNumber=1" : "/c/copy";
    int before = writes().size();

    key.request("PUT", target).header(SOURCE, "c/secret").send().expect(403);
    key.request("PUT", target).header(SOURCE, "c/missing").send().expect(404);
    key.request("PUT", target)
        .header(SOURCE, "c/open")
        .header(SOURCE + "-if-match", "x")
        .send()
        .expect(412);
    assertThat(writes()).hasSize(before);
    owner.head("/c/copy").expect(404);

    key.request("PUT", target).header(SOURCE, "c/open").send().expect(200);
    assertThat(writes()).hasSize(before + 1);
  }

  @Test
  void theRightToUploadPartsDoesNotReadTheObjectThatTheyWouldReplace() {
    owner.upload("/c/k", "hello");
    S3Key key = keyOf("owner", statement("Allow", "s3:PutObject", "c/k"));
    String upload = start(key, "/c/k");
    key.request("PUT", upload + "&partNumber=1").header(SOURCE, "c/k").send().expect(403);
    key.request("POST", upload).header("if-match", HELLO_MD5).send().expect(403);
    key.request("PUT", upload + "&partNumber=1").body("x").send().expect(200);
  }

  private static String start(S3Key key, String path) {
    return path + "?uploadId=" + elements(key.send("POST", path + "?uploads"), "UploadId").get(0);
  }

  private List<String> writes() throws IOException {
    String write = "PUT " + owner.accountId() + "/c/copy";
    return Files.readAllLines(auditLog).stream().filter(line -> line.contains(write)).toList();
  }
}
