package dev.gatehouse.spring;

import static dev.gatehouse.testkit.Eventually.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.WatchedStore;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.context.TestPropertySource;

/** An application that has changed Boot's defaults, and has its own Spring Security set-up. */
@TestPropertySource(
    properties = {
      "gatehouse.store=",
      "server.servlet.context-path=/app",
      "spring.mvc.hiddenmethod.filter.enabled=true",
      "management.server.address=127.0.0.1",
      "management.server.port=0"
    })
class ConfiguredApplicationTest extends SampleServer {
  private static final WatchedStore STORE = new WatchedStore(Stores.open("memory:", Map.of()));

  @TestConfiguration
  static class Store {
    @Bean
    ObjectStore store() {
      return STORE.store();
    }
  }

  @TestConfiguration
  @EnableMethodSecurity
  static class Security {
    @Bean
    static GrantedAuthorityDefaults rolePrefix() {
      return new GrantedAuthorityDefaults("GROUP_");
    }

    @Bean
    SecurityFilterChain chain(HttpSecurity http) throws Exception {
      return http.csrf(AbstractHttpConfigurer::disable)
          .headers(AbstractHttpConfigurer::disable)
          .sessionManagement(
              sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.ALWAYS))
          .authorizeHttpRequests(
              rules ->
                  rules.requestMatchers("/later").hasRole("acme/editors").anyRequest().permitAll())
          .build();
    }
  }

  @Autowired Gatehouse gatehouse;

  @Test
  void ownChainAndAnnotationsSeeTheCaller() {
    assertThat(http().get("/later").token(token("ann")).send().text()).isEqualTo("acme:ann");
    assertThat(http().get("/edit").token(token("ann")).send().text()).isEqualTo("edited by ann");
    assertThat(http().get("/roles").token(token("bob")).send().text()).isEqualTo("GROUP_acme:bob");
    http().get("/later").token(token("bob")).send().expect(403);
    refused(403, http().get("/edit").token(token("bob")));
  }

  @Test
  void callerIsNotKeptInTheHttpSession() {
    String cookie =
        http().get("/open/edit").token(token("ann")).send().expect(200).header("Set-Cookie");

    assertThat(cookie).startsWith("JSESSIONID=");
    refused(403, http().get("/open/edit").header("Cookie", cookie.split(";", 2)[0]));
  }

  @Test
  void routesSeeTheMethodThatAHiddenFieldNames() {
    refused(403, hiddenDelete().token(token("bob")));
    assertThat(hiddenDelete().token(token("boss")).send().text()).isEqualTo("deleted");
  }

  @Test
  void signInWorksAfterThatFilterHasReadTheForm() {
    assertThat(navigation("/me").header("Cookie", signIn("ann")).send().text())
        .isEqualTo("acme:ann");
  }

  @ParameterizedTest
  @CsvSource({"/logout, 302", "/leave, 200"})
  void springsLogOutEndsTheSession(String path, int status) {
    String cookie = signIn("ann");

    http()
        .post(path)
        .header("Cookie", cookie)
        .header("Sec-Fetch-Site", "same-origin")
        .send()
        .expect(status);

    refused(401, http().get("/me").header("Cookie", cookie));
  }

  @Test
  void pageStaysPrivateWhereSpringSetsNoCacheControl() {
    assertThat(navigation("/me").header("Cookie", signIn("ann")).send().headers("Cache-Control"))
        .containsExactly("private");
  }

  @Test
  void linksHaveTheContextPath() {
    assertThat(gatehouse.invite("acme", "cat").toString()).startsWith("/app/auth/");
  }

  @Test
  void routesGuardTheManagementPort() {
    Http management = management();

    management.get("/actuator/health").send().expect(200);
    management.get("/actuator/metrics").send().expect(401);
    management.get("/actuator/metrics").token(token("bob")).send().expect(200);
  }

  @Test
  void healthFollowsTheStoreBean() {
    STORE.stop();
    try {
      soon(() -> assertThat(health()).isEqualTo("DOWN"));
    } finally {
      STORE.heal();
    }
    soon(() -> assertThat(health()).isEqualTo("UP"));
  }

  private String health() {
    return management().get("/actuator/health/gatehouse").send().json().path("status").asText();
  }

  private Http management() {
    return new Http("http://127.0.0.1:" + environment.getProperty("local.management.port"));
  }

  private Http.Request hiddenDelete() {
    return http().post("/things").header("Content-Type", FORM).body("_method=DELETE");
  }
}
