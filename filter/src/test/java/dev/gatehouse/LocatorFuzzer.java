package dev.gatehouse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.fuzz.Fuzzer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What is signed verifies for its token alone, and nothing else does but the seeds' one block. */
public final class LocatorFuzzer implements Fuzzer {
  private static final String SIGNED_HASH = "acbd18db4cc2f85cedef654fccc4a4d8";
  private static final List<Locators> SIGNERS =
      List.of(Locators.current("key", Duration.ofDays(14)), Locators.legacy("key"));

  @Override
  public boolean accepts(String input) {
    boolean accepted = false;
    for (Locators signer : SIGNERS) {
      if (signer.verify(input, "token", NOW) == Locators.Verdict.VALID) {
        assertTrue(input.startsWith(SIGNED_HASH));
        assertEquals(Locators.Verdict.EXPIRED, signer.verify(input, "token", NOW.plusSeconds(1)));
        accepted = true;
      }
      Optional<String> result = Fuzzer.unlessIllegal(() -> signer.sign(input, "own", NOW));
      result.ifPresent(
          signed -> {
            assertEquals(Locators.Verdict.VALID, signer.verify(signed, "own", NOW));
            assertEquals(Locators.Verdict.INVALID, signer.verify(signed, "other", NOW));
            assertEquals(
                Optional.of(signed), Fuzzer.unlessIllegal(() -> signer.sign(signed, "own", NOW)));
            assertEquals(unsignedParts(input), unsignedParts(signed));
          });
      accepted |= result.isPresent();
    }
    return accepted;
  }

  private static List<String> unsignedParts(String locator) {
    return Stream.of(locator.split("\\+", -1)).filter(part -> !part.startsWith("A")).toList();
  }
}
