package dev.gatehouse.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.testkit.Http;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.userdetails.UserDetailsService;

/** An application with Actuator and Spring Security, which configures neither. */
class StarterTest extends SampleServer {
  @Autowired Gatehouse gatehouse;
  @Autowired ApplicationContext context;

  @Test
  void controllerTakesTheCaller() {
    assertThat(read("/me", "ann")).isEqualTo("acme:ann");
    assertThat(read("/later", "ann")).isEqualTo("acme:ann");
    assertThat(refused(401, http().get("/me")).text()).contains("X-Auth-Token");
  }

  @Test
  void callerIsOptionalOnlyWhereTheParameterSaysSo() {
    assertThat(read("/open/maybe", "ann")).isEqualTo("ann acme:ann");
    assertThat(http().get("/open/maybe").send().expect(200).text()).isEqualTo("nobody null");
    assertThat(refused(401, http().get("/open/me")).header("WWW-Authenticate")).contains("Bearer");
  }

  @Test
  void yamlListOfRoutesDecides() {
    assertThat(read("/t/acme/me", "bob")).isEqualTo("acme:bob");
    refused(403, http().get("/t/globex/me").token(token("bob")));
    refused(403, http().delete("/things").token(token("bob")));
    http().delete("/things").token(token("boss")).send().expect(200);
  }

  @Test
  void applicationKeepsAllOfV1() {
    String ownStorage = "/v1/" + gatehouse.findAccount("acme").orElseThrow().id();

    assertThat(read("/v1/orders/7", "bob")).isEqualTo("acme:bob");
    assertThat(read(ownStorage + "/orders", "bob")).isEqualTo("acme:bob");
    refused(401, http().get("/v1/orders/7"));
    // Swift's rules would let both of these past the routes.
    refused(403, http().get(ownStorage + "/secret").token(token("boss")));
    refused(401, http().request("OPTIONS", ownStorage));
  }

  @Test
  void appPasswordWithARoleDoesNotPassForItsUserUnderV1() {
    asRoot(http().put("/auth/v2/acme/.roles/backup"))
        .body("{\"members\": [\"bob\"]}")
        .send()
        .expect(201);
    String secret =
        asRoot(http().post("/auth/v2/acme/bob/.app-passwords"))
            .body("{\"name\": \"nightly\", \"role\": \"backup\"}")
            .send()
            .expect(201)
            .json()
            .path("secret")
            .asText();
    String path = "/v1/" + gatehouse.findAccount("acme").orElseThrow().id() + "/orders";

    refused(403, http().get(path).token(http().token("acme:bob", secret)));
  }

  @Test
  void methodSecurityWorksOnGroups() {
    assertThat(read("/edit", "ann")).isEqualTo("edited by ann");
    assertThat(read("/manage", "boss")).isEqualTo("managed");
    refused(403, http().get("/edit").token(token("bob")));
    refused(403, http().get("/manage").token(token("ann")));
    refused(401, http().get("/open/edit"));
  }

  @Test
  void everyAuthorityIsARole() {
    assertThat(read("/roles", "ann")).isEqualTo("ROLE_acme:ann ROLE_acme/editors ROLE_*/editors");
  }

  @Test
  void signingUpUnderTheNameOfARoleDoesNotGiveIt() {
    gatehouse.signUp("ADMIN", "eve", SampleApplication.PASSWORD);
    try {
      String eve = http().token("ADMIN:eve", SampleApplication.PASSWORD);

      refused(403, http().get("/operate").token(eve));
      assertThat(http().get("/in-role?role=ADMIN").token(eve).send().text()).isEqualTo("false");
      assertThat(http().get("/in-role?role=.admin").token(eve).send().text()).isEqualTo("true");
    } finally {
      gatehouse.deleteUser("ADMIN", "eve");
      gatehouse.deleteAccount("ADMIN");
    }
  }

  @Test
  void annotationCanAskForTheAccount() {
    assertThat(read("/teams/acme", "bob")).isEqualTo("acme");
    refused(403, http().get("/teams/globex").token(token("bob")));
  }

