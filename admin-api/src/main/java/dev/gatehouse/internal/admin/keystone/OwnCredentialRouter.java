package dev.gatehouse.internal.admin.keystone;

import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.credential.keystone.KeystoneIds;
import dev.gatehouse.internal.credential.keystone.KeystoneRouter;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import java.io.IOException;
import java.util.function.Function;

/** Adds routes below {@code users/<id>}, which answer only the user that has that id. */
public record OwnCredentialRouter(KeystoneRouter router, AdminRouter admin, Tokens tokens) {
  /** Answers a user about its own credentials. */
  interface Handler {
    Reply handle(Actor actor, Caller caller, ApiCall call) throws IOException;
  }

  private static final String USER = "users/{user_id}/";

  void get(String pattern, Handler handler) {
    router.add(
        "GET",
        USER + pattern,
        call -> {
          Caller caller = ownerOf(call);
          return handler.handle(tokens.actorOf(caller), caller, call);
        });
  }

  void post(String pattern, Handler handler) {
    change("POST", pattern, this::creatorOf, handler, Input.BODY);
  }

  void delete(String pattern, Handler handler) {
    change("DELETE", pattern, tokens::actorOf, handler);
  }

  private void change(
      String method,
      String pattern,
      Function<Caller, Actor> actorOf,
      Handler handler,
      Input... inputs) {
    router.add(
        method,
        USER + pattern,
        call -> {
          Caller caller = ownerOf(call);
          return admin
              .change((actor, same) -> handler.handle(actor, caller, call), inputs)
              .handle(actorOf.apply(caller), call);
        });
  }

  private Actor creatorOf(Caller caller) {
    tokens.actorOf(caller).requireMayObtainCredentials();
    return tokens
        .passwordActorOf(caller)
        .orElseThrow(
            () ->
                Refusal.forbidden(
                    "Making a credential takes a token from a Keystone login with your password in the last "
                        + Tokens.PASSWORD_WINDOW.toMinutes()
                        + " minutes"));
  }

  private Caller ownerOf(ApiCall call) {
    Caller caller = router.callerOf(call);
    if (caller.adminLevel() == AdminLevel.SUPER_ADMIN
        || !call.param("user_id").equals(KeystoneIds.userOf(caller))) {
      throw Refusal.forbidden(
          "Here a user manages only its own credentials; admins use the admin API");
    }
    return caller;
  }
}
