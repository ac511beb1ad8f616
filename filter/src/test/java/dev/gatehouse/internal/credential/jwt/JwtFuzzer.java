package dev.gatehouse.internal.credential.jwt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Json;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** No JWT verifies, since no seed has this secret. Claims survive being written and read again. */
public final class JwtFuzzer implements Fuzzer {
  /** With a shared secret, the signing keys are needed only once a signature has held. */
  private final JwtSignatures signatures =
      new JwtSignatures(Config.resolve(Map.of("jwt_secret", "s".repeat(32)), Map.of()), null);

  @Override
  public boolean accepts(String input) {
    String header =
        Base64.getUrlEncoder().withoutPadding().encodeToString(input.getBytes(ISO_8859_1));
    assertEquals(Optional.empty(), signatures.verify(header + ".e30.AAAA"));
    assertEquals(Optional.empty(), signatures.verify(input.contains(".") ? input : input + "."));
    Optional<JwtClaims> claims =
        Fuzzer.unlessIllegal(() -> JwtClaims.parse(Json.parseObject(input.getBytes(ISO_8859_1))));
    claims.ifPresent(
        read ->
            assertEquals(
                read,
                JwtClaims.parse(
                    read.toJson(
                        new Issuer("gatehouse", List.of(), Pattern.compile("")),
                        Caller.asserted(read.user(), List.of(), "")))));
    return claims.isPresent();
  }
}
