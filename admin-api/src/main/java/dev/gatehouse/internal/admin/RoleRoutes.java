package dev.gatehouse.internal.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.AwsDocument;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.admin.router.Listing;
import dev.gatehouse.internal.authz.role.Policies;
import dev.gatehouse.internal.authz.role.Policy;
import dev.gatehouse.internal.authz.role.Role;
import dev.gatehouse.internal.authz.role.RoleMembers;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.authz.role.SharedFolder;
import dev.gatehouse.internal.authz.role.SharedFolders;
import dev.gatehouse.internal.authz.role.Trust;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;

/** The roles and policies of an account. What a GET returns can be sent back in a PUT. */
record RoleRoutes(
    Roles roles, Policies policies, RoleMembers members, SharedFolders folders, Clock clock) {
  private static final String ROLE = "v2/{account}/.roles/{name}";
  private static final String POLICY = "v2/{account}/.policies/{name}";
  private static final String DOCUMENT = "document";
  private static final long MAX_SHARE_SECONDS = Duration.ofDays(36_500).toSeconds();

  void addTo(AdminRouter router) {
    router.add("GET", "v2/{account}/.roles", this::listRoles);
    router.add("GET", ROLE, (actor, call) -> Reply.json(role(actor, call)));
    router.add("PUT", ROLE, this::putRole, Input.BODY, Input.CREATE_ONLY);
    router.add("DELETE", ROLE, this::deleteRole);
    router.add("PUT", ROLE + "/{user}", this::addUser, Input.BODY);
    router.add("DELETE", ROLE + "/{user}", this::removeUser);
    router.add("PUT", ROLE + "/.groups/{group}", this::addGroup);
    router.add("DELETE", ROLE + "/.groups/{group}", this::removeGroup);
    router.add("POST", "v2/{account}/.shared-folders", this::shareFolder, Input.BODY);
    router.add("GET", "v2/{account}/.policies", this::listPolicies);
    router.add("GET", POLICY, (actor, call) -> Reply.json(policy(actor, call)));
    router.add("PUT", POLICY, this::putPolicy, Input.BODY, Input.CREATE_ONLY);
    router.add("DELETE", POLICY, this::deletePolicy);
  }

  private Reply listRoles(Actor actor, ApiCall call) {
    Listing listing = Listing.of(call);
    return listing.reply(
        Json.object(), "roles", roles.names(actor, call.param("account"), listing.firstPage()));
  }

  private ObjectNode role(Actor actor, ApiCall call) {
    Role role = roles.get(actor, call.param("account"), call.param("name"));
    ObjectNode json = Json.object().put("name", role.name()).put("uuid", role.uuid().toString());
    role.policies().forEach(json.putArray("policies")::add);
    role.members().stream().map(Role.Member::name).forEach(json.putArray("members")::add);
    role.members().stream()
        .filter(Role.Member::byDefault)
        .map(Role.Member::name)
        .forEach(json.putArray("default_members")::add);
    role.groups().forEach(json.putArray("groups")::add);
    role.trust().stream().map(trust -> trust.terms().toJson()).forEach(json.putArray("trust")::add);
    return json;
  }

  private Reply putRole(Actor actor, ApiCall call) throws IOException {
    Roles.Draft draft =
        read(
            call.json(),
            json -> {
              Json.checkFields(
                  json,
                  List.of(
                      "policies", "members", "default_members", "groups", "trust", "name", "uuid"));
              return new Roles.Draft(
                  list(json, "policies"),
                  list(json, "members"),
                  list(json, "default_members"),
                  list(json, "groups"),
                  trustIn(json));
            });
    if (Input.createsOnly(call)) {
      roles.create(actor, call.param("account"), call.param("name"), draft);
      return Reply.json(201, role(actor, call));
    }
    boolean created = roles.put(actor, call.param("account"), call.param("name"), draft, null);
    return Reply.json(created ? 201 : 200, role(actor, call));
  }

  private static List<Trust.Terms> trustIn(ObjectNode json) {
    JsonNode list = json.path("trust");
    Checks.require(list.isMissingNode() || list.isArray(), "trust must be a list");
    list.forEach(each -> Json.checkFields(each, Trust.Terms.FIELDS));
    return Json.values(list).map(Trust.Terms::parse).toList();
  }

  private Reply deleteRole(Actor actor, ApiCall call) {
    roles.delete(actor, call.param("account"), call.param("name"));
    return Reply.empty(204);
  }

  private Reply addUser(Actor actor, ApiCall call) throws IOException {
    boolean byDefault =
        read(
            call.optionalJson(),
            json -> {
              Json.checkFields(json, List.of("default"));
              return flag(json, "default");
            });
    call.trace().addDetail("default", Boolean.toString(byDefault));
    members.addUser(
        actor, call.param("account"), call.param("name"), call.param("user"), byDefault);
    return Reply.empty(204);
  }

  private Reply removeUser(Actor actor, ApiCall call) {
    members.removeUser(actor, call.param("account"), call.param("name"), call.param("user"));
    return Reply.empty(204);
  }

  private Reply addGroup(Actor actor, ApiCall call) {
    members.addGroup(actor, call.param("account"), call.param("name"), call.param("group"));
    return Reply.empty(204);
  }

  private Reply removeGroup(Actor actor, ApiCall call) {
    members.removeGroup(actor, call.param("account"), call.param("name"), call.param("group"));
    return Reply.empty(204);
  }

  private Reply shareFolder(Actor actor, ApiCall call) throws IOException {
    ObjectNode body = call.json();
    SharedFolder folder = read(body, this::folderIn);
    String user = read(body, json -> Json.text(json, "user"));
    String role = folders.share(actor, new UserName(call.param("account"), user), folder);
    call.trace().addDetail("target", call.param("account") + ":" + user);
    call.trace().addDetail("rules", String.join("; ", folder.rules()));
    return Reply.json(Json.object().put("role", role).put("expires", folder.expires().toString()));
  }

  private SharedFolder folderIn(ObjectNode json) {
    Json.checkFields(json, List.of("user", "folder", "expires_in", "write"));
    JsonNode seconds = json.path("expires_in");
    Checks.require(
        seconds.isIntegralNumber()
            && seconds.canConvertToLong()
            && seconds.asLong() >= 1
            && seconds.asLong() <= MAX_SHARE_SECONDS,
        "expires_in must be a whole number of seconds, from 1 to " + MAX_SHARE_SECONDS);
    Instant expires = clock.instant().plusSeconds(seconds.asLong()).truncatedTo(ChronoUnit.SECONDS);
    return SharedFolder.of(Json.text(json, "folder"), flag(json, "write"), expires);
  }

  private Reply listPolicies(Actor actor, ApiCall call) {
    Listing listing = Listing.of(call);
    return listing.reply(
        Json.object(),
        "policies",
        policies.names(actor, call.param("account"), listing.firstPage()));
  }

  private ObjectNode policy(Actor actor, ApiCall call) {
    Policy policy = policies.get(actor, call.param("account"), call.param("name"));
    ObjectNode json =
        Json.object().put("name", policy.name()).put("uuid", policy.uuid().toString());
    ArrayNode rules = json.putArray("rules");
    policy.rules().forEach(rule -> rules.add(rule.text()));
    if (policy.document() != null) {
      json.set(DOCUMENT, policy.document().toJson());
    }
    policy.warnings().forEach(json.putArray("warnings")::add);
    return json;
  }

  private Reply putPolicy(Actor actor, ApiCall call) throws IOException {
    ObjectNode body = call.json();
    AwsPolicy document = AwsDocument.of(read(body, RoleRoutes::documentIn));
    if (document != null) {
      boolean created =
          policies.putDocument(
              actor, call.param("account"), call.param("name"), document, Input.createsOnly(call));
      return Reply.json(created ? 201 : 200, policy(actor, call));
    }
    List<String> rules = read(body, json -> Json.texts(json, "rules"));
    if (Input.createsOnly(call)) {
      policies.create(actor, call.param("account"), call.param("name"), rules);
      return Reply.json(201, policy(actor, call));
    }
    boolean created = policies.put(actor, call.param("account"), call.param("name"), rules, null);
    return Reply.json(created ? 201 : 200, policy(actor, call));
  }

  /** An AWS document can also be the whole body, so that a file can be sent as it is. */
  private static JsonNode documentIn(ObjectNode body) {
    if (body.has("Statement") || body.has("Version")) {
      return body;
    }
    Json.checkFields(body, List.of("rules", DOCUMENT, "name", "uuid", "warnings"));
    Checks.require(
        !body.hasNonNull(DOCUMENT) || list(body, "rules").isEmpty(),
        "it can have rules or an AWS policy, but not both");
    return body.path(DOCUMENT);
  }

  private Reply deletePolicy(Actor actor, ApiCall call) {
    policies.delete(actor, call.param("account"), call.param("name"));
    return Reply.empty(204);
  }

  private static <T> T read(ObjectNode json, Function<ObjectNode, T> reader) {
    try {
      return reader.apply(json);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The body is refused: " + e.getMessage());
    }
  }

  private static boolean flag(ObjectNode json, String field) {
    Checks.require(
        !json.has(field) || json.get(field).isBoolean(), field + " must be true or false");
    return json.path(field).booleanValue();
  }

  private static List<String> list(ObjectNode json, String field) {
    return json.has(field) ? Json.texts(json, field) : List.of();
  }
}
