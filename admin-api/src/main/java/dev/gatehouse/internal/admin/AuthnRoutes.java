package dev.gatehouse.internal.admin;

import static dev.gatehouse.internal.text.Checks.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.UserAdmin.NewPassword;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.credential.basic.BasicCredentials;
import dev.gatehouse.internal.credential.cloud.CloudCredentials;
import dev.gatehouse.internal.credential.cloud.CloudProvider;
import dev.gatehouse.internal.credential.jwt.AuthnRouter;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestTrace.AccountRef;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The routes by which AuthN's super user manages users and their cloud credentials. */
record AuthnRoutes(
    PasswordVerifier verifier,
    UserAdmin userAdmin,
    Accounts accounts,
    CloudCredentials cloudCredentials,
    AuthnRouter authn,
    AdminRouter admin) {
  private static final String CREDENTIALS_UPDATED = "Credentials updated successfully";

  void add() {
    add("POST", "v1/users", this::create, Input.BODY);
    add(
        "DELETE",
        "v1/users/{name}",
        (actor, call) -> {
          userAdmin.delete(actor, ordinaryUser(call, call.param("name")));
          return Reply.empty(200);
        });
    add(
        "PUT",
        "v1/users/{name}/{provider}",
        (actor, call) -> {
          cloudCredentials.put(
              actor, ordinaryUser(call, call.param("name")), providerOf(call), call.body());
          return done(CREDENTIALS_UPDATED);
        },
        Input.BODY);
    add(
        "DELETE",
        "v1/users/{name}/{provider}",
        (actor, call) -> {
          cloudCredentials.delete(actor, ordinaryUser(call, call.param("name")), providerOf(call));
          return done(CREDENTIALS_UPDATED);
        });
  }

  private void add(String method, String pattern, AdminRouter.Handler handler, Input... inputs) {
    AdminRouter.Handler change = admin.change(handler, inputs);
    authn.add(
        method,
        pattern,
        call -> {
          User user = superUser(call).orElse(null);
          return user == null
              ? AuthnRouter.error(call, 401, "Not authorized")
                  .with("WWW-Authenticate", "Basic realm=\"Gatehouse\"")
              : change.handle(verifier.actorOf(user), call);
        });
  }

  private Reply create(Actor actor, ApiCall call) throws IOException {
    JsonNode body = call.json();
    Input.refuseSignificantExtras(body, "name", "password");
    UserName name = ordinaryUser(call, Json.text(body, "name"));
    call.trace().addDetail("target", name.toString());
    String password = Json.text(body, "password");
    require(!password.isEmpty(), "the password is empty");
    if (name.account().equals(authn.defaultAccount())) {
      accounts.create(actor, name.account(), null, call.applicationUrl());
    }
    userAdmin.create(actor, name, new NewPassword(password, false), AdminLevel.USER);
    return done("User created successfully");
  }

  private Optional<User> superUser(ApiCall call) {
    BasicCredentials sent = BasicCredentials.of(call.request());
    return sent != null && authn.userName(sent.name()).equals(UserName.SUPER_ADMIN)
        ? verifier.authenticate(UserName.SUPER_ADMIN, List.of(sent.password()), call.trace())
        : Optional.empty();
  }

  private UserName ordinaryUser(ApiCall call, String name) {
    UserName user = authn.userName(name);
    call.trace().setAccount(AccountRef.named(user.account()));
    require(
        !user.equals(UserName.SUPER_ADMIN),
        "that is the super user, which only the settings define");
    return user;
  }

  private static CloudProvider providerOf(ApiCall call) {
    return CloudProvider.named(call.param("provider"));
  }

  private static Reply done(String text) {
    return Reply.bytes(200, "text/plain; charset=utf-8", text.getBytes(UTF_8));
  }
}
