package dev.gatehouse.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.gatehouse.internal.accounts.SuspensionAdmin;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.accounts.provider.ExternalUsers;
import dev.gatehouse.internal.accounts.provider.Person;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.activity.ActivityRecorder;
import dev.gatehouse.internal.admin.fixture.NodeFixture;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.SshSigner;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds docs/openapi.yaml against the router, and against real calls that are made from its own
 * examples. A new route needs only its description, unless its path names a new kind of thing.
 */
class OpenApiTest extends NodeFixture {
  /** What {@code default} stands for. Any other status must be described by its number. */
  private static final Set<Integer> GENERAL = Set.of(400, 413, 429, 500, 503);

  /** It takes a hundred keys, say, to see this one. */
  private static final String AT_A_LIMIT = "409";

  private static final SchemaRegistry SCHEMAS =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private static final String PROVIDER =
      """
      {"issuer": "https://login.example.com", "client_id": "c", "jwks": {"keys": [{"kty": "EC", "crv": "P-256",
        "x": "MKBCTNIcKUSDii11ySs3526iDZ8AiTo7Tu6KPAqv7D4", "y": "4Etl6SRW2YiLUrN5vfvVHuhp7x8PxltmWWlbbM4IFyM"}]}}
      """;
  private static final String ROLE =
      """
      {"policies": ["logs"], "trust": [{"provider": "logs", "audience": "a", "subject": "s"}]}
      """;

  private static final String AWS_POLICY =
      "{\"Statement\": {\"Effect\": \"Allow\", \"Action\": \"*\", \"Resource\": \"*\"}}";

  private static final String TEMPLATE =
      """
      Add this under "paths" in docs/openapi.yaml, with an example for each query parameter, header and body:
        /%s:
          parameters: [%s]
          %s:
            operationId: <a verb and a noun>
            summary: <what it does>
            description: <who may>
            responses:
              "200":
                description: <what it answers>
                content: {application/json: {schema: {$ref: "#/components/schemas/<Name>"}}}
              "401": {$ref: "#/components/responses/Unauthorized"}
              "403": {$ref: "#/components/responses/Forbidden"}
              default: {$ref: "#/components/responses/Failure"}
      Then run this test again, and it names each status and field that differs.
      """;

  /** For each path variable: what exists, and then what is empty or does not exist. */
  private final Map<String, List<String>> names = new HashMap<>();

  /** Bodies that cannot be examples, because they are long or depend on a secret. */
  private final Map<String, Object> liveBodies = new HashMap<>();

  @Test
  void theFileIsValidOpenApi() throws IOException {
    var parsed = new OpenAPIV3Parser().readContents(Files.readString(OpenApi.FILE));
    assertThat(parsed.getMessages()).isEmpty();
    assertThat(parsed.getOpenAPI().getPaths()).isNotEmpty();
  }

  @Test
  void everyAdminRouteIsDescribedAndEveryDescribedRouteExists() throws IOException {
    List<String> described = OpenApi.operations().stream().map(Object::toString).toList();
    List<String> missing =
        node.routes.stream()
            .filter(route -> route.matches("\\S+ v2(/.*)?") && !described.contains(route))
            .toList();

    assertThat(missing)
        .withFailMessage(() -> missing.stream().map(OpenApiTest::howToDescribe).collect(joining()))
        .isEmpty();
    assertThat(described)
        .as("docs/openapi.yaml has a route that the router lacks")
        .isSubsetOf(node.routes);
  }

  private static String howToDescribe(String route) {
    String[] parts = route.split(" ", 2);
    String parameters =
        Pattern.compile("\\{(\\w+)}")
            .matcher(parts[1])
            .results()
            .map(variable -> "{$ref: \"#/components/parameters/" + variable.group(1) + "\"}")
            .collect(joining(", "));
    return route
        + " is not described. "
        + TEMPLATE.formatted(parts[1], parameters, parts[0].toLowerCase(Locale.ROOT));
  }

