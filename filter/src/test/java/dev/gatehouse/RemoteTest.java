package dev.gatehouse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.text.Text;
import dev.gatehouse.testkit.CapturedLog;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemoteTest extends AppTest {
  private App edge;

  @BeforeEach
  void startBoth() throws IOException {
    edge = new App(folder.resolve("unused"));
    edge.settings.swauthRemote(URI.create(app.start().http.base() + "/auth/"));
    edge.start();
  }

  @AfterEach
  void stopEdge() {
    edge.close();
  }

  @Test
  void anEdgeAuthorizesWithTheRemotesAnswerAndNeverTouchesAStore() {
    assertThat(edge.http.get(App.TEST).token(app.admin()).send().expect(200).text())
        .isEqualTo("test:tester");
    edge.http.get(App.TEST).token(app.reseller()).send().expect(200);
    edge.refused(403, edge.http.get(App.TEST).token(app.user()));
    edge.refused(401, edge.http.get(App.TEST).token("AUTH_tk" + "0".repeat(32)));
    edge.refused(401, edge.http.login("test:tester", "testing"));
    assertThat(edge.watched.drain()).isEmpty();
  }

  @Test
  void aRevocationReachesTheEdgeAfterTwoSeconds() {
    String token = app.user();
    edge.http.get("/page").token(token).send().expect(200);
    app.http
        .login("test:tester3", "testing3")
        .header("X-Auth-New-Token", "true")
        .send()
        .expect(200);
    edge.clock.advance(Duration.ofMillis(1999));
    edge.http.get("/page").token(token).send().expect(200);
    edge.clock.advance(Duration.ofMillis(1));
    edge.refused(401, edge.http.get("/page").token(token));
  }

  @Test
  void aRemoteThatIsDownGives503AndNoTokenInTheLog() {
    String token = app.user();
    app.close();
    try (CapturedLog log = new CapturedLog()) {
      assertThat(edge.refused(503, edge.http.get("/page").token(token)).header("Retry-After"))
          .isNotEmpty();
      assertThat(log.text()).contains("swauth_remote").doesNotContain(token);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"田中", "x,AUTH_legacy", "x "})
  void noNameTurnsIntoAnotherGroupOnTheWay(String name) throws IOException {
    app.overwrite(
        "test",
        name,
        "{\"auth\": \"plaintext:k\", \"groups\": [{\"name\": \"test:" + name + "\"}]}");
    String token = app.http.token("test:" + Text.percentEncode(name), "k");
    assertThat(edge.http.get("/page").token(token).send().text())
        .isEqualTo("test:" + name.replace(",", "%2C"));
    edge.refused(403, edge.http.get("/v1/AUTH_legacy").token(token));
  }
}
