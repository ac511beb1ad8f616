package dev.gatehouse.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.core.env.StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.Gatehouse;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** These contexts have no web server. */
class PropertiesTest {
  private final ApplicationContextRunner runner =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(GatehouseAutoConfiguration.class))
          .withPropertyValues("gatehouse.store=memory:", "gatehouse.auth-type=sha512");

  @ParameterizedTest
  @CsvSource({
    "gatehouse.token-life=2h, TOKEN_LIFE, 7200",
    "gatehouse.token_life=90, TOKEN_LIFE, 90",
    "gatehouse.tokenLife=1d, TOKEN_LIFE, 86400",
    "gatehouse.s3-support=on, S3_SUPPORT, true",
    "'gatehouse.jwt-audience=a, b', JWT_AUDIENCE, 'a,b'",
    "gatehouse.trusted-proxies[0]=10.0.0.0/8, TRUSTED_PROXIES, 10.0.0.0/8",
    "'gatehouse.secret-key=a, b', SECRET_KEY, 'a, b'"
  })
  void propertyIsRead(String property, Setting setting, String value) {
    assertSetting(runner.withPropertyValues(property), setting, value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          gatehouse.rotes[0]=x | unknown property 'gatehouse.rotes[0]'; the nearest valid one is 'gatehouse.routes'
          gatehouse.token.life=1h | the nearest valid one is 'gatehouse.token-life'
          gatehouse.routes[0].path=/x | unknown property 'gatehouse.routes[0].path'
          gatehouse.secret-key[0]=x | unknown property 'gatehouse.secret-key[0]'
          gatehouse.routes[1]=GET / anyone | gatehouse.routes
          gatehouse.token-life=soon | token_life must be
          gatehouse.routes=GET | routes has the bad rule 'GET'
          gatehouse.super-admin-key=${UNSET_KEY} | super_admin_key holds a placeholder
          """)
  void badPropertyStopsStartUp(String property, String complaint) {
    runner
        .withPropertyValues(property)
        .run(context -> assertThat(context).getFailure().hasMessageContaining(complaint));
  }

  @Test
  void variablesHaveSpringsPrecedence() {
    ApplicationContextRunner deployed =
        withVariables(
            Map.of(
                "GATEHOUSE_TOKEN_LIFE", "60",
                "GATEHOUSE_JWTISSUER", "us",
                "GATEHOUSE_ROUTES_0", "GET / anyone",
                "GATEHOUSE_STORE", "not a store",
                "GATEHOUSE_SERVICE_HOST", "set by Kubernetes"));

    assertSetting(deployed, Setting.TOKEN_LIFE, "60");
    assertSetting(deployed, Setting.JWT_ISSUER, "us");
    assertSetting(deployed, Setting.ROUTES, "GET / anyone");
  }

  @Test
  void mistypedVariableStopsStartUp() {
    withVariables(Map.of("GATEHOUSE_SECERT_KEY", "x"))
        .run(
            context ->
                assertThat(context).getFailure().hasMessageContaining("'gatehouse.secret-key'"));
  }

  @Test
  void settingAuthorizationTurnsOnStoragePaths() {
    runner
        .withPropertyValues("gatehouse.authorization=delegate")
        .run(
            context ->
                assertThat(
                        context.getBean(Node.class).get(Authorizer.class).isStorage("/v1/AUTH_a"))
                    .isTrue());
  }

  @Test
  void apiWorksWithoutAServer() {
    runner
        .withPropertyValues("server.servlet.context-path=/app")
        .run(
            context -> {
              Gatehouse gatehouse = context.getBean(Gatehouse.class);
              gatehouse.createAccount("acme");
              assertThat(gatehouse.invite("acme", "ann").toString()).startsWith("/app/auth/");
            });
  }

  @Test
  void buildDescribesEverySettingToIdes() throws IOException {
    Map<String, JsonNode> described = new HashMap<>();
    for (URL file :
        Collections.list(
            getClass()
                .getClassLoader()
                .getResources("META-INF/spring-configuration-metadata.json"))) {
      try (var in = file.openStream()) {
        new ObjectMapper()
            .readTree(in)
            .path("properties")
            .forEach(property -> described.put(property.path("name").asText(), property));
      }
    }
    described.keySet().removeIf(name -> !name.startsWith("gatehouse."));

    assertThat(described).hasSize(Setting.values().length);
    assertThat(described.get("gatehouse.routes").path("type").asText())
        .isEqualTo("java.util.List<java.lang.String>");
    assertThat(described.get("gatehouse.guest").path("type").asText())
        .isEqualTo("java.lang.Boolean");
    assertThat(described.get("gatehouse.token-life").toString())
        .contains("\"defaultValue\":\"86400\"", "The lifetime of a token");
  }

  private ApplicationContextRunner withVariables(Map<String, Object> variables) {
    String name = SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
    return runner.withInitializer(
        context ->
            context
                .getEnvironment()
                .getPropertySources()
                .replace(name, new SystemEnvironmentPropertySource(name, variables)));
  }

  private static void assertSetting(
      ApplicationContextRunner runner, Setting setting, String value) {
    runner.run(
        context ->
            assertThat(context.getBean(Node.class).get(Config.class).text(setting))
                .isEqualTo(value));
  }
}
