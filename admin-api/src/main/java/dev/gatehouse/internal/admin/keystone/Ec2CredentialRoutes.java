package dev.gatehouse.internal.admin.keystone;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.credential.keystone.KeystoneIds;
import dev.gatehouse.internal.credential.s3.keys.AccessKey;
import dev.gatehouse.internal.credential.s3.keys.AccessKeys;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;

/** A user's access keys, as Keystone's EC2 credentials. A secret is shown only once. */
public record Ec2CredentialRoutes(AccessKeys keys, KeystoneIds ids) {
  private static final String ALL = "credentials/OS-EC2";
  private static final String PROJECT = "tenant_id";

  public void addTo(OwnCredentialRouter router) {
    router.post(ALL, this::create);
    router.get(ALL, this::list);
    router.get(ALL + "/{id}", this::show);
    router.delete(ALL + "/{id}", this::delete);
  }

  private Reply create(Actor actor, Caller owner, ApiCall call) throws IOException {
    if (!call.json().equals(Json.object().put(PROJECT, ids.projectOf(owner)))) {
      throw Refusal.badRequest("Send only " + PROJECT + ", with the id of your own project");
    }
    AccessKeys.Issued issued = keys.create(actor, owner.userName(), null, "");
    call.trace().addDetail("access_key_id", issued.key().id());
    ObjectNode credential = describe(owner, issued.key()).put("secret", issued.secret());
    return Reply.json(201, Json.object().set("credential", credential));
  }

  private Reply list(Actor actor, Caller owner, ApiCall call) {
    ObjectNode reply = Json.object();
    ArrayNode listed = reply.putArray("credentials");
    keys.list(actor, owner.userName()).forEach(key -> listed.add(describe(owner, key)));
    return Reply.json(reply);
  }

  private Reply show(Actor actor, Caller owner, ApiCall call) {
    AccessKey found =
        keys.list(actor, owner.userName()).stream()
            .filter(key -> key.id().equals(call.param("id")))
            .findAny()
            .orElseThrow(() -> Refusal.notFound("The user has no such access key"));
    return Reply.json(200, Json.object().set("credential", describe(owner, found)));
  }

  private Reply delete(Actor actor, Caller owner, ApiCall call) {
    keys.delete(actor, owner.userName(), call.param("id"));
    return Reply.empty(204);
  }

  private ObjectNode describe(Caller owner, AccessKey key) {
    return Json.object()
        .put("access", key.id())
        .put("user_id", KeystoneIds.userOf(owner))
        .put(PROJECT, ids.projectOf(owner))
        .putNull("trust_id");
  }
}
