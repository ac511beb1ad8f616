package dev.gatehouse.storage.internal.large;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.testkit.Vectors;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replays the seeds of {@code tools/fuzz manifests}. */
class ManifestSeedsTest {
  @ParameterizedTest
  @ValueSource(strings = {"accepted", "refused"})
  void eachSeedIsAcceptedOrRefusedAsRecorded(String verdict) throws Exception {
    Path file = Path.of(getClass().getResource("/fuzz/manifests.json").toURI());
    JsonNode seeds = Vectors.parse(Files.readString(file)).required(verdict);

    assertThat(seeds)
        .isNotEmpty()
        .allMatch(seed -> new ManifestFuzzer().test(seed.asText()) == verdict.equals("accepted"));
  }
}
