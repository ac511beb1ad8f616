package dev.gatehouse.storage.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.testkit.HeldRequest;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BulkDeletesTest extends StorageApiFixture {
  @Test
  void objectsAndEmptyContainersGoAndTheRestIsReported() {
    owner.put("/d").send().expect(201);
    owner.upload("/c/a%20%C3%A9+", "");
    owner.upload("/c/kept", "");

    JsonNode report =
        bulk(owner, "POST", "\ufeff/c/a%20é+\r\n\r\nc/none\nnone/o\nc\nc/../d\nd/").json();

    assertThat(report.path("Number Deleted").asInt()).isEqualTo(2);
    assertThat(report.path("Number Not Found").asInt()).isEqualTo(2);
    assertThat(report.path("Response Status").asText()).isEqualTo("400 Bad Request");
    assertThat(report.path("Errors").toString())
        .isEqualTo("[[\"c\",\"409 Conflict\"],[\"c/../d\",\"400 Bad Request\"]]");
    assertThat(owner.read("") + owner.read("/c")).isEqualTo("c\nkept\n");
    assertThat(owner.post("?bulk-delete").header("Accept", "text/xml").body("c").send().text())
        .contains("<object><name>c</name><status>409 Conflict</status></object>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST", "DELETE"})
  void eachNameIsAuthorizedByAclsAndRoles(String method) {
    Session joe = server.addUser(account, "joe");
    String rules = "{\"rules\": [\"CAN deleteobject /c/joe/*\"]}";
    server.admin("PUT", account + "/.policies/p").body(rules).send().expect(201);
    String role = "{\"policies\": [\"p\"], \"default_members\": [\"joe\"]}";
    server.admin("PUT", account + "/.roles/r").body(role).send().expect(201);
    owner.put("/d").header("X-Container-Write", account + ":joe").send().expect(201);
    owner.upload("/c/joe/o", "");
    owner.upload("/c/o", "");
    owner.upload("/d/o", "");
    String names = "c/o\nc/joe/o\nd/o\nd\nc/none";

    bulk(joe.anonymous(), method, names).expect(401);
    assertThat(bulk(stranger().visiting(owner), method, names).json().path("Errors")).hasSize(5);
    JsonNode report = bulk(joe, method, names).json();

    assertThat(report.path("Errors").toString().replace("\"", ""))
        .isEqualTo("[[c/o,403 Forbidden],[d,403 Forbidden],[c/none,403 Forbidden]]");
    assertThat(owner.read("/c")).isEqualTo("o\n");
    owner.get("/d").send().expect(204);
  }

  @Test
  void aBadRequestDeletesNothing() {
    owner.upload("/c/o", "");

    owner.request("DELETE", "/c/o?bulk-delete").body("c/o").send().expect(400);
    bulk(owner, "PUT", "c/o").expect(400);
    bulk(owner, "POST", "\n").expect(400);
    owner.post("?bulk-delete").body("c/o".getBytes(UTF_16)).send().expect(400);

    owner.head("/c/o").expect(200);
  }

  @Test
  void aHeldListDoesNotReachALaterContainer() throws IOException {
    try (HeldRequest held =
        HeldRequest.admitted(
            server.http(), "POST", owner.post("?bulk-delete"), "Content-Length: 3")) {
      server.clock.advance(Duration.ofSeconds(1));
      owner.put("/d").send().expect(201);
      owner.upload("/d/o", "");

      assertThat(held.send("d/o").status()).isEqualTo(200);
    }

    owner.head("/d/o").expect(200);
  }

  private static Http.Response bulk(Session caller, String method, String names) {
    return caller
        .request(method, "?bulk-delete")
        .header("Accept", "application/json")
        .body(names)
        .send();
  }
}
