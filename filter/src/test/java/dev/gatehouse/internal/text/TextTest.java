package dev.gatehouse.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TextTest {
  @Property(seed = "1", tries = 300)
  void anyTextSurvivesAUrl(@ForAll String text) {
    assertThat(Text.percentDecode(Text.percentEncode(text))).contains(text);
  }

  @Example
  void onlyWhatIsKeptStaysUnencoded() {
    assertThat(Text.percentEncode("aZ09-._~")).isEqualTo("aZ09-._~");
    assertThat(Text.percentEncode("a:b@c/%3A é")).isEqualTo("a%3Ab%40c%2F%253A%20%C3%A9");
    assertThat(Text.percentEncode("a:b@c/%3A é", Alphabet.UNRESERVED.with(":@")))
        .isEqualTo("a:b@c%2F%253A%20%C3%A9");
  }

  @Example
  void theReplacementCharacterIsTextButBadBytesAreNot() {
    assertThat(Text.percentDecode("a%EF%BF%BD")).contains("a\uFFFD");
    assertThat(Text.percentDecode("a%FF")).isEmpty();
    assertThat(Text.percentDecode("%C0%AF")).isEmpty();
    assertThat(Text.percentDecode("%ED%A0%80")).isEmpty();
    assertThat(Text.percentDecode("%EF%BF%BD%C3")).isEmpty();
  }

  @Property(seed = "2", tries = 300)
  void anyTextStaysOneLineOfAHeader(@ForAll String text) {
    String header = Text.toHeader(text + "\r\n");
    assertThat(header).doesNotContain("\r", "\n");
    assertThat(Text.fromHeader(header)).isEqualTo(Text.printable(text) + "??");
  }
}
