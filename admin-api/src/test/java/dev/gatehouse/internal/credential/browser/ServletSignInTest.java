package dev.gatehouse.internal.credential.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.SessionHandler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * The servlet API's own methods, in an application with a context path, sessions and error page.
 */
class ServletSignInTest extends SignInFixture {
  private TestServer server;
  private Http app;

  @BeforeAll
  void startApplication() {
    Settings settings =
        Settings.builder()
            .store(store)
            .clock(clock)
            .authType("sha512")
            .routes(ROUTES)
            .loginStylesheet("/public/site.css")
            .build();
    server =
        new TestServer(
            "/app",
            context -> {
              ErrorPageErrorHandler errors = new ErrorPageErrorHandler();
              errors.addErrorPage(403, "/error");
              context.setErrorHandler(errors);
              context.setSessionHandler(new SessionHandler());
              context.addFilter(
                  (Filter) ServletSignInTest::readParameters,
                  "/*",
                  EnumSet.of(DispatcherType.REQUEST));
              context.addFilter(
                  new AuthFilter(settings), "/*", EnumSet.allOf(DispatcherType.class));
              context.addServlet(new Application(), "/*");
            });
    app = server.http();
  }

  @AfterAll
  void stopApplication() {
    server.close();
  }

  @Test
  void everyAddressAndTheCookieStayUnderTheContextPath() {
    assertThat(navigate(app, "/page").send().header("Location"))
        .isEqualTo("/app/auth/login?next=%2Fapp%2Fpage");
    assertThat(app.get("/auth/login").send().text())
        .contains("action=\"/app/auth/login\"", "href=\"/app/public/site.css\"");

    Http.Response signedIn = signInForm(app, "pw", "").send().expect(303);

    assertThat(signedIn.header("Location")).isEqualTo("/app/");
    assertThat(signedIn.header("Set-Cookie")).contains("; Path=/app;");
  }

  @Test
  void loginStartsASessionThatAForwardAlreadyHas() {
    Http.Response reply = login("pw").send().expect(200);

    assertThat(reply.text()).isEqualTo("page of " + name);
    assertThat(use(other, cookieOf(reply))).isEqualTo(200);
  }

  @Test
  void loginThrowsForAWrongPasswordAnotherOriginOrASecondCaller() {
    assertThat(login("no").send().text()).isEqualTo("Wrong user or password");
    assertThat(login("pw").header("Sec-Fetch-Site", "cross-site").send().text())
        .isEqualTo(CrossOrigin.REASON);
    assertThat(sessions()).isEmpty();
    assertThat(login("pw").header("Cookie", signIn()).send().text()).contains("logout() first");
  }

  @Test
  void logoutEndsTheSessionOnEveryNode() {
    String cookie = signIn();
    assertThat(use(other, cookie)).isEqualTo(200);

    Http.Response reply = app.post("/logout").header("Cookie", cookie).send();
    other.poll();

    assertThat(reply.text()).isEqualTo("page of null");
    assertThat(reply.header("Set-Cookie")).contains("Max-Age=0");
    assertThat(use(other, cookie)).isEqualTo(401);
  }

  @Test
  void authenticateSendsOnlyABrowserToSignIn() {
    assertThat(navigate(app, "/public/ask").send().expect(303).header("Location"))
        .isEqualTo("/app/auth/login?next=%2Fapp%2Fpublic%2Fask");
    app.get("/public/ask").send().expect(401);
    assertThat(app.get("/public/ask").header("Cookie", signIn()).send().text())
        .isEqualTo("page of " + name);
  }

  @Test
  void onlyABrowserGetsTheDeclaredErrorPage() {
    String cookie = signIn();

    assertThat(navigate(app, "/editors/x").header("Cookie", cookie).send().expect(403).text())
        .isEqualTo("Sorry: This route is for the group */editors");
    assertThat(app.get("/editors/x").header("Cookie", cookie).send().expect(403).text())
        .isEqualTo("This route is for the group */editors\n");
  }

  @Test
  void theContainersSessionGetsANewIdAtSignInAndEndsAtSignOut() {
    String planted = cookieOf(app.get("/public/cart?add=tea").send());

    String renewed =
        signInForm(app, "pw", "").header("Cookie", planted).send().headers("Set-Cookie").stream()
            .filter(cookie -> cookie.startsWith("JSESSIONID"))
            .map(cookie -> cookie.split(";", 2)[0])
            .findFirst()
            .orElseThrow();

    assertThat(List.of(cartOf(planted), cartOf(renewed))).containsExactly("null", "tea");
    app.post("/auth/logout").header("Cookie", renewed).send().expect(303);
    assertThat(cartOf(renewed)).isEqualTo("null");
  }

  private String cartOf(String cookie) {
    return app.get("/public/cart").header("Cookie", cookie).send().text();
  }

  private Http.Request login(String password) {
    return form(app, "/public/login", "name", name, "password", password);
  }

  /** As a framework's filter does, which leaves no body to read. */
  private static void readParameters(
      ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    request.getParameter("_method");
    chain.doFilter(request, response);
  }

  private static final class Application extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      try {
        serve(request, response);
      } catch (ServletException e) {
        response.getWriter().print(e.getMessage());
      }
    }

    private static void serve(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      switch (request.getPathInfo()) {
        case "/public/login" -> {
          request.login(request.getParameter("name"), request.getParameter("password"));
          request.getRequestDispatcher("/page").forward(request, response);
        }
        case "/public/ask" -> {
          if (request.authenticate(response)) {
            showPage(request, response);
          }
        }
        case "/logout" -> {
          request.logout();
          showPage(request, response);
        }
        case "/public/cart" -> {
          if (request.getParameter("add") != null) {
            request.getSession().setAttribute("cart", request.getParameter("add"));
          }
          response.getWriter().print(request.getSession().getAttribute("cart"));
        }
        case "/error" ->
            response
                .getWriter()
                .print("Sorry: " + request.getAttribute(RequestDispatcher.ERROR_MESSAGE));
        default -> showPage(request, response);
      }
    }

    private static void showPage(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.getWriter().print("page of " + request.getRemoteUser());
    }
  }
}
