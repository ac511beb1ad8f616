package dev.gatehouse.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.DispatcherType;
import java.nio.file.Path;
import java.util.EnumSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockServletTest {
  private static final String FOO = "acbd18db4cc2f85cedef654fccc4a4d8";

  @Test
  void aBlockIsReadOnlyWithTheLocatorThatItsWriterGot(@TempDir Path folder) {
    Settings settings =
        Settings.builder()
            .store("file:" + folder)
            .superAdminKey(Admin.KEY)
            .routes("GET /blocks/* signed-locator")
            .build();
    try (TestServer server =
        new TestServer(
            "",
            context -> {
              context.addFilter(new AuthFilter(settings), "/*", EnumSet.of(DispatcherType.REQUEST));
              context.addServlet(new BlockServlet(), "/blocks/*");
            })) {
      Http http = server.http();
      String joe = new Admin(http).addUser("acme", "joe", false);
      String eve = new Admin(http).addUser("acme", "eve", false);
      String locator =
          http.put("/blocks/" + FOO).token(joe).body("foo").send().expect(200).text().strip();

      assertThat(locator).startsWith(FOO + "+3+A");
      assertThat(
              http.get("/blocks/" + locator).header("Authorization", "OAuth2 " + joe).send().text())
          .isEqualTo("foo");
      assertThat(http.get("/blocks/" + locator).token(eve).send().expect(401).text())
          .doesNotContain("foo");
      assertThat(http.get("/blocks/" + FOO + "+3").token(joe).send().expect(401).text())
          .doesNotContain("foo");
      assertThat(http.put("/blocks/" + FOO).token(eve).body("guess").send().expect(400).text())
          .doesNotContain("+A");

      String policy = "{\"scopes\": [{\"methods\": [\"PUT\"], \"routes\": [\"/**\"]}]}";
      String macaroon =
          http.post("/auth/v2/.macaroons")
              .token(joe)
              .body(policy)
              .send()
              .json()
              .path("PUT")
              .asText();
      Http.Request narrow =
          http.put("/blocks/" + FOO).header("Authorization", "Macaroon " + macaroon);
      assertThat(narrow.body("foo").send().expect(403).text()).doesNotContain("+A");
    }
  }
}