  @ParameterizedTest
  @MethodSource("dev.gatehouse.internal.admin.OpenApi#operations")
  void realCallsGetWhatIsDescribedAndAllOfIt(OpenApi.Operation operation) {
    JsonNode responses = operation.json().path("responses");
    Set<String> unseen = new TreeSet<>();
    responses
        .properties()
        .forEach(response -> unseen.addAll(promisesOf(response.getKey(), response.getValue())));

    for (Http.Request call : callsTo(operation)) {
      Http.Response reply = call.send();
      String status = Integer.toString(reply.status());
      JsonNode described =
          responses.has(status) || !GENERAL.contains(reply.status())
              ? responses.get(status)
              : responses.get("default");
      assertThat(described)
          .withFailMessage(
              "%s answered %s %s; add that status to its responses in docs/openapi.yaml",
              operation, status, reply.text().strip())
          .isNotNull();
      JsonNode body = bodyAsDescribed(operation + " " + status, reply, described);
      unseen.remove(status);
      fieldsIn(body).forEach(field -> unseen.remove(status + " " + field));
    }

    assertThat(unseen)
        .withFailMessage(
            "%s never answered %s. Remove that from docs/openapi.yaml, or add the example or the fixture that brings it about",
            operation, unseen)
        .isEmpty();
  }

  /** Returns the status, and the status with each field that its reply can have. */
  private static List<String> promisesOf(String status, JsonNode response) {
    if (status.equals("default") || status.equals(AT_A_LIMIT)) {
      return List.of();
    }
    return Stream.concat(
            Stream.of(status), describedFields(response).map(field -> status + " " + field))
        .toList();
  }

  private static Stream<String> describedFields(JsonNode schema) {
    return Stream.concat(
        schema.path("properties").propertyStream().map(Map.Entry::getKey),
        schema.valueStream().flatMap(OpenApiTest::describedFields));
  }

  private static Stream<String> fieldsIn(JsonNode body) {
    return Stream.concat(
        body.propertyStream().map(Map.Entry::getKey),
        body.valueStream().flatMap(OpenApiTest::fieldsIn));
  }

  private static JsonNode bodyAsDescribed(String what, Http.Response reply, JsonNode described) {
    described
        .path("headers")
        .properties()
        .forEach(
            header ->
                assertThat(reply.header(header.getKey()))
                    .as("%s: the header %s", what, header.getKey())
                    .isNotEmpty());
    if (!described.has("content")) {
      assertThat(reply.text())
          .as("%s: a body that docs/openapi.yaml does not describe", what)
          .isEmpty();
      return Json.object();
    }
    String type = reply.header("Content-Type").split(";", 2)[0];
    assertThat(described.path("content").has(type))
        .as("%s: the content type '%s' is described", what, type)
        .isTrue();
    JsonNode body =
        type.equals("application/json") ? reply.json() : Json.object().textNode(reply.text());
    requireValid(what, body, described.path("content").path(type));
    return body;
  }

  private static void requireValid(String what, JsonNode value, JsonNode holder) {
    assertThat(SCHEMAS.getSchema(holder.required("schema")).validate(value))
        .as("%s: %s against its schema in docs/openapi.yaml", what, value)
        .isEmpty();
  }

  /** What is likely to be refused comes first, while everything that it names still exists. */
  private List<Http.Request> callsTo(OpenApi.Operation operation) {
    fillTheStore();
    if (operation.path().endsWith("/.status") && operation.method().equals("GET")) {
      suspendSome();
    }
    if (operation.toString().equals("GET v2/{account}/{user}/.groups")) {
      addUsersFromElsewhere();
    }
    if (operation.path().endsWith("/.activity")) {
      recordActivity();
    }
    if (operation.path().endsWith("{user}/.second-factor")) {
      prepareSecondFactor(operation.method());
    }
    Map<String, String> usual = new HashMap<>();
    List<Map<String, String>> options = new ArrayList<>();
    List<Map<String, String>> otherNames = new ArrayList<>();
    for (JsonNode parameter : operation.parameters()) {
      String name = parameter.path("name").asText();
      if (parameter.path("in").asText().equals("path")) {
        assertThat(names)
            .as("Add values for {%s} to OpenApiTest.fillTheStore", name)
            .containsKey(name);
        usual.put(name, names.get(name).get(0));
        names.get(name).stream().skip(1).forEach(other -> otherNames.add(Map.of(name, other)));
        continue;
      }
      assertThat(parameter.has("example")).as("%s: %s has an example", operation, name).isTrue();
      requireValid(operation + " " + name, parameter.get("example"), parameter);
      String example = parameter.get("example").asText();
      // A user is written with one of two headers, so neither is required.
      if (parameter.path("required").asBoolean() || name.equals("X-Auth-User-Key")) {
        usual.put(name, example);
      } else {
        options.add(Map.of(name, example));
      }
      otherNames.add(Map.of(name, example + "x"));
    }
    Function<Map<String, String>, Http.Request> asRoot =
        changes -> {
          Map<String, String> values = new HashMap<>(usual);
          values.putAll(changes);
          return request(operation, values).admin(".super_admin", TestNode.SUPER_KEY);
        };
    List<Http.Request> calls = new ArrayList<>();
    calls.add(request(operation, usual));
    calls.add(request(operation, usual).admin("acme:joe", "wrong"));
    calls.add(request(operation, usual).admin("acme:ann", "pw"));
    calls.add(asRoot.apply(Map.of()).body("{"));
    calls.add(
        request(operation, usual)
            .token(node.http.token(".super_admin:.super_admin", TestNode.SUPER_KEY)));
    Stream.concat(options.stream(), otherNames.stream()).map(asRoot).forEach(calls::add);
    calls.add(asRoot.apply(Map.of()));
    if (liveBodies.containsKey(operation.toString())) {
      calls.add(asRoot.apply(Map.of()).body(liveBodies.get(operation.toString()).toString()));
    }
    if (operation.toString().equals("PUT v2/{account}/{user}/.second-factor")) {
      calls.add(request(operation, usual).admin("acme:ann", "pw").body(enrolment()));
    }
    return calls;
  }