  @Test
  void springsCacheControlReplacesTheSessions() {
    String cookie = signIn("ann");

    for (String path : List.of("/me", "/later")) {
      assertThat(navigation(path).header("Cookie", cookie).send().headers("Cache-Control"))
          .containsExactly("no-cache, no-store, max-age=0, must-revalidate");
    }
    assertThat(navigation("/cached").header("Cookie", cookie).send().headers("Cache-Control"))
        .containsExactly("max-age=60");
  }

  @Test
  void springSecurityAddsNoLoginPageUserOrSession() {
    assertThat(context.getBeanNamesForType(UserDetailsService.class)).isEmpty();
    http().get("/login").token(token("ann")).send().expect(404);
    assertThat(refused(401, http().get("/open/edit")).headers("Set-Cookie")).isEmpty();
  }

  @Test
  void browserIsSentToSignInByRouteAnnotationOrParameter() {
    for (String path : List.of("/me", "/open/edit", "/open/me")) {
      assertThat(refused(303, navigation(path)).header("Location")).contains("/auth/login?next=");
    }
  }

  @Test
  void formPostNeedsNoTokenButMustComeFromThisSite() {
    String cookie = signIn("ann");

    assertThat(post("/edit", cookie, "same-origin").send().text()).isEqualTo("edited by ann");
    refused(403, post("/edit", cookie, "cross-site"));
    post("/leave", cookie, "same-origin").send().expect(200);
    refused(401, post("/edit", cookie, "same-origin"));
  }

  @Test
  void browserIsRefusedOnBootsErrorPage() {
    String cookie = signIn("bob");
    for (String path : List.of("/t/globex/me", "/edit")) {
      assertThat(refused(403, navigation(path).header("Cookie", cookie)).text())
          .contains("Whitelabel Error Page");
    }
    assertThat(http().get("/open/missing").send().expect(404).json().path("path").asText())
        .isEqualTo("/open/missing");
  }

  /** As curl sends it without a Content-Type, and as Spring's form filter would take it. */
  @Test
  void adminRoutesGetABodyThatIsLabelledAsAForm() {
    asRoot(http().put("/auth/v2/acme/.policies/read"))
        .header("Content-Type", FORM)
        .body("{\"rules\": [\"CAN getobject /logs/*\"]}")
        .send()
        .expect(201);
    assertThat(http().get("/auth/").send().expect(200).text()).contains("<title>Gatehouse");
  }

  @Test
  void servletContextHasTheApiToo() {
    assertThat(read("/accounts", "bob")).isEqualTo("[acme]");
  }

  @Test
  void actuatorShowsHealthAndMetrics() {
    assertThat(
            http()
                .get("/actuator/health")
                .send()
                .json()
                .at("/components/gatehouse/status")
                .asText())
        .isEqualTo("UP");
    http().get("/actuator/metrics").send().expect(401);

    double before = metric("decisions?tag=outcome:allowed&tag=scheme:token");
    read("/me", "ann");
    System.gc();
    // That request, and the one that asks.
    assertThat(metric("decisions?tag=outcome:allowed&tag=scheme:token")).isEqualTo(before + 2);
    assertThat(metric("ready")).isEqualTo(1);
    assertThat(metric("store.call")).isPositive();
    // This series appears after the registry was bound.
    http().get("/auth/ready").send().expect(200);
    assertThat(metric("route.requests?tag=route:GET%20ready")).isEqualTo(1);
  }

  private static Http.Request asRoot(Http.Request request) {
    return request.admin(".super_admin", "root key");
  }

  private String read(String path, String user) {
    return http().get(path).token(token(user)).send().expect(200).text();
  }

  private Http.Request post(String path, String cookie, String site) {
    return http().post(path).header("Cookie", cookie).header("Sec-Fetch-Site", site);
  }

  private double metric(String query) {
    return http()
        .get("/actuator/metrics/gatehouse." + query)
        .token(token("boss"))
        .send()
        .expect(200)
        .json()
        .at("/measurements/0/value")
        .asDouble();
  }
}
