package dev.gatehouse.store.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class FileNamesTest {
  @Property(seed = "1")
  void aFileNameIsShortHarmlessAndGivesItsNameBack(@ForAll("names") String name) {
    String file = FileNames.encode(name);
    byte[] decoded = FileNames.decode(file).orElseThrow();

    assertThat(file).matches("(?!\\.)[\\w.@%+~-]*").hasSizeLessThanOrEqualTo(240);
    assertThat(name.getBytes(UTF_8)).startsWith(decoded);
    assertThat(decoded.length < name.getBytes(UTF_8).length).isEqualTo(FileNames.isCut(file));
  }

  @Property(seed = "2")
  void namesThatDifferInCaseStayApartWhereCaseIsIgnored(@ForAll("names") String name) {
    assertThat(FileNames.encode(name + "a")).isNotEqualToIgnoringCase(FileNames.encode(name + "A"));
  }

  @Test
  void theNameOfATokenIsKeptAsItIs() {
    String digest = "0123456789abcdef".repeat(8);

    assertThat(FileNames.encode(digest)).isEqualTo(digest);
  }

  @Provide
  Arbitrary<String> names() {
    return Arbitraries.strings()
        .ascii()
        .withChars('é', '名')
        .excludeChars('\0')
        .ofMinLength(1)
        .ofMaxLength(300);
  }
}
