package dev.gatehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.DispatcherType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When the Java API can be had, and when it works. */
class GatehouseLifecycleTest {
  @Test
  void itCanBeKeptFromBeforeTheStartAndWorksOnlyWhileTheFilterRuns() {
    AuthFilter filter =
        new AuthFilter(Settings.builder().set("store", "memory:").authType("sha512").build());
    List<Gatehouse> kept = new ArrayList<>(List.of(filter.gatehouse()));

    try (TestServer server =
        new TestServer(
            "",
            context -> {
              context.addFilter(filter, "/*", EnumSet.of(DispatcherType.REQUEST));
              kept.add(Gatehouse.of(context.getServletContext()));
              kept.forEach(GatehouseLifecycleTest::assertNotRunning);
            })) {
      kept.get(0).signUp("acme", "ann", "a long password");

      assertThat(kept.get(1).listUsers("acme")).containsExactly("ann");
      server.http().login("acme:ann", "a long password").send().expect(200);
    }
    kept.forEach(GatehouseLifecycleTest::assertNotRunning);
  }

  @Test
  void aNodeWithoutAStoreSaysSo() {
    AuthFilter filter =
        new AuthFilter(
            Settings.builder().set("store", "none").set("macaroon_key", "ab".repeat(32)).build());
    TestServer server =
        new TestServer(
            "", context -> context.addFilter(filter, "/*", EnumSet.of(DispatcherType.REQUEST)));

    try (server) {
      assertThatIllegalStateException()
          .isThrownBy(filter.gatehouse()::listAccounts)
          .withMessageContaining("store = none");
    }
  }

  private static void assertNotRunning(Gatehouse gatehouse) {
    assertThatIllegalStateException()
        .isThrownBy(gatehouse::listAccounts)
        .withMessageContaining("not running");
  }
}
