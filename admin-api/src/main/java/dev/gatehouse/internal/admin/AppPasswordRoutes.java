package dev.gatehouse.internal.admin;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.ExpiresIn;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.credential.apppassword.AppPasswords;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.util.List;

/** Users' app passwords. */
record AppPasswordRoutes(AppPasswords passwords) {
  private static final String PASSWORDS = "v2/{account}/{user}/.app-passwords";

  void addTo(AdminRouter router) {
    router.add("POST", PASSWORDS, this::create, Input.BODY);
    router.add("GET", PASSWORDS, this::list);
    router.add("DELETE", PASSWORDS + "/{app_password}", this::delete);
  }

  private Reply create(Actor actor, ApiCall call) throws IOException {
    AppPasswords.Issued issued = passwords.create(actor, UserRoutes.nameOf(call), draftIn(call));
    call.trace().addDetail("target", issued.stored().id());
    return Reply.json(201, issued.stored().describe().put("secret", issued.secret()));
  }

  private Reply list(Actor actor, ApiCall call) {
    ObjectNode reply = Json.object();
    ArrayNode listed = reply.putArray("app_passwords");
    UserName owner = UserRoutes.nameOf(call);
    passwords.list(actor, owner).forEach(each -> listed.add(passwords.describe(owner, each)));
    return Reply.json(reply);
  }

  private Reply delete(Actor actor, ApiCall call) {
    passwords.delete(actor, UserRoutes.nameOf(call), call.param("app_password"));
    return Reply.empty(204);
  }

  /** Anything else is refused, since a misspelt limit would give a secret without it. */
  private static AppPasswords.Draft draftIn(ApiCall call) throws IOException {
    ObjectNode body = call.json();
    try {
      require(call.request().getQueryString() == null, "this route takes no query");
      Json.checkFields(body, List.of("name", ExpiresIn.FIELD, "role"));
      return new AppPasswords.Draft(
          Json.text(body, "name"),
          ExpiresIn.of(body),
          body.hasNonNull("role") ? Json.text(body, "role") : null,
          null);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The app password is refused: " + e.getMessage());
    }
  }
}
