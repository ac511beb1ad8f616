package dev.gatehouse.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
  @ParameterizedTest
  @CsvSource({
    "172.20.0.0/14, 172.23.255.255, true",
    "172.20.0.0/14, 172.24.0.0, false",
    "172.20.0.9/14, ::ffff:172.20.0.1, true",
    "::ffff:10.0.0.0/104, 10.9.9.9, true",
    "0.0.0.0/0, 255.255.255.255, true",
    "0.0.0.0/0, fd00::1, false",
    "fd00::/8, FD12::1, true",
    "fd00::/8, fe00::1, false",
    "::1, [0:0:0:0:0:0:0:1], true",
    "fe80::/64, fe80::1%eth0, true",
    "fe80::/65, fe80::8000:0:0:1, false",
    "10.0.0.1, 10.0.0.2, false"
  })
  void aRangeHoldsEverySpellingOfItsAddresses(String range, String address, boolean held) {
    assertThat(Network.parse(range).orElseThrow().contains(Network.address(address).orElseThrow()))
        .isEqualTo(held);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "localhost",
        "10.1",
        "010.0.0.1",
        "1.2.3.00",
        "1.2.3.",
        "1..2.3",
        "1.2.3.4.",
        "1.2.3.4.5",
        "1.2.3.+4",
        "1.2.3.\u0664",
        "1.2.3.4%eth0",
        "1.2.3.4%a:b",
        "1.2.3.4294967297",
        "1.2.3.256",
        "1.2.3.4/33",
        "::/129",
        ":::",
        "1.2.3.4/"
      })
  void namesAndLooseFormsAreNoAddresses(String text) {
    assertThat(Network.parse(text)).isEmpty();
  }
}
