package dev.gatehouse.internal.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Decision;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.credential.s3.keys.AccessKeys;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.pipeline.Explainer;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Network;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The access checker: whether a user may make a request or take an action, and by which rule. */
record ExplainRoute(UserAdmin userAdmin, Users users, AccessKeys keys, Explainer explainer) {

  void addTo(AdminRouter router) {
    router.add("GET", "v2/.explain", this::explain);
  }

  private Reply explain(Actor actor, ApiCall call) {
    UserName user = call.query("user").map(ExplainRoute::userName).orElse(null);
    AdminRights.requireMayExplain(actor, user);
    Explainer.Question question =
        new Explainer.Question(
            caller(actor, user, call.query("access_key")),
            method(call),
            path(call),
            headers(call),
            address(call));
    Explainer.Answer answer =
        action(call)
            .map(action -> explainer.explainAction(call.request(), question, action))
            .orElseGet(
                () ->
                    explainer.explain(
                        call.request(), userAdmin.asCaller(actor, actor.name()), question));
    Optional<Suspension> suspension =
        Optional.ofNullable(question.caller()).flatMap(Caller::source).flatMap(users::suspensionOf);
    return Reply.json(toJson(suspension.map(answer::during).orElse(answer)));
  }

  private @Nullable Caller caller(Actor actor, @Nullable UserName user, Optional<String> keyId) {
    if (keyId.isEmpty()) {
      return user == null ? null : userAdmin.asCaller(actor, user);
    }
    if (user == null) {
      throw Refusal.badRequest("The access key needs its user");
    }
    return keys.list(actor, user).stream()
        .filter(key -> key.id().equals(keyId.get()))
        .findFirst()
        .orElseThrow(() -> Refusal.notFound("The access key is not one of the user's"))
        .narrow(userAdmin.asCaller(actor, user));
  }

  private static UserName userName(String text) {
    return UserName.parse(text)
        .orElseThrow(() -> Refusal.badRequest("The user must be written as account:user"));
  }

  private static Optional<String> action(ApiCall call) {
    Optional<String> action = call.query("action");
    if (action.filter(String::isBlank).isPresent()) {
      throw Refusal.badRequest("The action must be a name, such as approve");
    }
    return action;
  }

  private static String method(ApiCall call) {
    String method = call.query("method").orElse("GET").toUpperCase(Locale.ROOT);
    if (!method.matches("[A-Z-]{1,32}")) {
      throw Refusal.badRequest("The method must be one word, such as GET");
    }
    if (method.equals("COPY")) {
      throw Refusal.badRequest(
          "The method COPY has two ends: check GET on the source, and PUT on the destination");
    }
    return method;
  }

  private static Map<String, String> headers(ApiCall call) {
    Map<String, String> headers = new HashMap<>();
    call.query("referrer").ifPresent(value -> headers.put("Referer", value));
    call.query("role").ifPresent(value -> headers.put("Role", value));
    call.query("user_agent").ifPresent(value -> headers.put("User-Agent", value));
    call.number("size", 0).ifPresent(value -> headers.put("Content-Length", value.toString()));
    return headers;
  }

  private static String address(ApiCall call) {
    Optional<String> address = call.query("address");
    if (address.isPresent() && Network.address(address.get()).isEmpty()) {
      throw Refusal.badRequest("The address must be an IP address, such as 10.0.0.1");
    }
    return address.orElse(Proxies.UNKNOWN);
  }

  private static String path(ApiCall call) {
    return call.query("path")
        .filter(path -> path.startsWith("/"))
        .orElseThrow(
            () -> Refusal.badRequest("The path must start with a slash, as in /v1/<account id>"));
  }

  private static ObjectNode toJson(Explainer.Answer answer) {
    Decision decision = answer.decision();
    ObjectNode json = Json.object().put("allowed", decision instanceof Decision.Allowed);
    if (decision instanceof Decision.Allowed allowed) {
      json.put("owner", allowed.owner());
    } else if (decision instanceof Decision.Denied denied) {
      json.put("status", denied.status());
    }
    return json.put("reason", decision.reason())
        .put("acls", answer.acls().name().toLowerCase(Locale.ROOT));
  }
}
