package dev.gatehouse.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.testkit.Vectors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Replays the seeds of {@code tools/fuzz}, and each input with which it once found a fault. */
class FuzzReplayTest {
  @TestFactory
  List<DynamicTest> eachSeedAndFindingIsAcceptedOrRefusedAsRecorded() throws Exception {
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of(getClass().getResource("/fuzz").toURI()))) {
      for (Path file : files.sorted().toList()) {
        String target = file.getFileName().toString().replace(".json", "");
        List<Fuzzer> fuzzers = FuzzTarget.named(target);
        JsonNode inputs = Vectors.parse(Files.readString(file));
        for (String verdict : List.of("accepted", "refused")) {
          inputs
              .required(verdict)
              .forEachEntry(
                  (name, input) ->
                      tests.add(
                          DynamicTest.dynamicTest(
                              target + ": " + name,
                              () ->
                                  assertThat(FuzzTarget.anyAccepts(fuzzers, input.asText()))
                                      .as(name)
                                      .isEqualTo(verdict.equals("accepted")))));
        }
      }
    }
    assertThat(tests).isNotEmpty();
    return tests;
  }
}
