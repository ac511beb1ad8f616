package dev.gatehouse.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.ee10.servlet.SessionHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sessions in URLs, {@code authenticate}, {@code login} and {@code logout}, where containers
 * differ.
 */
class ContainerFeaturesTest {
  @TempDir Path folder;

  private static final class Pages extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      switch (request.getPathInfo()) {
        case "/start" -> {
          request.getSession().setAttribute("cart", "one book");
          response.sendRedirect(response.encodeRedirectURL(request.getParameter("to")));
        }
        case "/members" -> {
          if (request.authenticate(response)) {
            response.getWriter().print("Welcome, " + request.getRemoteUser());
          }
        }
        case "/in" -> {
          request.login("joe", "pw");
          response.getWriter().print(request.getRemoteUser());
        }
        case "/out" -> request.logout();
        default -> response.getWriter().print(request.getSession().getAttribute("cart"));
      }
    }
  }

  private ServletContainerInitializer application() {
    Settings settings =
        Settings.builder()
            .store("file:" + folder.resolve("store"))
            .superAdminKey(Admin.KEY)
            .authType("sha512")
            .defaultAccount("acme")
            .routes(
                "* /admin .admin, * /in anyone, * /start anyone, * /cart anyone, * /members anyone")
            .build();
    return (classes, context) -> {
      context
          .addFilter("gatehouse", new AuthFilter(settings))
          .addMappingForUrlPatterns(null, false, "/*");
      context.addServlet("pages", new Pages()).addMapping("/*");
    };
  }

  @Test
  void onJetty() {
    useJetty("jsessionid");
  }

  @Test
  void onJettyWithAnotherNameForTheSessionId() {
    useJetty("sid");
  }

  private void useJetty(String parameter) {
    try (TestServer jetty =
        new TestServer(
            "",
            context -> {
              SessionHandler sessions = new SessionHandler();
              sessions.setSessionIdPathParameterName(parameter);
              context.setSessionHandler(sessions);
              context.addServletContainerInitializer(application());
            })) {
      use(jetty.http(), parameter);
    }
  }

  @Test
  void onTomcat() throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(folder.resolve("tomcat").toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    Context context =
        tomcat.addContext("", Files.createDirectory(folder.resolve("app")).toString());
    context.addServletContainerInitializer(application(), null);
    tomcat.start();
    try {
      use(new Http("http://127.0.0.1:" + tomcat.getConnector().getLocalPort()), "jsessionid");
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }

  private static void use(Http http, String parameter) {
    String joe = new Admin(http).addUser("acme", "joe", false);
    String cart = redirectTo(http, "/cart");
    assertThat(cart).startsWith("/cart;" + parameter + "=");
    assertThat(http.get(cart).send().expect(200).text()).isEqualTo("one book");
    assertThat(http.get(redirectTo(http, "/admin")).token(joe).send().expect(403).text())
        .doesNotContain("one book");

    Http.Response challenge = http.get("/members").send().expect(401);
    assertThat(challenge.header("WWW-Authenticate")).contains("Bearer");
    assertThat(challenge.text()).doesNotContain("Welcome");
    assertThat(http.get("/members").token(joe).send().text()).isEqualTo("Welcome, acme:joe");
    signInAndOut(http);
  }

  /** A bare name passes through the container's own login first. */
  private static void signInAndOut(Http http) {
    Http.Request members = http.get("/members").header("Sec-Fetch-Mode", "navigate");
    assertThat(members.send().header("Location")).isEqualTo("/auth/login?next=%2Fmembers");

    Http.Response signedIn = http.post("/in").send().expect(200);
    assertThat(signedIn.text()).isEqualTo("acme:joe");
    String cookie = signedIn.header("Set-Cookie").split(";", 2)[0];
    assertThat(members.header("Cookie", cookie).send().text()).isEqualTo("Welcome, acme:joe");

    http.post("/out").header("Cookie", cookie).send().expect(200);
    members.send().expect(303);
  }

  private static String redirectTo(Http http, String path) {
    return URI.create(http.get("/start?to=" + path).send().expect(302).header("Location"))
        .getRawPath();
  }
}
