package dev.gatehouse.internal.admin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.EndedCredentials;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.UserAdmin.NewPassword;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.ExternalIdentity;
import dev.gatehouse.internal.identity.Groups;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Users, their passwords and their admin levels. */
record UserRoutes(UserAdmin users) {
  private static final Set<String> FALSE = Set.of("false", "0", "no", "off", "f", "n");

  void addTo(AdminRouter router) {
    router.add("GET", "v2/{account}/{user}", this::get);
    router.add("PUT", "v2/{account}/{user}", this::put, Input.CREATE_ONLY);
    router.add("DELETE", "v2/{account}/{user}", this::delete);
    router.add("GET", "v2/{account}/{user}/.groups", this::profile);
    router.add("PUT", "v2/{account}/{user}/.groups", this::setAdminLevel);
    router.add("PUT", "v2/{account}/{user}/.auth", this::setPassword);
    router.add("DELETE", "v2/{account}/{user}/.tokens", this::logOutEverywhere);
  }

  private Reply get(Actor actor, ApiCall call) {
    User user = users.get(actor, nameOf(call));
    return Reply.json(Groups.put(Json.object(), user.allGroups()).put("auth", user.auth()));
  }

  private Reply profile(Actor actor, ApiCall call) {
    UserAdmin.Profile profile = users.profile(actor, nameOf(call));
    ObjectNode json =
        Groups.put(Json.object(), profile.groups())
            .put("rank", wireName(profile.adminLevel()))
            .put("may_manage", profile.manageable());
    if (profile.passwordInDirectory()) {
      json.put("password_in_directory", true);
    }
    ExternalIdentity external = profile.externalIdentity();
    if (external != null) {
      json.set("external_identity", external.toJson());
    }
    return Reply.json(json);
  }

  private Reply put(Actor actor, ApiCall call) {
    Optional<String> plain = passwordOf(call);
    Optional<String> hash = call.header("X-Auth-User-Key-Hash").map(Text::percentDecodeOrKeep);
    boolean none = flag(call, "X-Auth-User-No-Password");
    if (none && (plain.isPresent() || hash.isPresent())) {
      throw Refusal.badRequest("Send a password or X-Auth-User-No-Password, but not both");
    }
    if (!none && plain.isPresent() == hash.isPresent()) {
      throw Refusal.badRequest(
          "Send the user's password in either X-Auth-User-Key or X-Auth-User-Key-Hash");
    }
    UserName name = nameOf(call);
    AdminLevel adminLevel = adminLevelOf(call);
    call.trace().addDetail("rank", wireName(adminLevel));
    NewPassword password =
        none
            ? NewPassword.none()
            : new NewPassword(plain.or(() -> hash).orElseThrow(), hash.isPresent());
    // To have no password is for a new user, and must not take one away.
    if (!Input.createsOnly(call) && !none) {
      return reply(201, call, users.put(actor, name, password, adminLevel));
    }
    try {
      users.create(actor, name, password, adminLevel);
    } catch (UserAdmin.Exists exists) {
      throw new Refusal(412, exists.reason());
    }
    return Reply.empty(201);
  }

  private static Reply reply(int status, ApiCall call, EndedCredentials ended) {
    Reply reply = Reply.empty(status);
    ended.warning().ifPresent(warning -> reply.with("X-Auth-Warning", warning));
    if (!ended.isEmpty()) {
      call.trace().addDetail("ended_credentials", ended.toString());
      reply.with("X-Auth-Ended-Credentials", ended.toString());
    }
    return reply;
  }

  private Reply delete(Actor actor, ApiCall call) {
    users.delete(actor, nameOf(call));
    return Reply.empty(204);
  }

  private Reply setPassword(Actor actor, ApiCall call) {
    users.setPassword(
        actor,
        nameOf(call),
        passwordOf(call)
            .orElseThrow(() -> Refusal.badRequest("Send the user's password in X-Auth-User-Key")));
    return Reply.empty(204);
  }

  private Reply setAdminLevel(Actor actor, ApiCall call) {
    call.trace().addDetail("rank", wireName(adminLevelOf(call)));
    return reply(204, call, users.setAdminLevel(actor, nameOf(call), adminLevelOf(call)));
  }

  private Reply logOutEverywhere(Actor actor, ApiCall call) {
    users.logOutEverywhere(actor, nameOf(call));
    return Reply.empty(204);
  }

  static UserName nameOf(ApiCall call) {
    return new UserName(call.param("account"), call.param("user"));
  }

  static String wireName(AdminLevel adminLevel) {
    return adminLevel.name().toLowerCase(Locale.ROOT);
  }

  private static Optional<String> passwordOf(ApiCall call) {
    return call.header("X-Auth-User-Key").map(Text::percentDecodeOrKeep);
  }

  private static AdminLevel adminLevelOf(ApiCall call) {
    String query = requireNonNullElse(call.request().getQueryString(), "");
    if (Input.isSignificant(query.replaceAll("=[^&]*", ""))) {
      throw Refusal.badRequest(
          "This route reads no query; send X-Auth-User-Admin or X-Auth-User-Reseller-Admin");
    }
    if (flag(call, "X-Auth-User-Reseller-Admin")) {
      return AdminLevel.RESELLER_ADMIN;
    }
    return flag(call, "X-Auth-User-Admin") ? AdminLevel.ADMIN : AdminLevel.USER;
  }

  /** A misspelt "true" must not demote the user. */
  private static boolean flag(ApiCall call, String header) {
    if (call.flag(header)) {
      return true;
    }
    if (!FALSE.contains(call.header(header).orElse("false").toLowerCase(Locale.ROOT))) {
      throw Refusal.badRequest(header + " must be true or false");
    }
    return false;
  }
}
