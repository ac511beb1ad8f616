package dev.gatehouse.internal.credential.keystone;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.text.Json;
import java.util.Optional;

/** A login that is accepted says whose it is, and only an application credential's names one. */
public final class AuthRequestFuzzer implements Fuzzer {
  @Override
  public boolean accepts(String input) {
    Optional<AuthRequest> parsed =
        Fuzzer.unlessIllegal(() -> AuthRequest.parse(Json.parseBody(input.getBytes(ISO_8859_1))));
    parsed.ifPresent(
        request -> {
          assertEquals(
              request.user().isGiven() || request.credential().id() != null,
              request.method() != AuthRequest.Method.TOKEN);
          assertEquals(
              request.credential().isGiven(),
              request.method() == AuthRequest.Method.APPLICATION_CREDENTIAL);
        });
    return parsed.isPresent();
  }
}
