package dev.gatehouse.internal.credential.keystone;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.UnicodeForms;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The body of a login.
 *
 * @param secret the password, the application credential's secret, or the token
 * @param code of the user's second factor
 * @param credential the application credential, if that is the method
 * @param project the scope
 */
record AuthRequest(
    Method method,
    String secret,
    @Nullable String code,
    Reference user,
    Reference credential,
    Reference project) {
  static final String DOMAIN_ID = "default";
  static final String DOMAIN_NAME = "Default";

  /** How a client proves who it is. */
  enum Method {
    PASSWORD,
    APPLICATION_CREDENTIAL,
    TOKEN;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Something that is given by its id, by its name, by both or not at all. */
  record Reference(@Nullable String id, @Nullable String name) {
    static final Reference NONE = new Reference(null, null);

    boolean isGiven() {
      return id != null || name != null;
    }

    boolean allows(String actualId, String actualName) {
      return (id == null || id.equals(actualId))
          && (name == null
              || UnicodeForms.composed(name).equals(UnicodeForms.composed(actualName)));
    }
  }

  /** Throws {@link IllegalArgumentException} with a clause that names the cause. */
  static AuthRequest parse(JsonNode body) {
    JsonNode auth = body.path("auth");
    Json.checkFields(auth, List.of("identity", "scope"));
    Method method = methodOf(auth.path("identity"));
    JsonNode proof = auth.path("identity").path(method.word());
    Reference project = projectIn(auth.path("scope"));
    Reference user = inDomain(proof.path("user"));
    return switch (method) {
      case PASSWORD -> {
        Checks.require(user.isGiven(), "its user has no name or id");
        yield new AuthRequest(
            method,
            Json.text(proof.path("user"), "password"),
            optionalText(auth.at("/identity/totp/user"), "passcode"),
            user,
            Reference.NONE,
            project);
      }
      case APPLICATION_CREDENTIAL -> {
        Reference credential = referenceIn(proof);
        Checks.require(
            credential.id() != null || (credential.name() != null && user.isGiven()),
            "an application credential needs its id, or its name and its user");
        yield new AuthRequest(method, Json.text(proof, "secret"), null, user, credential, project);
      }
      case TOKEN ->
          new AuthRequest(
              method, Json.text(proof, "id"), null, Reference.NONE, Reference.NONE, project);
    };
  }

  private static Method methodOf(JsonNode identity) {
    List<String> methods = Json.texts(identity, "methods");
    if (methods.size() == 2 && methods.containsAll(List.of("password", "totp"))) {
      return Method.PASSWORD;
    }
    return Stream.of(Method.values())
        .filter(method -> methods.equals(List.of(method.word())))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "its method must be password, password with totp, application_credential or token"));
  }

  /** A user has one project, so a login without a scope gets that. */
  private static Reference projectIn(JsonNode scope) {
    if (scope.isMissingNode() || scope.isNull() || "unscoped".equals(scope.textValue())) {
      return Reference.NONE;
    }
    Reference project = inDomain(scope.path("project"));
    Checks.require(
        scope.size() == 1 && project.isGiven(), "its scope must be a project, by name or id");
    return project;
  }

  private static Reference inDomain(JsonNode json) {
    Reference domain = referenceIn(json.path("domain"));
    Checks.require(
        Stream.of(domain.id(), domain.name())
            .allMatch(given -> given == null || given.equalsIgnoreCase(DOMAIN_ID)),
        "the only domain is " + DOMAIN_NAME + ", and an account is a project");
    return referenceIn(json);
  }

  private static Reference referenceIn(JsonNode json) {
    return new Reference(optionalText(json, "id"), optionalText(json, "name"));
  }

  /** Clients send what is not set as nothing, as null or as empty. */
  private static @Nullable String optionalText(JsonNode json, String field) {
    String text = json.hasNonNull(field) ? Json.text(json, field) : "";
    return text.isEmpty() ? null : text;
  }

  /** Leaves out the secret. */
  @Override
  public String toString() {
    return method.word();
  }
}
