package dev.gatehouse.examples;

import static dev.gatehouse.examples.WebApplication.servlet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.examples.WebApplication.Container;
import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.annotation.HttpConstraint;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.http.HttpServlet;
import java.nio.file.Path;
import java.util.EnumSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A container decides on constraints before the filter runs, so start-up says what to use. */
public class SecurityConstraintsTest {
  private static final String WITHOUT_ROLES =
      constraint("/closed/*", "<auth-constraint/>")
          + constraint(
              "/tls/*",
              "<user-data-constraint><transport-guarantee>CONFIDENTIAL</transport-guarantee>"
                  + "</user-data-constraint>");

  @TempDir Path folder;

  @ServletSecurity(@HttpConstraint(rolesAllowed = "acme"))
  public static class Annotated extends HttpServlet {}

  @ParameterizedTest
  @EnumSource
  void constraintsThatAskForARoleAreNamedAndStayShut(Container container) throws Exception {
    String xml =
        servlet(HelloServlet.class, "/*", "")
            + servlet(Annotated.class, "/annotated", "")
            + constraint("/reports/*", role("acme"))
            + constraint("/users/*", role("**"))
            + constraint("/roles/*", role("*"))
            + WITHOUT_ROLES;
    try (CapturedLog log = new CapturedLog();
        WebApplication application = WebApplication.start(container, folder, xml)) {
      assertThat(log.text())
          .contains("a role on /annotated, /reports/*, /roles/*, /users/*. Replace them with")
          .contains("the routes setting");
      Http http = application.http();
      String joe = new Admin(http).addUser("acme", "joe", false);
      http.get("/page").token(joe).send().expect(200);
      http.get("/reports/1").token(joe).send().expect(403);
    }
  }

  @ParameterizedTest
  @EnumSource
  void constraintsThatNeedNoUserWorkAndDrawNoWarning(Container container) throws Exception {
    String xml = servlet(HelloServlet.class, "/*", "") + WITHOUT_ROLES;
    try (CapturedLog log = new CapturedLog();
        WebApplication application = WebApplication.start(container, folder, xml)) {
      assertThat(log.text()).doesNotContain("security-constraint");
      String joe = new Admin(application.http()).addUser("acme", "joe", false);
      application.http().get("/closed/1").token(joe).send().expect(403);
    }
  }

  @Test
  void anAnnotationThatAnEmbeddedJettyIgnoresIsNamedToo() {
    Settings settings = Settings.builder().store("file:" + folder).routes("* /** anyone").build();
    try (CapturedLog log = new CapturedLog();
        TestServer jetty =
            new TestServer(
                "",
                context -> {
                  context.addFilter(
                      new AuthFilter(settings), "/*", EnumSet.of(DispatcherType.REQUEST));
                  context.addServlet(new Annotated(), "/annotated");
                })) {
      assertThat(log.text()).contains("a role on /annotated. Replace them with");
      jetty.http().request("OPTIONS", "/annotated").send().expect(200);
    }
  }

  private static String role(String name) {
    return "<auth-constraint><role-name>" + name + "</role-name></auth-constraint>";
  }

  private static String constraint(String pattern, String demand) {
    return """
    <security-constraint>
      <web-resource-collection>
        <web-resource-name>%1$s</web-resource-name><url-pattern>%1$s</url-pattern>
      </web-resource-collection>
      %2$s
    </security-constraint>
    """
        .formatted(pattern, demand);
  }
}
