package dev.gatehouse.server.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.server.fixture.StorageFixture;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the server's own set-up of Jetty adds to the storage API. */
class StorageWiringTest extends StorageFixture {
  @Test
  void infoAnnouncesOnlyWhatIsThere() {
    JsonNode info = server.http().get("/info").send().expect(200).json();

    assertThat(info.fieldNames())
        .toIterable()
        .containsExactly("swift", "tempauth", "tempurl", "formpost", "slo", "bulk_delete");
    assertThat(info.at("/tempauth/account_acls").asBoolean()).isTrue();
    assertThat(info.at("/swift/max_object_name_length").asInt()).isEqualTo(1024);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "text/plain",
        "text/html",
        "application/json",
        "text/plain; charset=UTF-8",
        "Text/HTML;charset=no-such-charset",
        "application/x-www-form-urlencoded",
        "multipart/form-data; boundary=x"
      })
  void theContentTypeIsKeptAsSent(String type) throws IOException {
    owner.put("/c/o").header("Content-Type", type).body("a=b").send().expect(201);

    assertThat(sendRaw("HEAD", "/c/o", "\r\n")).contains("Content-Type: " + type + "\r\n");
    assertThat(owner.read("/c/o")).isEqualTo("a=b");
  }

  @ParameterizedTest
  @CsvSource({
    "application/json, application/json",
    "'application/json, text/plain, */*', application/json",
    "'text/plain;q=0.5, application/json;q=0.4', text/plain",
    "'text/html,application/xml;q=0.9,*/*;q=0.8', text/plain"
  })
  void acceptPicksTheFormat(String accept, String type) {
    owner.upload("/c/o", "x");

    assertThat(owner.get("/c").header("Accept", accept).send().expect(200).header("Content-Type"))
        .isEqualTo(type + "; charset=utf-8");
  }
}
