package dev.gatehouse.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TextTest {
  @Property(seed = "1", tries = 300)
  void anyTextSurvivesAUrl(@ForAll String text) {
    assertThat(Text.percentDecode(Text.percentEncode(text))).contains(text);
  }

  @Property(seed = "2", tries = 300)
  void anyTextStaysOneLineOfAHeader(@ForAll String text) {
    String header = Text.toHeader(text + "\r\n");
    assertThat(header).doesNotContain("\r", "\n");
    assertThat(Text.fromHeader(header)).isEqualTo(Text.printable(text) + "??");
  }
}