  private Http.Request request(OpenApi.Operation operation, Map<String, String> values) {
    String path = operation.path();
    List<String> query = new ArrayList<>();
    Map<String, String> headers = new HashMap<>();
    for (JsonNode parameter : operation.parameters()) {
      String name = parameter.path("name").asText();
      String value = values.get(name);
      if (value != null) {
        switch (parameter.path("in").asText()) {
          case "path" -> path = path.replace("{" + name + "}", Text.percentEncode(value));
          case "query" -> query.add(name + "=" + Text.percentEncode(value));
          default -> headers.put(name, value);
        }
      }
    }
    Http.Request request =
        node.http.request(
            operation.method(),
            "/auth" + path + (query.isEmpty() ? "" : "?" + String.join("&", query)));
    headers.forEach(request::header);
    JsonNode body = operation.json().at("/requestBody/content/application~1json");
    if (!body.isMissingNode()) {
      assertThat(body.has("example")).as("%s: the body has an example", operation).isTrue();
      requireValid(operation + " example", body.get("example"), body);
      request.body(body.get("example").toString());
    }
    JsonNode csv = operation.json().at("/requestBody/content/text~1csv/example");
    return csv.isMissingNode() ? request : request.body(csv.asText());
  }

  private void forgetLastUses() {
    ContainerPath uses = new ContainerPath("AUTH_.auth", ".last_use");
    node.stored(".last_use").forEach(name -> store.delete(uses.object(name)));
    clock.advance(Duration.ofSeconds(1));
    restart(settings -> settings);
  }

  /** More lines than an outage leaves room for, and then one by another tenant. */
  private void recordActivity() {
    restart(settings -> settings.activityDays(30).auditLog("none"));
    node.admin("PUT", "acme/ann/.groups").header("X-Auth-User-Admin", "true").send().expect(204);
    ActivityRecorder recorder = node.part(ActivityRecorder.class);
    RequestTrace trace = new RequestTrace("192.0.2.1");
    trace.setCredential("token", "acme:joe");
    ObjectNode line =
        Json.object()
            .put("time", clock.instant().toString())
            .put("event", "change")
            .put("user", "acme:joe")
            .put("path", "x".repeat(8000));
    node.watched.stop();
    IntStream.range(0, 3000).forEach(i -> recorder.add(trace, line, clock.millis()));
    node.watched.heal();
    recorder.flushAll();
    clock.advance(Duration.ofSeconds(1));
    node.http.get("/auth/v2/empty").admin("acme:ann", "pw").send().expect(403);
    clock.advance(Duration.ofSeconds(1));
  }

  /** Only a user itself sets one up. */
  private void prepareSecondFactor(String method) {
    names.put("user", List.of("ann", "unknown"));
    if (method.equals("DELETE")) {
      String path = "/auth/v2/acme/ann/.second-factor";
      node.http.put(path).admin("acme:ann", "pw").body(enrolment()).send().expect(201);
    }
  }

  private String enrolment() {
    Totp app = Totp.random();
    return Json.object()
        .put("secret", app.secret())
        .put("code", app.codeAt(clock.instant()))
        .toString();
  }

  private void addUsersFromElsewhere() {
    Provider provider = node.part(Providers.class).of("acme").get(0);
    Person person = new Person("1", "eve", List.of(), AdminLevel.USER);
    node.part(ExternalUsers.class).signIn(provider, person, new RequestTrace(""));
    node.part(UserAdmin.class)
        .putReplicated(
            new UserName("acme", "dora"),
            UUID.randomUUID(),
            AdminLevel.USER,
            List.of(),
            unset -> PasswordHasher.inDirectory("1"));
    names.put("user", List.of("ann", "eve", "dora", "unknown"));
  }

