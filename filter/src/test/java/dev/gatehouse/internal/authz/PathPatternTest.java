package dev.gatehouse.internal.authz;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class PathPatternTest {
  @Property(seed = "5", tries = 3000)
  void aPatternMatchesWhatItsRegularExpressionDoes(
      @ForAll @Chars({'a', 'b', '/', '*'}) @StringLength(max = 6) String body,
      @ForAll boolean subtree,
      @ForAll @Chars({'a', 'b', '/'}) @StringLength(max = 7) String path) {
    String fixed = "/" + body.replaceAll("\\*+", "*");
    String regex = fixed.replace("*", "[^/]*") + (subtree ? "(/.*)?" : "");
    assertThat(PathPattern.parse(fixed + (subtree ? "/**" : "")).matches("/" + path))
        .isEqualTo(("/" + path).matches(regex));
  }
}
