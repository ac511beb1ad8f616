package dev.gatehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.testkit.Vectors;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class LocatorsTest {
  private static final String KEY = "a key";
  private static final String FOO = "acbd18db4cc2f85cedef654fccc4a4d8+3";
  private static final Instant EXPIRY = Instant.ofEpochSecond(2_000_000_000);

  /** Gives each case of one list with the defaults filled in. */
  private static Stream<DynamicTest> eachOf(String list, Consumer<JsonNode> check) {
    JsonNode vectors = Vectors.shared("locators.json");
    assertThat(vectors.path(list)).isNotEmpty();
    return vectors
        .path(list)
        .valueStream()
        .map(
            own -> {
              JsonNode full =
                  vectors.path("defaults").<ObjectNode>deepCopy().setAll((ObjectNode) own);
              return dynamicTest(
                  own.path("version").asText()
                      + " "
                      + own.path("name").asText(own.path("locator").asText()),
                  () -> check.accept(full));
            });
  }

  private static Locators signer(JsonNode vector) {
    String key = vector.path("key").asText();
    return vector.path("version").asText().equals("legacy")
        ? Locators.legacy(key)
        : Locators.current(key, Duration.ofSeconds(vector.path("ttl").asLong()));
  }

  @TestFactory
  Stream<DynamicTest> signaturesAreThoseOfArvados() {
    return eachOf(
        "sign",
        vector ->
            assertThat(
                    signer(vector)
                        .sign(
                            vector.path("locator").asText(),
                            vector.path("token").asText(),
                            Instant.ofEpochSecond(vector.path("expiry").asLong())))
                .isEqualTo(vector.path("signed").asText()));
  }

  @TestFactory
  Stream<DynamicTest> verdictsAreThoseOfArvados() {
    return eachOf(
        "verify",
        vector ->
            assertThat(
                    signer(vector)
                        .verify(
                            vector.path("locator").asText(),
                            vector.path("token").asText(),
                            Instant.ofEpochSecond(vector.path("now").asLong()))
                        .name())
                .isEqualToIgnoringCase(vector.path("expect").asText()));
  }

  @TestFactory
  Stream<DynamicTest> theGrammarIsThatOfArvados() {
    return eachOf(
        "grammar",
        vector ->
            assertThat(Locators.isWellFormed(vector.path("locator").asText()))
                .isEqualTo(vector.path("well_formed").asBoolean()));
  }

  @Test
  void signingAgainReplacesTheSignatureAndKeepsOtherHints() {
    Locators locators = Locators.current(KEY, Duration.ofDays(14));
    String again =
        locators.sign(locators.sign(FOO + "+K@xyzzy", "first", EXPIRY) + "+Zfoo", "second", EXPIRY);
    assertThat(again).startsWith(FOO + "+K@xyzzy+Zfoo+A");
    assertThat(locators.verify(again, "second", EXPIRY)).isEqualTo(Locators.Verdict.VALID);
    assertThat(locators.verify(again, "first", EXPIRY)).isEqualTo(Locators.Verdict.INVALID);
    assertThat(locators.verify(again, "second", EXPIRY.plusMillis(1)))
        .isEqualTo(Locators.Verdict.EXPIRED);
  }

  @Test
  void nothingIsEverReturnedUnsigned() {
    assertThatThrownBy(() -> Locators.legacy("")).hasMessageContaining("key is empty");
    assertThatThrownBy(() -> Locators.legacy(KEY).sign(FOO, "", EXPIRY))
        .hasMessageContaining("token is empty");
    assertThatThrownBy(() -> Locators.legacy(KEY).sign("foo", "t", EXPIRY))
        .hasMessageContaining("32 hex digits");
    assertThatThrownBy(() -> Locators.legacy(KEY).sign(FOO, "t", Instant.ofEpochSecond(1L << 32)))
        .hasMessageContaining("2106");
  }
}