  private void suspendSome() {
    node.addAccount("away");
    UUID uuid = UUID.randomUUID();
    node.part(UserAdmin.class)
        .putReplicated(new UserName("away", "joe"), uuid, AdminLevel.USER, List.of());
    node.part(SuspensionAdmin.class)
        .setDisabledInDirectory(new UserName("away", "joe"), uuid, true);
    node.admin("PUT", "away/.status")
        .body("{\"enabled\": false, \"until\": \"2999-01-01T00:00:00Z\"}")
        .send()
        .expect(204);
    names.put("account", List.of("away", "acme", "unknown"));
  }

  private void fillTheStore() {
    node.addAccount("empty");
    String token = node.addUser("acme/joe", AdminLevel.RESELLER_ADMIN);
    node.addUser("acme/ann", AdminLevel.USER);
    S3Key key =
        S3Key.create(
            node.admin("POST", "acme/joe/.keys")
                .body("{\"expires_in\": 60, \"description\": \"CI\"}"),
            node.http,
            clock);
    JsonNode sshKey =
        node.admin("POST", "acme/joe/.ssh-keys")
            .body(SshSigner.ed25519().publicPem())
            .send()
            .expect(201)
            .json();
    for (String policy : List.of("logs", "spare")) {
      node.admin("PUT", "acme/.policies/" + policy)
          .body("{\"rules\": [\"CAN getobject\"]}")
          .send()
          .expect(201);
    }
    node.admin("PUT", "acme/.policies/spare").body(AWS_POLICY).send().expect(200);
    node.admin("POST", "acme/joe/.keys")
        .body("{\"policy\": " + AWS_POLICY + "}")
        .send()
        .expect(201);
    node.admin("PUT", "acme/.groups/editors").send().expect(201);
    node.admin("PUT", "acme/.providers/logs").body(PROVIDER).send().expect(201);
    node.admin("PUT", "acme/.roles/logs").body(ROLE).send().expect(201);
    node.admin("PUT", "acme/.roles/logs/joe").send().expect(204);
    node.admin("PUT", "acme/.roles/logs/.groups/editors").send().expect(204);

    node.admin("PUT", "acme/.roles/held").body("{\"members\": [\"joe\"]}").send().expect(201);
    JsonNode appPassword =
        node.admin("POST", "acme/joe/.app-passwords")
            .body("{\"name\": \"app\", \"role\": \"logs\", \"expires_in\": 60}")
            .send()
            .expect(201)
            .json();
    // As in a store that is older than the records of last use.
    node.putUser("acme/old", "pw").send().expect(201);
    forgetLastUses();

    String session =
        node.admin("GET", "acme/joe/.sessions").send().json().at("/sessions/0/id").asText();
    names.put("session", List.of(session, "unknown"));
    node.admin("PUT", "acme/.groups/editors/joe").send().expect(201);

    names.put("group", List.of("editors", "unknown"));
    names.put("account", List.of("acme", "empty", "unknown"));
    names.put("user", List.of("joe", "old", "unknown"));
    names.put("name", List.of("logs", "spare", "unknown"));
    names.put("group", List.of("editors", "unknown"));
    names.put("token", List.of(token, "AUTH_tk" + "0".repeat(32)));
    names.put("id", List.of(key.id(), "unknown"));
    names.put("app_password", List.of(appPassword.path("id").asText(), "unknown"));
    names.put("fingerprint", List.of(sshKey.path("fingerprint").asText(), "unknown"));
    String url = node.admin("POST", "acme/ann/.invitation").send().json().path("url").asText();
    ObjectNode invitation = Json.object().put("token", url.split("#", 2)[1]);
    liveBodies.put("POST v2/.invitation", invitation);
    liveBodies.put("PUT v2/.invitation", invitation.deepCopy().put("password", "x".repeat(12)));
    liveBodies.put(
        "POST v2/{account}/.users",
        IntStream.range(0, 26).mapToObj(Integer::toString).collect(joining("\n", "user\n", "")));
    liveBodies.put(
        "POST v2/.s3-verify",
        Json.object()
            .put("access_key_id", key.id())
            .put("signature", key.signV2("GET"))
            .put("string_to_sign", Base64.getEncoder().encodeToString("GET".getBytes(UTF_8))));
  }
}
