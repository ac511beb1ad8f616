package dev.gatehouse.internal.admin.keystone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.admin.router.Description;
import dev.gatehouse.internal.admin.router.ExpiresIn;
import dev.gatehouse.internal.credential.apppassword.AppPassword;
import dev.gatehouse.internal.credential.apppassword.AppPasswords;
import dev.gatehouse.internal.credential.keystone.KeystoneIds;
import dev.gatehouse.internal.credential.keystone.TokenBodies;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.SecondaryPassword;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's app passwords, as Keystone's application credentials. */
public record ApplicationCredentialRoutes(AppPasswords passwords, KeystoneIds ids, Clock clock) {
  private static final String ALL = "application_credentials";
  private static final String ONE = "application_credential";
  private static final String EXPIRES_AT = "expires_at";
  private static final String ROLES = "roles";

  /** Clients send these even when they are not set. */
  private static final List<String> UNSUPPORTED = List.of("secret", "unrestricted", "access_rules");

  private static final List<String> FIELDS =
      Stream.concat(Stream.of("name", Description.FIELD, EXPIRES_AT, ROLES), UNSUPPORTED.stream())
          .toList();

  public void addTo(OwnCredentialRouter router) {
    router.post(ALL, this::create);
    router.get(ALL, this::list);
    router.get(ALL + "/{id}", this::show);
    router.delete(ALL + "/{id}", this::delete);
  }

  private Reply create(Actor actor, Caller owner, ApiCall call) throws IOException {
    AppPasswords.Issued issued =
        passwords.create(actor, owner.userName(), draftIn(call.json().path(ONE)));
    call.trace().addDetail("target", issued.stored().id());
    ObjectNode credential = describe(owner, issued.stored()).put("secret", issued.secret());
    return Reply.json(201, Json.object().set(ONE, credential));
  }

  private Reply list(Actor actor, Caller owner, ApiCall call) {
    ids.handOut(owner);
    Optional<String> name = call.query("name");
    ObjectNode reply = Json.object();
    ArrayNode listed = reply.putArray(ALL);
    passwords.list(actor, owner.userName()).stream()
        .filter(each -> name.isEmpty() || name.get().equals(each.password().name()))
        .forEach(each -> listed.add(describe(owner, each)));
    return Reply.json(reply);
  }

  private Reply show(Actor actor, Caller owner, ApiCall call) {
    return Reply.json(200, Json.object().set(ONE, describe(owner, find(actor, owner, call))));
  }

  private Reply delete(Actor actor, Caller owner, ApiCall call) {
    passwords.delete(actor, owner.userName(), find(actor, owner, call).id());
    return Reply.empty(204);
  }

  private AppPassword find(Actor actor, Caller owner, ApiCall call) {
    return passwords.list(actor, owner.userName()).stream()
        .filter(each -> KeystoneIds.credentialOf(owner, each.id()).equals(call.param("id")))
        .findAny()
        .orElseThrow(() -> Refusal.notFound("The user has no such application credential"));
  }

  private ObjectNode describe(Caller owner, AppPassword stored) {
    SecondaryPassword password = stored.password();
    Instant expires = password.expires();
    ObjectNode json =
        Json.object()
            .put("id", KeystoneIds.credentialOf(owner, stored.id()))
            .put("name", password.name())
            .put(Description.FIELD, stored.description())
            .put("user_id", KeystoneIds.userOf(owner))
            .put("project_id", ids.projectOf(owner))
            .put(EXPIRES_AT, expires == null ? null : format(expires))
            .put("unrestricted", false);
    ArrayNode roles = json.putArray(ROLES);
    Caller.AssumedRole role = password.role();
    if (role != null) {
      roles.addObject().put("id", role.name()).put("name", role.name());
    }
    return json;
  }

  /** Keystone writes this time, unlike a token's, without a zone, and Go's client insists on it. */
  private static String format(Instant time) {
    return TokenBodies.format(time).replace("Z", "");
  }

  private AppPasswords.Draft draftIn(JsonNode json) {
    try {
      Json.checkFields(json, FIELDS);
      UNSUPPORTED.forEach(
          field -> Checks.require(isUnset(json.path(field)), field + " is not supported"));
      return new AppPasswords.Draft(
          Json.text(json, "name"), lifetimeIn(json), roleIn(json), Description.in(json));
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The application credential is refused: " + e.getMessage());
    }
  }

  private static boolean isUnset(JsonNode value) {
    return value.isMissingNode()
        || List.of("null", "false", "\"\"", "[]").contains(value.toString());
  }

  private @Nullable Duration lifetimeIn(JsonNode json) {
    if (isUnset(json.path(EXPIRES_AT))) {
      return null;
    }
    Instant end;
    try {
      end =
          DateTimeFormatter.ISO_DATE_TIME
              .withZone(ZoneOffset.UTC)
              .parse(Json.text(json, EXPIRES_AT), Instant::from);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(EXPIRES_AT + " is not a time in ISO 8601", e);
    }
    Duration lifetime = Duration.between(clock.instant(), end);
    Checks.require(
        lifetime.toSeconds() > 0 && lifetime.toSeconds() <= ExpiresIn.MAX_SECONDS,
        EXPIRES_AT + " must be within the next 100 years");
    return lifetime;
  }

  private static @Nullable String roleIn(JsonNode json) {
    JsonNode roles = json.path(ROLES);
    if (isUnset(roles)) {
      return null;
    }
    Checks.require(roles.isArray() && roles.size() == 1, "it can be limited to only one role");
    return Json.text(roles.get(0), roles.get(0).hasNonNull("id") ? "id" : "name");
  }
}
