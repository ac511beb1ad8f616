package dev.gatehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.gatehouse.store.internal.memory.MemoryStore;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TestCallerTest {
  private static final List<String> ROLES =
      List.of("acme", "acme:ann", "acme/editors", "*/editors", "editors", ".admin", "**", "*");

  /** Like a mocking library's, it remembers nothing. */
  private final HttpServletRequest mock =
      (HttpServletRequest)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {HttpServletRequest.class},
              (proxy, method, arguments) -> null);

  @Test
  void oneLineGivesAMockItsCaller() {
    HttpServletRequest request = TestCaller.user("acme:ann", "editors").on(mock);

    assertThat(Identity.of(request).groups()).containsExactly("acme:ann", "acme", "acme/editors");
    assertThat(Identity.of(request).accountId()).contains("AUTH_acme");
    assertThat(Access.of(request).identity()).contains((Identity) request.getUserPrincipal());
    assertThat(request.getRemoteUser()).isEqualTo("acme:ann");
    assertThat(ROLES.stream().filter(request::isUserInRole))
        .containsExactly("acme", "acme:ann", "acme/editors", "*/editors", "**");
  }

  @Test
  void storageIsDecidedByTheRealRules() {
    Resource box = new Resource("AUTH_acme", "box", null);
    Access user = Access.of(TestCaller.user("acme:ann", "editors").on(mock));
    Access admin = Access.of(TestCaller.admin("acme:boss").on(mock));

    assertThat(admin.authorize("GET", box, Acls.NONE)).isInstanceOf(Decision.Allowed.class);
    assertThat(user.authorize("GET", box, Acls.NONE)).isInstanceOf(Decision.Denied.class);
    assertThat(user.authorize("GET", box, Acls.NONE.withRead("acme/editors")))
        .isInstanceOf(Decision.Allowed.class);
    assertThatIllegalStateException().isThrownBy(() -> admin.signLocator("any"));
  }

  @Test
  void itCanDoJustWhatTheTestAllows() {
    Access access =
        Access.of(TestCaller.admin("acme:ann").allowedTo("approve", "/invoices/7").on(mock));

    assertThat(access.can("approve", "/invoices/7")).isTrue();
    assertThat(access.can("approve", "/invoices/8")).isFalse();
    assertThatIllegalArgumentException().isThrownBy(() -> access.can("approve", "invoices/7"));
  }

  @Test
  void aCallerThatCouldNotExistIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> TestCaller.user("ann"));
    Stream.of(".admin", "acme/editors")
        .forEach(
            group ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> TestCaller.user("acme:ann", group))
                    .withMessageContaining("group name"));
  }

  @Test
  void itAnswersAsTheFilterDoesAndTheFilterDoesNotBelieveIt(@TempDir Path folder) throws Exception {
    TestCaller standIn = TestCaller.admin("acme:ann", "editors");
    AtomicReference<HttpServletRequest> chained = new AtomicReference<>();
    standIn.doFilter(mock, null, (request, response) -> chained.set((HttpServletRequest) request));

    try (App app = new App(folder)) {
      app.settings.store(new MemoryStore()).authType("sha512").routes("POST /signup anyone");
      app.start().behaviour =
          (request, response) -> {
            assertThatIllegalStateException().isThrownBy(() -> Identity.of(request));
            Gatehouse.of(request.getServletContext())
                .signUp("acme", "ann", "a long password", "editors");
          };
      app.http.post("/signup").send().expect(200);
      app.behaviour = (request, response) -> App.write(response, describe(request));
      String token = app.http.token("acme:ann", "a long password");
      assertThat(app.http.get("/page").token(token).send().text())
          .isEqualTo(describe(chained.get()));

      app.earlier = standIn;
      app.start().refused(401, app.http.get("/page"));
    }
  }

  private static String describe(HttpServletRequest request) {
    return List.of(
            Identity.of(request).getName(),
            request.getRemoteUser(),
            request.getAuthType(),
            ROLES.stream().filter(request::isUserInRole).toList())
        .toString();
  }
}
