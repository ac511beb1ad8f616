package dev.gatehouse.server.secrets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Knows the planted secrets, and looks for them in a text. */
final class SecretFinder {
  /** This much of a secret counts as a leak. */
  private static final int WINDOW = 24;

  private final Set<String> secrets = new HashSet<>();

  /** Those that are shorter than the window, such as codes. They count only as whole words. */
  private final Set<String> words = new HashSet<>();

  /** Returns the secret. */
  String add(String secret) {
    assertThat(secret).hasSizeGreaterThan(5);
    (secret.length() < WINDOW ? words : secrets).add(secret);
    return secret;
  }

  void addAll(Collection<String> more) {
    more.forEach(this::add);
  }

  int size() {
    return secrets.size() + words.size();
  }

  /**
   * Also looks inside what is only encoded. {@code expected} shows that the text is the real one.
   */
  void assertClean(String place, String text, String... expected) {
    for (String marker : expected) {
      assertThat(text.contains(marker)).as("%s in %s", marker, place).isTrue();
    }
    Set<String> forms = secrets.stream().flatMap(SecretFinder::formsOf).collect(Collectors.toSet());
    List<String> found =
        text.lines().filter(line -> hasWindow(line, forms) || hasWord(line)).limit(5).toList();
    assertThat(found).as("lines of %s with a secret", place).isEmpty();
  }

  private static boolean hasWindow(String line, Set<String> forms) {
    return IntStream.rangeClosed(WINDOW, line.length())
        .anyMatch(end -> forms.contains(line.substring(end - WINDOW, end)));
  }

  /** A fraction of a second may have a code's digits. */
  private boolean hasWord(String line) {
    return words.stream()
        .filter(line::contains)
        .map(word -> Pattern.compile("(?<![\\w.])" + Pattern.quote(word) + "(?!\\w)"))
        .anyMatch(word -> word.matcher(line).find());
  }

  private static Stream<String> formsOf(String secret) {
    Stream<String> base64 =
        IntStream.range(0, 3)
            .mapToObj(
                skip -> Base64.getEncoder().encodeToString(secret.substring(skip).getBytes(UTF_8)));
    return Stream.concat(
            Stream.of(secret, HexFormat.of().formatHex(secret.getBytes(UTF_8))), base64)
        .map(form -> form.substring(0, WINDOW));
  }
}
