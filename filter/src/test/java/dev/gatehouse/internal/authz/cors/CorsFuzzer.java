package dev.gatehouse.internal.authz.cors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.Optional;

/** Rules read back as they were stored, match their own patterns, and are fit for headers. */
public final class CorsFuzzer implements Fuzzer {
  @Override
  public boolean accepts(String input) {
    Optional<CorsConfiguration> parsed =
        Fuzzer.unlessIllegal(
            () -> CorsConfiguration.parse(Json.parseBody(input.getBytes(ISO_8859_1))));
    parsed.ifPresent(
        cors -> {
          assertEquals(
              cors.rules(),
              CorsConfiguration.parse(Json.parseBody(cors.json().getBytes(UTF_8))).rules());
          for (CorsRule rule : cors.rules()) {
            assertTrue(rule.allows(rule.origins().get(0), rule.methods().get(0), rule.headers()));
            assertFalse(Text.hasControl(String.join("", rule.exposed())));
          }
        });
    return parsed.isPresent();
  }
}
