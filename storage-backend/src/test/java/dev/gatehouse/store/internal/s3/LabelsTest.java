package dev.gatehouse.store.internal.s3;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelsTest {
  @ParameterizedTest
  @ValueSource(strings = {"plain", "=eA", "a =?UTF-8?B?eA==?=", "two  spaces", "é", "a\r\nb: c"})
  void anyValueTravelsAsTextThatS3LeavesAlone(String value) {
    Labels labels = Labels.of("name", Map.of("key", value));

    assertThat(labels.headers().get("m-key")).matches("=?[\\w-]+");
    assertThat(labels.metadata()).isEqualTo(Map.of("key", value));
  }

  @Test
  void theCaseOfHeaderNamesDoesNotMatter() {
    Labels labels = new Labels(Map.of("Md5", "abc", "M-Account-Id", "AUTH_1"));

    assertThat(labels.get(Labels.MD5)).contains("abc");
    assertThat(labels.metadata()).isEqualTo(Map.of("account-id", "AUTH_1"));
  }
}
