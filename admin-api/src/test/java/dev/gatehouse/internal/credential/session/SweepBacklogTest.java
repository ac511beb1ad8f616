package dev.gatehouse.internal.credential.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.credential.browser.BrowserSessionStore;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.TestClock;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Sweeps are minutes apart, so one must not stop at the end of a page of expired sessions. */
class SweepBacklogTest {
  private final ObjectStore store = Stores.open("memory:", Map.of());
  private final TestNode node = new TestNode(store, new TestClock());

  @AfterEach
  void stop() {
    node.close();
    store.close();
  }

  private void plant(String container, String nameFormat) {
    Documents documents = node.part(Documents.class);
    for (int i = 0; i < 2500; i++) {
      documents.write(
          documents.anyContainer(container).object(nameFormat.formatted(i)), Json.object());
    }
  }

  @Test
  void oneSweepRemovesPagesOfExpiredSessions() {
    plant(".session", "acme/joe/000000000000001-000000000000002-%016x");
    node.part(SessionStore.class).sweep();
    assertThat(node.stored(".session")).isEmpty();
  }

  @Test
  void oneSweepRemovesPagesOfExpiredBrowserSessions() {
    plant(".browser_session", "000000000001-%064x");
    node.part(BrowserSessionStore.class).sweep();
    assertThat(node.stored(".browser_session")).isEmpty();
  }
}
