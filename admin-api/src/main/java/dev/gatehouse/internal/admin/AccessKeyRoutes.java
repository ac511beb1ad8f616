package dev.gatehouse.internal.admin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.AwsDocument;
import dev.gatehouse.internal.admin.router.Description;
import dev.gatehouse.internal.admin.router.ExpiresIn;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.credential.s3.S3Authenticator;
import dev.gatehouse.internal.credential.s3.keys.AccessKey;
import dev.gatehouse.internal.credential.s3.keys.AccessKeyChange;
import dev.gatehouse.internal.credential.s3.keys.AccessKeys;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.GroupsHeader;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** S3 access keys, and the check of a signature on behalf of another front end. */
record AccessKeyRoutes(AccessKeys keys, SignerLookup signers) {
  private static final String ENABLED = "enabled";
  private static final String POLICY = "policy";

  void addTo(AdminRouter router) {
    router.add("POST", "v2/{account}/{user}/.keys", this::create, Input.BODY);
    router.add("GET", "v2/{account}/{user}/.keys", this::list);
    router.add("POST", "v2/{account}/{user}/.keys/{id}", this::change, Input.BODY);
    router.add("DELETE", "v2/{account}/{user}/.keys/{id}", this::delete);
    router.addQuery("v2/.s3-verify", this::verify);
  }

  private Reply create(Actor actor, ApiCall call) throws IOException {
    ObjectNode body = bodyOf(call, ExpiresIn.FIELD, Description.FIELD, POLICY);
    AccessKeys.Issued issued =
        keys.create(
            actor,
            UserRoutes.nameOf(call),
            ExpiresIn.of(body),
            requireNonNullElse(Description.in(body), ""),
            policyIn(body, call));
    call.trace().addDetail("access_key_id", issued.key().id());
    return Reply.json(201, issued.key().describe().put("secret_access_key", issued.secret()));
  }

  private Reply list(Actor actor, ApiCall call) {
    ObjectNode reply = Json.object();
    ArrayNode listed = reply.putArray("keys");
    keys.list(actor, UserRoutes.nameOf(call)).forEach(key -> listed.add(keys.describe(key)));
    return Reply.json(reply);
  }

  private Reply change(Actor actor, ApiCall call) throws IOException {
    ObjectNode body = bodyOf(call, ENABLED, Description.FIELD, POLICY);
    String description = Description.in(body);
    JsonNode enabled = body.path(ENABLED);
    if (enabled.isBoolean()) {
      call.trace().addDetail(ENABLED, enabled.asText());
    } else if (!enabled.isMissingNode() || (description == null && !body.has(POLICY))) {
      throw Refusal.badRequest("Send enabled as true or false, a description, or a policy");
    }
    Boolean on = enabled.isBoolean() ? enabled.asBoolean() : null;
    AccessKeyChange change =
        new AccessKeyChange(description, on, body.has(POLICY), policyIn(body, call));
    AccessKey changed = keys.change(actor, UserRoutes.nameOf(call), call.param("id"), change);
    return Reply.json(keys.describe(changed));
  }

  private Reply delete(Actor actor, ApiCall call) {
    keys.delete(actor, UserRoutes.nameOf(call), call.param("id"));
    return Reply.empty(204);
  }

  private Reply verify(Actor actor, ApiCall call) throws IOException {
    call.trace().setEvent(AuditEvent.ACCESS);
    AdminRights.requireService(actor);
    ObjectNode body = call.json();
    String id;
    String signature;
    byte[] stringToSign;
    try {
      Input.refuseSignificantExtras(body, "access_key_id", "signature", "string_to_sign");
      id = Json.text(body, "access_key_id");
      signature = Json.text(body, "signature");
      stringToSign = Base64.getDecoder().decode(Json.text(body, "string_to_sign"));
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest(
          "The body needs access_key_id, signature, and string_to_sign in base64, and no more");
    }
    SignerLookup.Signer signer =
        signers
            .throttled(
                id, call::trace, () -> S3Authenticator.verify(signers, id, signature, stringToSign))
            .orElseThrow(() -> Refusal.notFound("No live access key made this signature"));
    Caller caller;
    try {
      caller = signer.admit();
    } catch (Suspended suspended) {
      // A 401 would be about the service that asks.
      throw Refusal.notFound(suspended.reason());
    }
    if (caller.isRestricted()) {
      throw Refusal.notFound("The access key has a policy, which another front end cannot enforce");
    }
    return Reply.json(
        Json.object()
            .put("account_id", caller.accountId().orElseThrow())
            .put("groups", GroupsHeader.of(caller)));
  }

  /** Anything else is refused, since a misspelt expiry would give a key that never expires. */
  private static ObjectNode bodyOf(ApiCall call, String... fields) throws IOException {
    ObjectNode body = call.optionalJson();
    if (!body.deepCopy().remove(List.of(fields)).isEmpty()
        || call.request().getQueryString() != null) {
      throw Refusal.badRequest(
          "This route takes no query, and no field but " + String.join(" and ", fields));
    }
    return body;
  }

  private static @Nullable AwsPolicy policyIn(ObjectNode body, ApiCall call) {
    if (body.has(POLICY)) {
      call.trace().addDetail(POLICY, body.hasNonNull(POLICY) ? "set" : "none");
    }
    return AwsDocument.of(body.path(POLICY));
  }
}
