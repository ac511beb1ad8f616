package dev.gatehouse.internal.accounts.secondfactor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.identity.UserName;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TotpTest {
  /** "12345678901234567890", the SHA-1 secret of RFC 6238. */
  private static final Totp TOTP = new Totp("GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ");

  /** Appendix B gives eight digits, of which a shorter code is the end. */
  @ParameterizedTest
  @CsvSource({
    "59, 94287082",
    "1111111109, 07081804",
    "1111111111, 14050471",
    "1234567890, 89005924",
    "2000000000, 69279037",
    "20000000000, 65353130"
  })
  void givesTheCodesOfTheRfc(long seconds, String code) {
    assertThat(TOTP.codeAt(Instant.ofEpochSecond(seconds))).isEqualTo(code.substring(2));
  }

  @ParameterizedTest
  @CsvSource({"-60, false", "-30, true", "0, true", "30, true", "60, false"})
  void allowsAClockThatIsOneStepOff(long offset, boolean accepted) {
    assertThat(TOTP.stepOf("005924", Instant.ofEpochSecond(1234567890 + offset)).isPresent())
        .isEqualTo(accepted);
  }

  @ParameterizedTest
  @CsvSource({"005 924, true", "００５９２４, true", "5924, false", "0059240, false", "'', false"})
  void takesACodeAsPeopleTypeIt(String typed, boolean accepted) {
    assertThat(TOTP.stepOf(typed, Instant.ofEpochSecond(1234567890)).isPresent())
        .isEqualTo(accepted);
  }

  @Test
  void noNameAddsToTheUri() {
    assertThat(TOTP.uri(new UserName("a&b", "c:d?é")))
        .isEqualTo("otpauth://totp/a%26b:c%20d%3F%C3%A9?secret=" + TOTP.secret() + "&issuer=a%26b");
  }
}
