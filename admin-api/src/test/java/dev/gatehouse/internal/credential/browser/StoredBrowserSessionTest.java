package dev.gatehouse.internal.credential.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.maintenance.Export;
import dev.gatehouse.internal.maintenance.Import;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Report;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sessions in a store that is old, damaged or moved. */
class StoredBrowserSessionTest extends NodeFixture {
  private static final String CONTAINER = ".browser_session";

  @Test
  void aSessionWorksAtFormat1AndAfterAnExportAndImport(@TempDir Path temporary) throws IOException {
    overwrite(".format", "version", "{\"version\": 1}");
    restart(settings -> settings);
    String cookie = signIn();
    Report quiet =
        new Report() {
          @Override
          public void progress() {}

          @Override
          public void info(String line) {}

          @Override
          public void error(String line) {
            throw new AssertionError(line);
          }
        };
    Path file = temporary.resolve("export");
    try (OutputStream out = Files.newOutputStream(file)) {
      new Export(node.part(Documents.class), node.part(StoreFormat.class), quiet).writeTo(out);
    }

    try (TestNode moved = new TestNode(Stores.open("memory:", Map.of()), clock)) {
      moved.part(Import.class).readFrom(file, true, quiet);

      assertThat(SignInFixture.use(moved, cookie)).isEqualTo(200);
    }
  }

  @Test
  void aDamagedSessionIsRefusedAndCheckRemovesIt() throws IOException {
    String cookie = signIn();
    assertThat(check(false)).isEmpty();
    overwrite(CONTAINER, node.stored(CONTAINER).get(0), "{}");
    restart(settings -> settings);

    assertThat(SignInFixture.use(node, cookie)).isEqualTo(401);
    assertThat(check(false)).singleElement().asString().contains(CONTAINER, "damaged");
    check(true);
    assertThat(node.stored(CONTAINER)).isEmpty();
  }

  private String signIn() {
    node.putUser("acme/joe", "pw").send().expect(201);
    Http.Request form =
        SignInFixture.form(node.http, "/auth/login", "username", "acme:joe", "password", "pw");
    return SignInFixture.cookieOf(form.send().expect(303));
  }
}
