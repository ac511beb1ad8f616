package dev.gatehouse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;

/** Signs as the users that Swauth wrote, with their plain keys. */
abstract class S3AppTest extends AppTest {
  @BeforeEach
  void allowSwauthKeys() throws IOException {
    app.overwrite(
        "test",
        "tester",
        """
        {"auth": "plaintext:testing", "groups": [{"name": "test:tester"}, {"name": "test"}, {"name": ".admin"}]}
        """);
    app.settings.s3Support(true);
    app.start();
  }

  S3Key owner() {
    return key("test:tester", "testing");
  }

  S3Key key(String id, String secret) {
    return new S3Key(app.http, app.clock, id, secret);
  }

  /** Returns the status and code of a request that must not reach the servlet. */
  String refusal(Http.Request request) {
    app.served.clear();
    Http.Response reply = request.send();
    assertThat(app.served).isEmpty();
    return S3Key.error(reply);
  }
}
