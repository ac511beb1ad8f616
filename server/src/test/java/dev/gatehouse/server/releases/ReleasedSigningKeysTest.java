package dev.gatehouse.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The signing keys and JWTs of a release that knew neither upcoming keys nor an audience. */
class ReleasedSigningKeysTest {
  @TempDir Path data;

  @ParameterizedTest
  @MethodSource("dev.gatehouse.server.releases.Release#all")
  void theNextKeyIsPublishedBeforeItSignsAndReleasedJwtsLiveOn(Release release) throws IOException {
    release.unpackTo(data);
    Map<String, String> settings = new HashMap<>(Release.SETTINGS);
    settings.put("jwt_audience", "shop");
    settings.put("jwt_issuer", "https://id.example/auth");
    try (InProcessServer server = new InProcessServer(data.resolve("store"), settings)) {
      Instant then = Instant.parse(release.credentials().getProperty("time"));
      server.clock.advance(Duration.between(server.clock.instant(), then));
      List<String> cached = published(server);
      assertThat(published(server)).isEqualTo(cached);

      JsonNode rotation = server.admin("POST", ".rotate-key").send().expect(200).json();
      assertThat(cached).contains(rotation.path("key_id").asText());

      String jwt = release.credentials().getProperty("jwt");
      Http.Request read =
          server
              .http()
              .get("/v1/AUTH_acme/c/a/b%20%E7%94%B0")
              .header("Authorization", "Bearer " + jwt);
      read.send().expect(200);
      server
          .http()
          .delete("/auth/v1/tokens")
          .body("{\"token\": \"" + jwt + "\"}")
          .send()
          .expect(200);
      read.send().expect(401);
    }
  }

  private static List<String> published(InProcessServer server) {
    return server.http().get("/auth/.well-known/jwks.json").send().json().findValuesAsText("kid");
  }
}
