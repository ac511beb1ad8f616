package dev.gatehouse.storage.internal.s3;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.testkit.Vectors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the seeds and findings of the {@code xml-} targets of {@code tools/fuzz}. */
class XmlSeedsTest {
  static Stream<Arguments> targets() {
    return Stream.of(
        Arguments.of("xml-cors", new XmlFuzzer.Cors()),
        Arguments.of("xml-acl", new XmlFuzzer.Acl()),
        Arguments.of("xml-block", new XmlFuzzer.PublicAccessBlock()));
  }

  @ParameterizedTest
  @MethodSource("targets")
  void eachSeedIsAcceptedOrRefusedAsRecorded(String target, XmlFuzzer fuzzer) throws Exception {
    Path file = Path.of(getClass().getResource("/fuzz/" + target + ".json").toURI());
    JsonNode seeds = Vectors.parse(Files.readString(file));

    for (String verdict : List.of("accepted", "refused")) {
      assertThat(seeds.required(verdict).properties())
          .isNotEmpty()
          .allSatisfy(
              seed ->
                  assertThat(fuzzer.test(seed.getValue().asText()))
                      .isEqualTo(verdict.equals("accepted")));
    }
  }
}
