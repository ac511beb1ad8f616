package dev.gatehouse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class DispatchTest extends AppTest {
  private static final String MINE = App.TEST + "/c/o";
  private static final String THEIRS = "/v1/AUTH_legacy/c/o";

  /** The first dispatch does {@code first}; any later one reports what it sees. */
  private Http.Response run(App.Behaviour first) {
    app.behaviour =
        (request, response) -> {
          if (request.getDispatcherType() == DispatcherType.REQUEST) {
            first.serve(request, response);
          } else {
            report(request, response);
          }
        };
    return app.start().http.get("/front/page").token(app.admin()).send();
  }

  private static void report(HttpServletRequest request, ServletResponse response)
      throws IOException {
    App.write(
        response,
        request.getRemoteUser()
            + " "
            + Access.of(request).resource().map(Resource::object).orElse("-")
            + ";");
  }

  @Test
  void aForwardKeepsTheCallerAndIsDecidedOnItsOwnPath() {
    assertThat(
            run((request, response) ->
                    request.getRequestDispatcher(MINE).forward(request, response))
                .text())
        .isEqualTo("test:tester o;");
    app.served.clear();
    run((request, response) -> request.getRequestDispatcher(THEIRS).forward(request, response))
        .expect(403);
    assertThat(app.served).containsExactly("REQUEST");
  }

  @Test
  void aRefusalIsSentThoughTheServletHasTakenTheWriter() {
    Http.Response reply =
        run(
            (request, response) -> {
              response.addHeader("Vary", "Origin");
              response.addHeader("Vary", "Accept");
              response.getWriter().print("draft");
              new Decision.Denied(403, "Not yours").send(response);
            });
    assertThat(reply.expect(403).text()).isEqualTo("Not yours\n");
    assertThat(reply.headers("Vary")).containsExactly("Origin", "Accept");
    assertThat(reply.headers("Date")).hasSize(1);
  }

  @Test
  void theSecurityMethodsKeepTheServletContract() {
    Http.Response reply =
        run(
            (request, response) -> {
              App.write(
                  response,
                  List.of(
                      request.authenticate(response),
                      request.isUserInRole("**"),
                      request.isUserInRole("*")));
              request.logout();
              App.write(
                  response,
                  Arrays.asList(
                      request.getUserPrincipal(),
                      request.getAuthType(),
                      request.isUserInRole("**")));
              request.getRequestDispatcher(MINE).include(request, response);
            });
    assertThat(reply.text()).isEqualTo("[true, true, false][null, null, false]null o;");
  }

  @Test
  void aRelativeForwardWorks() {
    assertThat(
            run((request, response) ->
                    request.getRequestDispatcher("../view").forward(request, response))
                .text())
        .isEqualTo("test:tester -;");
  }

  @Test
  void anIncludeHasItsOwnAccessAndTheOuterOneComesBack() {
    Http.Response reply =
        run(
            (request, response) -> {
              request.getRequestDispatcher(MINE).include(request, response);
              report(request, response);
            });
    assertThat(reply.text()).isEqualTo("test:tester o;test:tester -;");
  }

  @Test
  void aRefusedIncludeFailsLoudly() {
    run((request, response) -> request.getRequestDispatcher(THEIRS).include(request, response))
        .expect(500);
    assertThat(app.served).containsExactly("REQUEST");
  }

  @Test
  void anAsyncThreadSeesTheCaller() {
    Http.Response reply =
        run(
            (request, response) -> {
              AsyncContext async = request.startAsync();
              async.start(
                  () -> {
                    try {
                      report((HttpServletRequest) async.getRequest(), async.getResponse());
                    } catch (IOException e) {
                      throw new UncheckedIOException(e);
                    } finally {
                      async.complete();
                    }
                  });
            });
    assertThat(reply.text()).isEqualTo("test:tester -;");
  }

  @Test
  void anAsyncDispatchIsDecidedOnItsOwnPath() {
    assertThat(run((request, response) -> request.startAsync().dispatch(MINE)).text())
        .isEqualTo("test:tester o;");
    app.served.clear();
    run((request, response) -> request.startAsync().dispatch(THEIRS)).expect(403);
    assertThat(app.served).containsExactly("REQUEST");
  }
}
