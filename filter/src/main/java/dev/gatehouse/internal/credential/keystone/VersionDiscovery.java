package dev.gatehouse.internal.credential.keystone;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.text.Json;

/** Tells a client which version is here, and where to go if it has come to the wrong address. */
record VersionDiscovery(KeystoneRouter router) {
  void add() {
    router.add("GET", "", this::describe);
  }

  private Reply describe(ApiCall call) {
    if (isV1Login(call)) {
      throw Refusal.badRequest(
          "This is Keystone's address. Set the client's auth version to 3, or end the URL in v1.0");
    }
    return Reply.json(200, Json.object().set("version", version(call)));
  }

  private ObjectNode version(ApiCall call) {
    ObjectNode version = Json.object().put("id", "v3.14").put("status", "stable");
    version.putArray("links").addObject().put("rel", "self").put("href", router.url(call) + "/");
    return version;
  }

  private static boolean isV1Login(ApiCall call) {
    return call.header("X-Auth-User").or(() -> call.header("X-Storage-User")).isPresent();
  }
}
